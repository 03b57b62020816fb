// What people do to a structure's monitor. Each is checked against the rules, and applied to a draft of the state.
import { heightText } from '../display.ts'
import { InputError, Refusal } from '../errors.ts'
import type { MonitorEvent } from '../events.ts'
import type { Position } from '../structures/types.ts'
import { unitsOf } from '../structures/units-of.ts'
import { DAY_MS, type Time } from '../time.ts'
import { isPossibleMph, hundredths } from '../units.ts'
import { confirmAction } from './duties.ts'
import { owe } from './height.ts'
import { allClearStatus } from './order.ts'
import type { MonitorConfig, Monitored } from './state.ts'
import { windOf } from './wind.ts'

export type MonitorAction = { by: string } & (
  | { type: 'height'; position: Position }
  | { type: 'done' | 'not-done'; actionId: string }
  | { type: 'inspection'; note: string }
  | { type: 'all-clear' }
  | { type: 'set-aside'; sensorId: string; note: string }
  | { type: 'declare'; gustMph: number; forMs: number }
  | { type: 'withdraw' }
)

const NOT_CLEAR = {
  'too-windy': 'The wind of late, or the gust that is planned for, still calls for evacuation.',
  'no-data': 'There is no wind data that can be believed, so nobody can tell that the wind has dropped.',
  'needs-inspection': 'The structure must be inspected, and the inspection recorded, first.',
}

/** A script may round a metric height in feet. */
function checkedHeight({ structure }: MonitorConfig, given: Position): Position {
  const position =
    structure.plan.heights.find(({ heightFt }) => Math.abs(heightFt - Number(given)) < 0.01)?.heightFt ??
    given
  const [tallest] = structure.plan.heights
  const lowest = structure.plan.heights.at(-1)
  if (!tallest || !lowest)
    throw new Refusal('This structure cannot be lowered, so it has no height to confirm.')
  const text = ({ heightFt }: { heightFt: number }): string => heightText(heightFt, unitsOf(structure))
  if (position !== 'none' && !(position >= lowest.heightFt && position <= tallest.heightFt)) {
    throw new InputError(`The plan covers heights from ${text(lowest).split(' ')[0]} to ${text(tallest)}.`)
  }
  return position
}

/** Setting a gust aside is not here, since it changes a sensor that other structures share. */
export function act(
  monitored: Monitored,
  action: Exclude<MonitorAction, { type: 'set-aside' }>,
  time: Time,
): MonitorEvent {
  const { config, state: draft } = monitored
  const { by } = action
  const structureId = config.id
  switch (action.type) {
    case 'height': {
      const position = checkedHeight(config, action.position)
      if (draft.measured)
        throw new Refusal('A height sensor is reporting this screen, and its word stands while it does.')
      draft.confirmed = {
        position,
        by,
        atMs: time.wallMs,
        monoMs: time.monoMs,
        lapsed: false,
      }
      owe(config, draft, time)
      return { type: 'height', structureId, position, by }
    }

    case 'done':
    case 'not-done':
      return confirmAction(monitored, action, time)

    case 'inspection': {
      const status = allClearStatus(monitored, windOf(monitored))
      if (status === 'too-windy' || status === 'no-data')
        throw new Refusal(`${NOT_CLEAR[status]} Stay clear.`)
      draft.needsInspection = false
      draft.missed = null
      return { type: 'inspection', structureId, note: action.note, by }
    }

    case 'all-clear': {
      const status = allClearStatus(monitored, windOf(monitored))
      if (status !== 'ready') throw new Refusal(status ? NOT_CLEAR[status] : 'There is no evacuation to end.')
      return { type: 'all-clear', structureId, by }
    }

    case 'declare': {
      const { forMs } = action
      if (!isPossibleMph(action.gustMph)) throw new InputError('That is not a possible gust.')
      if (!(forMs > 0 && forMs <= DAY_MS)) throw new InputError('Give an end time within the next 24 hours.')
      const gustMph = hundredths(action.gustMph)
      draft.declared = { gustMph, atMs: time.wallMs, untilMs: time.monoMs + forMs, by }
      return { type: 'declared', structureId, gustMph, untilMs: time.wallMs + forMs, by }
    }

    case 'withdraw':
      if (!draft.declared) throw new Refusal('No gust is planned for.')
      draft.declared = null
      return { type: 'declaration-ended', structureId, by }
  }
}
