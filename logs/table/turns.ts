// Whether a column's values are the names of sensors, going by the rows alone. It keeps only a few figures for each value.
import { MOST_SENSORS } from '../types.ts'

const REGULAR_SHARE = 0.7
/** Of two sensors that are written in blocks, every other block goes back. */
const RESTART_SHARE = 0.4
const FEWEST_TURNS = { inAll: 20, each: 4 }
/** How much of the step from the row before a sensor's own step may be. Together, two of them may have much the same wind. */
const OWN_STEP = { together: 1.1, apart: 0.9 }

/** The rows with one value. */
interface Series {
  label: string
  firstMs: number
  atMs: number
  mph: number
  gapMs: number
  /** The row at which its latest turn began, and how long after the one before. */
  turnRow: number
  turnRows: number
}

const hasLetter = (text: string): boolean => /\p{L}/u.test(text)

/** NaN, for nothing to compare with, is like anything. */
const isAlike = (gap: number, before: number): boolean => !(Math.abs(gap - before) > 0.1 * Math.abs(before))

export class Turns {
  private readonly series = new Map<string, Series>()
  private last: Series | undefined
  private rows = 0
  /** Of the times that a value has come back. */
  private readonly turns = { count: 0, regular: 0, together: 0, ownStepsMph: 0, stepsMph: 0 }
  /** How often a change of value has taken the time back: to where that value left off, or to the start of the one before. */
  private restarts = 0

  add(label: string, atMs: number, mph: number): void {
    if (this.series.size > MOST_SENSORS) return
    const { last } = this
    this.rows++
    let own = last?.label === label ? last : this.series.get(label)
    if (own) {
      if (last && own !== last) this.comeBack(own, last, atMs, mph)
      own.gapMs = atMs - own.atMs
      own.atMs = atMs
      own.mph = mph
    } else {
      if (last && Math.abs(atMs - last.firstMs) < Math.abs(atMs - last.atMs)) this.restarts++
      own = { label, firstMs: atMs, atMs, mph, gapMs: NaN, turnRow: this.rows, turnRows: NaN }
      this.series.set(label, own)
    }
    this.last = own
  }

  private comeBack(own: Series, last: Series, atMs: number, mph: number): void {
    const { turns } = this
    const turnRows = this.rows - own.turnRow
    const keepsTime = atMs !== own.atMs && isAlike(atMs - own.atMs, own.gapMs)
    if (keepsTime && own.gapMs && Math.abs(atMs - own.atMs) < Math.abs(atMs - last.atMs)) this.restarts++
    turns.count++
    if (keepsTime || isAlike(turnRows, own.turnRows)) turns.regular++
    if (atMs === last.atMs) turns.together++
    turns.ownStepsMph += Math.abs(mph - own.mph)
    turns.stepsMph += Math.abs(mph - last.mph)
    own.turnRow = this.rows
    own.turnRows = turnRows
  }

  /**
   * Sensors come in blocks over the same time, or else take regular turns. So do the days of the week
   * and the samples of a second, but one sensor's wind is most like that of the row before.
   */
  get areSensors(): boolean {
    const { count, regular, together, ownStepsMph, stepsMph } = this.turns
    const { size } = this.series
    if (size < 2 || size > MOST_SENSORS) return false
    if (this.restarts >= RESTART_SHARE * (count + size - 1)) return true
    const kind = together >= 0.4 * count ? 'together' : 'apart'
    // A short file will do where each of its times has a row for every value.
    const isFull = kind === 'together' && count === this.rows - size
    const each = isFull && this.areWords ? 1 : FEWEST_TURNS.each
    if (count < Math.max(isFull ? 0 : FEWEST_TURNS.inAll, each * size) || regular < REGULAR_SHARE * count)
      return false
    return ownStepsMph < OWN_STEP[kind] * stepsMph || (kind === 'together' && this.areWords)
  }

  get areWords(): boolean {
    return [...this.series.keys()].every(hasLetter)
  }
}
