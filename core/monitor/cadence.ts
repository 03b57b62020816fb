import { MINUTE_MS } from '../time.ts'

const SAME_WITHIN = 1.5
const LONGEST_MEASURED_MS = 15 * MINUTE_MS

/** How often a sensor reports, as measured. */
export interface Cadence {
  intervalMs: number | null
  /** The latest gaps in a row that did not fit the interval. */
  oddGapsMs: readonly number[]
}

export const UNKNOWN_CADENCE: Cadence = { intervalMs: null, oddGapsMs: [] }

/**
 * A longer interval allows a longer silence, so dropouts must not teach one: it takes several odd gaps in a row to
 * change the interval, and then the shortest of them counts.
 */
export function measureGap({ intervalMs, oddGapsMs }: Cadence, gapMs: number): Cadence {
  if (intervalMs !== null && gapMs <= intervalMs * SAME_WITHIN && gapMs >= intervalMs / SAME_WITHIN) {
    return { intervalMs: intervalMs + (gapMs - intervalMs) / 8, oddGapsMs: UNKNOWN_CADENCE.oddGapsMs }
  }
  const odd = [...oddGapsMs, gapMs]
  if (odd.length < (intervalMs === null ? 2 : 3)) return { intervalMs, oddGapsMs: odd }
  return { intervalMs: Math.min(...odd, LONGEST_MEASURED_MS), oddGapsMs: [] }
}
