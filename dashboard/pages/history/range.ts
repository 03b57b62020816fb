import { SECOND_MS } from '../../../core/time.ts'
import type { WindSeries } from '../../../core/view.ts'
import type { TimeRange } from '../../chart/geometry.ts'

const SHORTEST_MS = 10 * SECOND_MS

export function spanOf({ fromMs, toMs }: TimeRange): number {
  return toMs - fromMs
}

export function middleOf({ fromMs, toMs }: TimeRange): number {
  return (fromMs + toMs) / 2
}

/** A span centred on a time, slid to lie within the whole. Null where it would cover all of the whole. */
export function around(middleMs: number, spanMs: number, whole: TimeRange): TimeRange | null {
  const widthMs = Math.round(Math.max(SHORTEST_MS, spanMs))
  if (widthMs >= spanOf(whole)) return null
  const fromMs = Math.max(whole.fromMs, Math.min(whole.toMs - widthMs, Math.round(middleMs - widthMs / 2)))
  return { fromMs, toMs: fromMs + widthMs }
}

export function isClosest(range: TimeRange): boolean {
  return spanOf(range) <= SHORTEST_MS
}

/** The first of the highest points. */
export function peakOf({ points }: WindSeries): WindSeries['points'][number] | undefined {
  return points.reduce((peak, point) => (peak && peak[1] >= point[1] ? peak : point), points[0])
}
