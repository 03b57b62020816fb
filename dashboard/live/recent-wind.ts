import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import type { WindSeries } from '../../core/view.ts'

export const RECENT_MS = 30 * MINUTE_MS
const LEAST_SPAN_MS = 3 * MINUTE_MS
/** The record is read again this often, for readings that reached it late. */
const RELOAD_MS = MINUTE_MS
const LEAST_WAIT_MS = 200

/** The last 30 minutes of a structure's or the site's wind: read from the record, then carried on from the live gust. */
export class RecentWind {
  series: WindSeries = { bucketMs: 5 * SECOND_MS, points: [] }
  /** How far the series reaches. It trails a fast replay, whose messages are too far apart to draw from. */
  throughMs: number | null = null

  private loadedAtMs = -Infinity
  private loading = false

  constructor(
    private readonly load: () => Promise<WindSeries>,
    private readonly changed: () => void,
  ) {}

  /** `timeMs` is the server's. The gust is null while there is no live reading. */
  advance(timeMs: number, gustMph: number | null, meanMph: number | null = null): void {
    const { bucketMs } = this.series
    const follows = Math.abs(timeMs - (this.throughMs ?? Infinity)) <= bucketMs
    if (!follows || timeMs - this.loadedAtMs > RELOAD_MS) void this.reload(timeMs)
    if (!follows) return

    const extended = (known: WindSeries['points'], mph: number | null): WindSeries['points'] => {
      const points = known.filter(([atMs]) => atMs >= timeMs - RECENT_MS && atMs <= timeMs + bucketMs)
      const [lastAtMs = -Infinity, lastMph = 0] = points.at(-1) ?? []
      if (mph !== null && timeMs < lastAtMs + bucketMs)
        points[points.length - 1] = [lastAtMs, Math.max(lastMph, mph)]
      else if (mph !== null) points.push([Math.floor(timeMs / bucketMs) * bucketMs, mph])
      return points
    }
    const { points, means } = this.series
    this.series = {
      bucketMs,
      points: extended(points, gustMph),
      ...(means && { means: extended(means, meanMph) }),
    }
    this.throughMs = timeMs
  }

  /** What a chart of it should span. A demo lasts minutes, so its chart starts narrow and widens. */
  range(timeMs: number, demo: boolean): { fromMs: number; toMs: number } {
    const toMs = this.throughMs ?? timeMs
    const knownMs = toMs - (this.series.points[0]?.[0] ?? toMs)
    return { fromMs: toMs - (demo ? Math.max(LEAST_SPAN_MS, knownMs) : RECENT_MS), toMs }
  }

  private async reload(timeMs: number): Promise<void> {
    if (this.loading) return
    this.loading = true
    // Where the record cannot be read, the live gust is still drawn.
    this.series = await this.load().catch(() => this.series)
    this.throughMs = this.loadedAtMs = timeMs
    this.changed()
    setTimeout(() => (this.loading = false), LEAST_WAIT_MS)
  }
}
