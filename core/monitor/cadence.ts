// How often a sensor reports, and so how long its silence may last.
import { MINUTE_MS, SECOND_MS } from '../time.ts'

export const STALE_MS = 5 * SECOND_MS
const SAME_WITHIN = 1.5
const LONGEST_MEASURED_MS = 15 * MINUTE_MS
/** A burst of messages is shorter than this, and shows nothing of a sensor's rate. */
const BURST_MS = 2 * SECOND_MS

export interface Cadence {
  /** The interval of late, as measured here. */
  measuredMs: number | null
  /** The latest gaps in a row that did not fit it. */
  oddGapsMs: readonly number[]
  /** For how long it has kept to that interval. */
  keptMs: number
  /** The shortest interval that it has ever kept to. */
  bestMs: number | null
  /** The interval that its sender gives. */
  claimedMs: number | null
}

export const UNKNOWN_CADENCE: Cadence = {
  measuredMs: null,
  oddGapsMs: [],
  keptMs: 0,
  bestMs: null,
  claimedMs: null,
}

/** How long a reading stays current: 5 s, or 3 intervals for a slower sensor. */
export function staleAfterMs(intervalMs: number | null): number {
  return Math.max(STALE_MS, 3 * (intervalMs ?? 0))
}

/** A sensor is held to the best that it has shown, or a failing cable would pass for a slow sensor. */
export function expectedIntervalMs({ claimedMs, measuredMs, bestMs }: Cadence): number | null {
  const recentMs = claimedMs ?? measuredMs
  return recentMs === null ? bestMs : Math.min(recentMs, bestMs ?? Infinity)
}

/** It takes several odd gaps in a row to change the measured interval, and then the shortest of them counts. */
function measure({ measuredMs, oddGapsMs }: Cadence, gapMs: number): [number | null, readonly number[]] {
  if (measuredMs !== null && gapMs <= measuredMs * SAME_WITHIN && gapMs >= measuredMs / SAME_WITHIN)
    return [measuredMs + (gapMs - measuredMs) / 8, UNKNOWN_CADENCE.oddGapsMs]
  const odd = [...oddGapsMs, gapMs]
  if (odd.length < (measuredMs === null ? 2 : 3)) return [measuredMs, odd]
  return [Math.min(...odd, LONGEST_MEASURED_MS), []]
}

/** `gapMs` is infinite for the first reading since a start. */
export function nextCadence(before: Cadence, gapMs: number, claimedMs: number | null): Cadence {
  if (gapMs === Infinity) return { ...before, claimedMs }
  const [measuredMs, oddGapsMs] = measure(before, gapMs)
  if (measuredMs === null) return { ...before, oddGapsMs, claimedMs }
  const allowedMs = staleAfterMs(measuredMs)
  const quickened = allowedMs * SAME_WITHIN < staleAfterMs(before.measuredMs)
  const keptMs = quickened || gapMs > allowedMs ? 0 : before.keptMs + gapMs
  const shown = keptMs >= Math.max(BURST_MS, 3 * measuredMs)
  const bestMs = shown ? Math.min(measuredMs, before.bestMs ?? Infinity) : before.bestMs
  return { measuredMs, oddGapsMs, keptMs, bestMs, claimedMs }
}
