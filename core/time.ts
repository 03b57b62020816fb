/** Durations use `monoMs`, since a wall clock can be wrong or step. `wallMs` (Unix time) only labels things. */
export interface Time {
  monoMs: number
  wallMs: number
}

export type Clock = () => Time

export const SECOND_MS = 1000
export const MINUTE_MS = 60 * SECOND_MS
export const HOUR_MS = 60 * MINUTE_MS
export const DAY_MS = 24 * HOUR_MS

/** What the wall clock will read at a monotonic time, to the second so that the figure holds still. */
export function wallTimeOf(monoMs: number, now: Time): number {
  return Math.round((now.wallMs + monoMs - now.monoMs) / SECOND_MS) * SECOND_MS
}
