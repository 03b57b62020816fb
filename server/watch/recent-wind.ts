import { scaled } from '../../core/monitor/wind.ts'
import { MINUTE_MS } from '../../core/time.ts'
import type { WindSeries } from '../../core/view.ts'

export const RECENT_MS = 30 * MINUTE_MS
export const RECENT_BUCKET_MS = 5000
const SLOTS = RECENT_MS / RECENT_BUCKET_MS + 1

/** One sensor's part of the live chart, in a ring in memory so that the chart outlives a failing store. */
export class RecentWind {
  private readonly buckets = new Int32Array(SLOTS).fill(-1)
  private readonly hundredths = new Uint16Array(SLOTS)

  add(atMs: number, gustMph: number): void {
    const bucket = Math.floor(atMs / RECENT_BUCKET_MS)
    const slot = bucket % SLOTS
    const held = this.buckets[slot] === bucket ? (this.hundredths[slot] ?? 0) : 0
    this.buckets[slot] = bucket
    this.hundredths[slot] = Math.max(held, Math.min(0xffff, Math.round(gustMph * 100)))
  }

  /** -1 where the bucket has no reading. */
  gustIn(bucket: number): number {
    return this.buckets[bucket % SLOTS] === bucket ? (this.hundredths[bucket % SLOTS] ?? 0) / 100 : -1
  }
}

/** The highest of several sensors, each scaled as its structure feels it. */
export function recentSeries(
  sensors: { chart: RecentWind | undefined; scale: number }[],
  nowMs: number,
): WindSeries {
  const last = Math.floor(nowMs / RECENT_BUCKET_MS)
  const points: WindSeries['points'] = []
  for (let bucket = Math.max(0, last - SLOTS + 1); bucket <= last; bucket++) {
    const gustMph = Math.max(...sensors.map(({ chart, scale }) => scaled(chart?.gustIn(bucket) ?? -1, scale)))
    if (gustMph >= 0) points.push([bucket * RECENT_BUCKET_MS, gustMph])
  }
  return { bucketMs: RECENT_BUCKET_MS, points }
}
