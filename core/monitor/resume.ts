// A state under today's site file. No restart, change of names or looser plan may end or shorten an order or a hold.
import type { MonitorEvent } from '../events.ts'
import { isAtLeast, isEvacuation, planSteps, STAGES, type Plan } from '../plan.ts'
import type { Time } from '../time.ts'
import { followOrder, lapse, owe } from './height.ts'
import { at, Layout, type SiteConfig, type StructureSlot } from './layout.ts'
import { timeLeft } from './order.ts'
import { newSensor, type SensorState } from './sensor.ts'
import { newStructure, type Monitored, type Order, type SiteState, type StructureState } from './state.ts'
import { carriedHold, carry, holdOf, meanScaleOf, scaleOf, scalesOf } from './wind.ts'

/** The state has been read back from the store, or the settings have changed under it. */
export interface Restart {
  /** How long nobody watched. */
  offMs?: number
  /** The settings that the state was made under, where they were others. */
  before?: SiteConfig
  /** The watch has not stopped, so the sensors' wind is still current. */
  live?: boolean
}

function resumeSensor(sensor: SensorState): SensorState {
  const last = sensor.last && { ...sensor.last, monoMs: null }
  return { ...sensor, fault: sensor.fault ?? 'waiting', last }
}

/** Under a new plan an order keeps its level, or becomes the first step that is no milder, or else the last. */
function orderUnder(plan: Plan, order: Order): Order {
  const steps = planSteps(plan).filter(({ stage }) => isAtLeast(stage, order.stage))
  const low = steps.filter(
    ({ requiredHeightFt }) => (requiredHeightFt ?? 0) <= (order.requiredHeightFt ?? Infinity),
  )
  const same = low.find(({ name }) => name === order.level && name !== null)
  const step = same ?? low[0] ?? steps[0] ?? planSteps(plan).at(-1)
  if (!step) return order
  // An evacuation stays one, even under a plan that has none.
  const stage = isEvacuation(order) && !isEvacuation(step) ? order.stage : step.stage
  return { ...order, rank: step.rank, level: step.name, stage, requiredHeightFt: step.requiredHeightFt }
}

/** Each step that stood keeps the time that it had left, where its new terms would give it less. */
function promisesFor(was: Monitored, now: Monitored, time: Time): StructureState['promised'] {
  const { order } = was.state
  if (!order) return undefined
  const { plan } = now.config.structure
  const steps = planSteps(was.config.structure.plan)
    .slice(1, order.rank + 1)
    .flatMap((step) => {
      const { rank } = orderUnder(plan, { ...order, ...step, level: step.name })
      const heir = planSteps(plan)[rank]
      const { leftMs } = timeLeft(was, step, time)
      const isCut = heir && (timeLeft(now, heir, time).leftMs < leftMs || heir.unlessDone !== step.unlessDone)
      return isCut ? { rank, leftMs, unlessDone: step.unlessDone } : []
    })
  return steps.length > 0 ? { steps, fromMs: now.sensors.map(({ dataMs }) => dataMs) } : undefined
}

function urgency({ order }: StructureState): number {
  return order ? 100 * STAGES.indexOf(order.stage) + order.rank : -1
}

export function resume(
  layout: Layout,
  stored: SiteState,
  { offMs = 0, before, live = false }: Restart,
  time: Time,
  events: MonitorEvent[],
): SiteState {
  const oldSensors = new Map(stored.sensors.map((sensor) => [sensor.id, sensor]))
  const oldStructures = new Map(stored.structures.map((structure) => [structure.id, structure]))
  const sensors = layout.site.sensors
    .map(({ id }) => oldSensors.get(id) ?? newSensor(id))
    .map((sensor) => (live ? sensor : resumeSensor(sensor)))
  const oldLayout = before && new Layout(before)
  const gone = stored.structures
    .filter(({ id }) => !layout.hasStructure(id))
    .sort((a, b) => urgency(b) - urgency(a))
  const goneSensorIds = [...oldSensors.keys()].filter((id) => !layout.sensors.has(id))

  /** The structure of that name which has gone, or else the one with the most urgent order. */
  const forebearOf = ({ config }: StructureSlot): StructureState | undefined =>
    gone.find(
      ({ id }) =>
        oldLayout?.hasStructure(id) &&
        oldLayout.structure(id).config.structure.name === config.structure.name,
    ) ?? gone[0]

  /** A new id may be an old structure renamed, or another altogether: it takes over the order, but no confirmation. */
  const stateFor = (id: string, forebear: StructureState | undefined): StructureState =>
    oldStructures.get(id) ??
    (forebear
      ? { ...forebear, id, confirmed: null, measured: null, done: {}, positions: [] }
      : newStructure(id, goneSensorIds))

  const sensorsOf = ({ sensorIds }: StructureState): SensorState[] =>
    sensorIds.map((id) => oldSensors.get(id) ?? newSensor(id))

  const resumeStructure = (slot: StructureSlot): StructureState => {
    const { config } = slot
    const forebear = forebearOf(slot)
    const old = stateFor(config.id, forebear)
    const sensorIds = config.sensors.map(({ id }) => id)
    const had = sensorsOf(old)
    // A sensor that has gone, or has been raised, leaves its gusts behind as they were felt.
    const left = had.flatMap((sensor, i) => {
      const scale = old.heightScales?.[i] ?? 1
      const meanScale = old.meanScales?.[i] ?? scale
      const stays =
        sensorIds.includes(sensor.id) &&
        scaleOf(config, sensor.id) >= scale &&
        meanScaleOf(config, sensor.id) >= meanScale
      return stays ? [] : holdOf(config, sensor, scale, meanScale)
    })
    // What a renamed sensor felt is now held by the structures that used it, and a new one on that sensor needs it too.
    const kin = oldStructures.has(config.id)
      ? []
      : stored.structures.filter((each) => each.sensorIds.some((id) => sensorIds.includes(id)))
    const holds = left.concat(
      [old, ...kin].flatMap((each) => carriedHold({ config, state: each, sensors: sensorsOf(each) }) ?? []),
    )
    const has = slot.sensors.map((sensor) => at(sensors, sensor))
    const carried = carry(holds, has)
    const order = old.order && orderUnder(config.structure.plan, old.order)
    const state = { ...old, sensorIds, ...scalesOf(config), carried, order }
    const oldId = (oldStructures.get(config.id) ?? forebear)?.id
    if (oldId !== undefined && oldLayout?.hasStructure(oldId)) {
      const was = { config: oldLayout.structure(oldId).config, state: old, sensors: had }
      delete state.promised
      state.promised = promisesFor(was, { config, state, sensors: has }, time)
    }
    if (order && old.order && order.level !== (old.order.level ?? null)) state.episode++
    if (order?.rank !== old.order?.rank) state.calledRank = order?.rank ?? 0

    const position = state.confirmed?.position
    const { heights } = config.structure.plan
    if (typeof position === 'number' && !heights.some(({ heightFt }) => heightFt <= position))
      state.confirmed = null
    followOrder(config, state, old.order && order && { ...old.order, rank: order.rank }, time, events)
    // Whatever was done to the screen while nobody watched, nobody could tap.
    if (offMs >= config.holdMs) {
      lapse(state, events)
      // What was done is asked for anew, and what was overdue stays so.
      state.asked = Object.fromEntries(Object.entries(state.asked).filter(([id]) => !state.done[id]))
      state.done = {}
    }
    if (offMs >= config.holdMs || !state.confirmed) owe(config, state, time)
    return state
  }
  return { version: 2, startedMs: time.monoMs, sensors, structures: layout.structures.map(resumeStructure) }
}
