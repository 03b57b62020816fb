import { MINUTE_MS, SECOND_MS } from './time.ts'

/** Two winds closer than this lose little by being averaged. */
const APART = { mph: 3, share: 0.2 }
const WATCHED_MS = 12 * SECOND_MS
const RETURNS = 10
/** Slow samples differ more by chance, so they must leap and return this many times with no break. */
const RETURNS_IN_A_ROW = 16
const MAX_LEAPS = 24
const REMEMBERED_MS = 10 * MINUTE_MS

/** Finds two sensors under one name. Real wind wanders, but theirs leaps to and fro between two runs of values. */
export class Interleaving {
  private lastMph: number | undefined
  /** Where the samples were before their last leap. */
  private leftMph = NaN
  private leaps: { monoMs: number; returned: boolean }[] = []
  private inARow = 0
  private seenMs = -Infinity

  add(monoMs: number, mph: number): void {
    const fromMph = this.lastMph ?? mph
    const stepMph = Math.abs(mph - fromMph)
    this.lastMph = mph
    if (stepMph < Math.max(APART.mph, APART.share * Math.max(mph, fromMph))) {
      this.inARow = 0
      return
    }
    const leap = { monoMs, returned: Math.abs(mph - this.leftMph) < stepMph / 2 }
    this.leftMph = fromMph
    this.inARow = leap.returned ? this.inARow + 1 : 0
    this.leaps = [...this.leaps.slice(1 - MAX_LEAPS), leap].filter((one) => monoMs - one.monoMs < WATCHED_MS)
    const returns = this.leaps.filter(({ returned }) => returned).length
    if (this.inARow >= RETURNS_IN_A_ROW || returns >= Math.max(RETURNS, 0.9 * this.leaps.length))
      this.seenMs = monoMs
  }

  get wasEverSeen(): boolean {
    return this.seenMs > -Infinity
  }

  isSeen(nowMs: number): boolean {
    return nowMs - this.seenMs < REMEMBERED_MS
  }
}
