// What people do to a structure's monitor. Each is checked against the rules, and applied to a draft of the state.
import { InputError, Refusal } from '../errors.ts'
import type { MonitorEvent, SensorDescription } from '../events.ts'
import { isAtLeast, stepFor } from '../plan.ts'
import type { Position } from '../structures/types.ts'
import { DAY_MS, type Time } from '../time.ts'
import { isPossibleMph, tenths } from '../units.ts'
import type { StructureView } from '../view.ts'
import { heldPeak, highestSpike, isStuckAtZero, spikeMsOf, type SensorState } from './sensor.ts'
import { governingGust, sensorOf, windOf, type MonitorConfig, type MonitorState } from './state.ts'

export type MonitorAction = { by: string } & (
  | { type: 'height'; position: Position }
  | { type: 'inspection'; note: string }
  | { type: 'all-clear' }
  | { type: 'set-aside'; sensorId: string; note: string }
  | { type: 'declare'; gustMph: number; forMs: number }
  | { type: 'withdraw' }
)

const NOT_CLEAR = {
  'too-windy': 'The held peak, or the declared gust, still calls for evacuation.',
  'no-data': 'There is no wind data, so nobody can tell that the wind has dropped.',
  'needs-inspection': 'The structure must be inspected, and the inspection recorded, first.',
}

export function allClearStatus(config: MonitorConfig, state: MonitorState): StructureView['allClear'] {
  if (!state.order || !isAtLeast(state.order.stage, 'evacuate'))
    return state.missed ? 'needs-inspection' : null
  const wind = windOf(config, state)
  const gustMph = governingGust(config, state, wind)?.gustMph ?? 0
  if (isAtLeast(stepFor(config.structure.plan, gustMph).stage, 'evacuate')) return 'too-windy'
  if (!wind.now) return 'no-data'
  return state.needsInspection || state.missed ? 'needs-inspection' : 'ready'
}

/** In a replay nobody is there to end an evacuation, so it ends as soon as the rules would let someone do it. */
export function assumedAllClear(config: MonitorConfig, state: MonitorState): MonitorAction[] {
  const status = allClearStatus(config, state)
  if (status !== 'ready' && status !== 'needs-inspection') return []
  const by = 'Replay (assumed)'
  const allClear: MonitorAction = { type: 'all-clear', by }
  return status === 'ready' ? [allClear] : [{ type: 'inspection', note: 'Assumed', by }, allClear]
}

/** The hold of a sensor that is lost or stuck at zero cannot run down, so another must be there to take over. */
function isReplaceable(state: MonitorState, sensor: SensorState): boolean {
  return (
    (sensor.status === 'lost' || isStuckAtZero(sensor)) &&
    Object.values(state.sensors).some((other) => other.status === 'live' && !isStuckAtZero(other))
  )
}

/** A held gust that may be set aside. */
export function doubtfulGust(state: MonitorState, sensor: SensorState): number | null {
  return (isReplaceable(state, sensor) ? heldPeak(sensor) : highestSpike(sensor))?.gustMph ?? null
}

/** Only the spike that the person was shown goes: any other is a separate decision. */
function withoutHighestSpike(description: SensorDescription, sensor: SensorState): SensorState['spikes'] {
  const fromMs = highestSpike(sensor)?.dataMs ?? Infinity
  const toMs = fromMs + spikeMsOf(description, sensor)
  return sensor.spikes.filter(({ dataMs }) => dataMs < fromMs || dataMs > toMs)
}

function checkHeight({ structure }: MonitorConfig, position: Position): void {
  const [tallest] = structure.plan.heights
  const lowest = structure.plan.heights.at(-1)
  if (!tallest || !lowest)
    throw new Refusal('This structure cannot be lowered, so it has no height to confirm.')
  if (position !== 'none' && !(position >= lowest.heightFt && position <= tallest.heightFt)) {
    throw new InputError(`The plan covers heights from ${lowest.heightFt} to ${tallest.heightFt} ft.`)
  }
}

export function act(
  config: MonitorConfig,
  draft: MonitorState,
  action: MonitorAction,
  time: Time,
): MonitorEvent {
  const { by } = action
  const structureId = config.id
  switch (action.type) {
    case 'height':
      checkHeight(config, action.position)
      draft.confirmed = { position: action.position, by, atMs: time.wallMs }
      return { type: 'height', structureId, position: action.position, by }

    case 'inspection': {
      const status = allClearStatus(config, draft)
      if (status === 'too-windy' || status === 'no-data')
        throw new Refusal(`${NOT_CLEAR[status]} Stay clear.`)
      draft.needsInspection = false
      draft.missed = null
      return { type: 'inspection', structureId, note: action.note, by }
    }

    case 'all-clear': {
      const status = allClearStatus(config, draft)
      if (status !== 'ready') throw new Refusal(status ? NOT_CLEAR[status] : 'There is no evacuation to end.')
      return { type: 'all-clear', structureId, by }
    }

    case 'set-aside': {
      const { sensorId, note } = action
      const description = config.sensors.find(({ id }) => id === sensorId)
      if (!description) throw new InputError('This structure has no such sensor.')
      const sensor = sensorOf(draft, sensorId)
      const gustMph = doubtfulGust(draft, sensor)
      if (gustMph === null) {
        throw new Refusal(
          'Only an isolated spike, or the peak of a silent or stuck sensor with a working one beside it, can be set aside.',
        )
      }
      const left = isReplaceable(draft, sensor)
        ? { peaks: [], jump: null, spikes: [] }
        : { spikes: withoutHighestSpike(description, sensor) }
      draft.sensors = { ...draft.sensors, [sensorId]: { ...sensor, ...left, outlook: null } }
      draft.advice = null
      return { type: 'set-aside', structureId, sensorId, gustMph, note, by }
    }

    case 'declare': {
      const { forMs } = action
      if (!isPossibleMph(action.gustMph)) throw new InputError('That is not a possible gust.')
      if (!(forMs > 0 && forMs <= DAY_MS)) throw new InputError('Give an end time within the next 24 hours.')
      const gustMph = tenths(action.gustMph)
      draft.declared = { gustMph, atMs: time.wallMs, untilMs: time.monoMs + forMs, by }
      return { type: 'declared', structureId, gustMph, untilMs: time.wallMs + forMs, by }
    }

    case 'withdraw':
      if (!draft.declared) throw new Refusal('No expected gust has been declared.')
      draft.declared = null
      return { type: 'declaration-ended', structureId, by }
  }
}
