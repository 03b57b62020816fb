export const GUST_MS = 3000
/** A sensor that reports less often than this cannot give a gust. The margin is for jitter on one that sends every 3 s. */
export const SLOW_MS = 1.2 * GUST_MS

/** Samples closer than this were batched on the way, so they share one span equally. */
const TOGETHER_MS = 2

interface Span {
  endMs: number
  lengthMs: number
  speedMph: number
  /** How many samples arrived together and share the span. */
  samples: number
}

/**
 * The 3-second gust: the trailing mean of speed, weighted by time. Each sample stands for the time since the one
 * before, so the result holds at any rate and under jitter.
 */
export class GustWindow {
  private spans: Span[] = []

  /** Takes a sample at a monotonic time and gives the mean of the 3 seconds that end there. */
  add(atMs: number, speedMph: number): number {
    const last = this.spans.at(-1)
    const gapMs = atMs - (last?.endMs ?? -Infinity)
    if (last && gapMs >= 0 && gapMs < TOGETHER_MS) {
      last.speedMph += (speedMph - last.speedMph) / ++last.samples
    } else if (!last || gapMs > GUST_MS || gapMs < 0) {
      // Nothing is known of a silence, so a sample that ends one stands alone and is not stretched across it.
      this.spans = [{ endMs: atMs, lengthMs: 0, speedMph, samples: 1 }]
    } else {
      // A first sample has no length yet; it takes that of the second.
      last.lengthMs ||= gapMs
      this.spans.push({ endMs: atMs, lengthMs: gapMs, speedMph, samples: 1 })
    }
    const newest = this.spans.at(-1)
    if (!newest?.lengthMs) return newest?.speedMph ?? speedMph

    const startMs = newest.endMs - GUST_MS
    while ((this.spans[0]?.endMs ?? atMs) <= startMs) this.spans.shift()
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
