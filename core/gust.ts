export const GUST_MS = 3000

interface Span {
  endMs: number
  lengthMs: number
  speedMph: number
}

/**
 * The 3-second gust: the trailing mean of speed, weighted by time. Each sample stands for the time since the one
 * before, so the result holds at any rate and under jitter.
 */
export class GustWindow {
  private spans: Span[] = []
  private lastMs = -Infinity

  /** Takes a sample at a monotonic time and gives the mean of the 3 seconds that end there. */
  add(atMs: number, speedMph: number): number {
    const gapMs = atMs - this.lastMs
    this.lastMs = atMs
    // Nothing is known of a silence, so a sample that ends one stands alone and is not stretched across it.
    if (gapMs > GUST_MS || gapMs < 0) this.spans = []
    const alone = this.spans.length === 0
    // A first sample has no length yet; it takes that of the second.
    const first = this.spans[0]
    if (first?.lengthMs === 0) first.lengthMs = Math.max(gapMs, 1)
    this.spans.push({ endMs: atMs, lengthMs: alone ? 0 : Math.max(gapMs, 1), speedMph })
    if (alone) return speedMph

    const startMs = atMs - GUST_MS
    while ((this.spans[0]?.endMs ?? atMs) <= startMs || this.spans.length > 4096) this.spans.shift()
    let weighted = 0
    let totalMs = 0
    for (const span of this.spans) {
      const insideMs = Math.min(span.lengthMs, span.endMs - startMs)
      weighted += span.speedMph * insideMs
      totalMs += insideMs
    }
    return weighted / totalMs
  }
}
