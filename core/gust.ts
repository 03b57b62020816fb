export const GUST_MS = 3000
/** A sensor that reports less often than this cannot give a gust. The margin is for jitter on one that sends every 3 s. */
export const SLOW_MS = 1.2 * GUST_MS

/** Samples closer than this were batched on the way, so they share one span equally. */
const TOGETHER_MS = 2

/**
 * The 3-second gust: the trailing mean of speed, weighted by time. Each sample stands for the time since the one
 * before, so the result holds at any rate and under jitter.
 */
export class GustWindow {
  /** Where each span starts, and after those where the last one ends. */
  private edgesMs: number[] = []
  private speedsMph: number[] = []
  /** How many samples arrived together and share the last span. */
  private samples = 0

  /** Takes a sample at a monotonic time and gives the mean of the 3 seconds that end there. */
  add(atMs: number, speedMph: number): number {
    const { edgesMs, speedsMph } = this
    const last = speedsMph.length - 1
    const gapMs = last < 0 ? Infinity : atMs - (edgesMs[last + 1] ?? atMs)
    if (gapMs > GUST_MS || gapMs < 0) {
      // Nothing is known of a silence, so a sample that ends one stands alone and is not stretched across it.
      this.edgesMs = [atMs, atMs]
      this.speedsMph = [speedMph]
      this.samples = 1
    } else if (gapMs < TOGETHER_MS) {
      const meanMph = speedsMph[last] ?? speedMph
      speedsMph[last] = meanMph + (speedMph - meanMph) / ++this.samples
    } else {
      // A first sample has no length yet; it takes that of the second.
      if (edgesMs[0] === edgesMs[1]) edgesMs[0] = atMs - 2 * gapMs
      edgesMs.push(atMs)
      speedsMph.push(speedMph)
      this.samples = 1
    }
    return this.mean()
  }

  private mean(): number {
    const { edgesMs, speedsMph } = this
    const endMs = edgesMs[speedsMph.length] ?? NaN
    const startMs = endMs - GUST_MS
    while (speedsMph.length > 1 && (edgesMs[1] ?? endMs) <= startMs) {
      edgesMs.shift()
      speedsMph.shift()
    }
    const firstMs = Math.max(startMs, edgesMs[0] ?? startMs)
    if (firstMs === endMs) return speedsMph[0] ?? NaN
    let weighted = 0
    for (let i = 0, fromMs = firstMs; i < speedsMph.length; i++) {
      const toMs = edgesMs[i + 1] ?? endMs
      weighted += (speedsMph[i] ?? 0) * (toMs - fromMs)
      fromMs = toMs
    }
    return weighted / (endMs - firstMs)
  }
}
