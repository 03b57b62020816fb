import type { Decoded } from './types.ts'

/** A way of sending has stopped once this many other frames of its sensor have passed without it. */
const STOPPED_AFTER_FRAMES = 16
const MAX_SOURCES = 64

/** Too high to be the same wind: it may be another sensor's, under the same name. */
const isFarAbove = (mph: number, bestMph: number): boolean => mph > 2 * bestMph + 10

/** Whether every level of `pick` is a level of the source: `41` and `Fineoffset-WH65B/41` both pick the latter. */
function isPicked(source: string, pick: string | undefined): boolean {
  const levels = source.toLowerCase().split('/')
  return (
    pick === undefined ||
    pick
      .toLowerCase()
      .split('/')
      .every((level) => levels.includes(level))
  )
}

/** Keeps the picked sensor's frames and, where a sensor sends one wind several ways, only those of its best way. */
export class Choice {
  /** Frames left out for repeating a wind. */
  repeats = 0
  /** The sensors left out for not being picked. */
  readonly others = new Set<string>()
  private readonly best = new Map<string, { rank: number; missed: number; mph: number }>()

  constructor(private readonly pick: string | undefined) {}

  keeps(decoded: Decoded): boolean {
    const { source, rank } = decoded
    if ('fault' in decoded && (decoded.damaged || decoded.needs === 'field')) return true
    if (!isPicked(source, this.pick)) {
      if (this.others.size < MAX_SOURCES) this.others.add(source)
      return false
    }
    if (rank === undefined) return true
    const best = this.best.get(source)
    const mph = 'fault' in decoded ? NaN : decoded.speedMph
    if (best && rank > best.rank && ++best.missed <= STOPPED_AFTER_FRAMES) {
      if (isFarAbove(mph, best.mph)) return true
      this.repeats++
      return false
    }
    if (!best && this.best.size >= MAX_SOURCES) this.best.clear()
    this.best.set(source, { rank, missed: 0, mph })
    return true
  }
}
