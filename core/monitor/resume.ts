// A stored state under today's site file. Neither a restart nor a change of names may end an order or a hold.
import type { MonitorEvent } from '../events.ts'
import { isAtLeast, isEvacuation, planSteps, STAGES, type Plan } from '../plan.ts'
import type { Time } from '../time.ts'
import { followOrder, lapse, owe } from './height.ts'
import { at, type Layout, type StructureSlot } from './layout.ts'
import { newSensor, type SensorState } from './sensor.ts'
import { newStructure, type Order, type SiteState, type StructureState } from './state.ts'
import { carriedHold, carry, holdOf, scaleOf, scalesOf } from './wind.ts'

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

function urgency({ order }: StructureState): number {
  return order ? 100 * STAGES.indexOf(order.stage) + order.rank : -1
}

export function resume(
  layout: Layout,
  stored: SiteState,
  offMs: number,
  time: Time,
  events: MonitorEvent[],
): SiteState {
  const oldSensors = new Map(stored.sensors.map((sensor) => [sensor.id, sensor]))
  const oldStructures = new Map(stored.structures.map((structure) => [structure.id, structure]))
  const sensors = layout.site.sensors.map(({ id }) => resumeSensor(oldSensors.get(id) ?? newSensor(id)))
  const [worstGone] = stored.structures
    .filter(({ id }) => !layout.hasStructure(id))
    .sort((a, b) => urgency(b) - urgency(a))
  const goneSensorIds = [...oldSensors.keys()].filter((id) => !layout.sensors.has(id))

  /** A new id may be an old structure renamed, or another altogether: it takes over the order, but no confirmation. */
  const stateFor = (id: string): StructureState =>
    oldStructures.get(id) ??
    (worstGone
      ? { ...worstGone, id, confirmed: null, measured: null, done: {}, positions: [] }
      : newStructure(id, goneSensorIds))

  const sensorsOf = ({ sensorIds }: StructureState): SensorState[] =>
    sensorIds.map((id) => oldSensors.get(id) ?? newSensor(id))

  const resumeStructure = (slot: StructureSlot): StructureState => {
    const { config } = slot
    const old = stateFor(config.id)
    const sensorIds = config.sensors.map(({ id }) => id)
    const had = sensorsOf(old)
    // A sensor that has gone, or has been raised, leaves its gusts behind as they were felt.
    const left = had.flatMap((sensor, i) => {
      const scale = old.heightScales?.[i] ?? 1
      const stays = sensorIds.includes(sensor.id) && scaleOf(config, sensor.id) >= scale
      return stays ? [] : holdOf(config, sensor, scale)
    })
    // What a renamed sensor felt is now held by the structures that used it, and a new one on that sensor needs it too.
    const kin = oldStructures.has(config.id)
      ? []
      : stored.structures.filter((each) => each.sensorIds.some((id) => sensorIds.includes(id)))
    const holds = left.concat(
      [old, ...kin].flatMap((each) => carriedHold({ config, state: each, sensors: sensorsOf(each) }) ?? []),
    )
    const carried = carry(
      holds,
      slot.sensors.map((sensor) => at(sensors, sensor)),
    )
    const order = old.order && orderUnder(config.structure.plan, old.order)
    const state = { ...old, sensorIds, heightScales: scalesOf(config), carried, order }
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
