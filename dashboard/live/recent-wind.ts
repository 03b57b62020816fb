import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import type { WindSeries } from '../../core/view.ts'

export const RECENT_MS = 30 * MINUTE_MS
/** The record is read again this often, for late readings and for peaks between two messages of a fast replay. */
const RELOAD_MS = MINUTE_MS
const LEAST_WAIT_MS = SECOND_MS

/** The last 30 minutes of one structure's wind: read from the record, then carried on from the live gust. */
export class RecentWind {
  series: WindSeries = { bucketMs: 5 * SECOND_MS, points: [] }

  private loadedAtMs = -Infinity
  private lastMs = -Infinity
  private loading = false

  constructor(
    private readonly load: () => Promise<WindSeries>,
    private readonly changed: () => void,
  ) {}

  /** `timeMs` is the server's. The gust is null while there is no live reading. */
  advance(timeMs: number, gustMph: number | null): void {
    // A replay can be wound back, and a clock can be set.
    const wentBack = timeMs < this.lastMs - SECOND_MS
    if (wentBack) this.loadedAtMs = -Infinity
    this.lastMs = timeMs
    if (timeMs - this.loadedAtMs > RELOAD_MS) void this.reload()

    const { bucketMs } = this.series
    const points = this.series.points.filter(
      ([atMs]) => atMs >= timeMs - RECENT_MS && (!wentBack || atMs <= timeMs),
    )
    const [lastAtMs = -Infinity, lastMph = 0] = points.at(-1) ?? []
    if (gustMph !== null && timeMs < lastAtMs + bucketMs)
      points[points.length - 1] = [lastAtMs, Math.max(lastMph, gustMph)]
    else if (gustMph !== null) points.push([Math.floor(timeMs / bucketMs) * bucketMs, gustMph])
    this.series = { bucketMs, points }
  }

  private async reload(): Promise<void> {
    if (this.loading) return
    this.loading = true
    this.loadedAtMs = this.lastMs
    try {
      this.series = await this.load()
    } catch {
      this.loadedAtMs = -Infinity
    }
    this.changed()
    setTimeout(() => (this.loading = false), LEAST_WAIT_MS)
  }
}
