// A hoist controller or a distance sensor that reports the screen's height. It stands for a confirmation while it is fresh.
import type { MonitorEvent } from '../events.ts'
import { SECOND_MS, type Time } from '../time.ts'
import { METRES_PER_FT } from '../units.ts'
import { isAbove, lapse, owe } from './height.ts'
import type { Monitored } from './state.ts'

export const HEIGHT_SENSOR = 'Height sensor'
const STALE_MS = 10 * SECOND_MS
/** No hoist stops, and no sensor reads, more finely than this. */
const TOLERANCE_FT = 0.15
/** A smaller move goes into the record only if it crosses a height of the plan. */
const RECORDED_FT = 1
/** How far under its height on the ground a screen may read. */
const SAG_FT = 1

export function measureHeight(
  { config, state }: Monitored,
  readFt: number,
  time: Time,
  events: MonitorEvent[],
): void {
  const { heights } = config.structure.plan
  const heightsFt = heights.map(({ heightFt }) => heightFt)
  // A sensor that has failed to zero, or is sending metres, must not pass for a lowered screen.
  const floorFt = Math.max(0, (heights.find(({ grounded }) => grounded)?.heightFt ?? 0) - SAG_FT)
  const listed = (asFt: number): number | undefined =>
    heightsFt.find((ft) => Math.abs(ft - asFt) <= TOLERANCE_FT)
  const isMetres = listed(readFt) === undefined && listed(readFt / METRES_PER_FT) !== undefined
  if (heightsFt.length === 0 || readFt <= floorFt || isMetres) return
  const position = listed(readFt) ?? Math.max(readFt, Math.min(...heightsFt))
  let recordedFt = state.measured?.recordedFt ?? Infinity
  const crossed = heightsFt.some((ft) => isAbove(position, ft) !== isAbove(recordedFt, ft))
  if (crossed || Math.abs(position - recordedFt) >= RECORDED_FT) {
    events.push({ type: 'height', structureId: state.id, position, by: HEIGHT_SENSOR })
    recordedFt = position
  }
  state.measured = { position, atMs: time.wallMs, monoMs: time.monoMs, recordedFt }
  // What a person confirmed earlier must not come back into force when the sensor stops.
  state.confirmed = { position, by: HEIGHT_SENSOR, atMs: time.wallMs, monoMs: time.monoMs, lapsed: true }
  owe(config, state, time)
}

export function ageHeight({ config, state }: Monitored, time: Time, events: MonitorEvent[]): void {
  if (!state.measured || time.monoMs - state.measured.monoMs < STALE_MS) return
  state.confirmed = { ...state.measured, by: HEIGHT_SENSOR, lapsed: false }
  state.measured = null
  lapse(state, events)
  owe(config, state, time)
}
