// What a pass over a log's rows shows of it: its sensors, their pace, its order and its faults.
import { Interleaving } from '../core/interleaving.ts'
import type { LineCounts, Row, Skip, SkippedRows } from '../core/log.ts'
import { quantile } from '../core/quantile.ts'
import { MOST_SENSORS, OptionError, type Onlooker } from './types.ts'

const MOST_GAPS = 10_000

/** The times of one sensor's rows, in the order of the file. */
class Timing {
  forward = 0
  backward = 0
  readonly interleaving = new Interleaving()
  private lastMs = NaN
  private rowsAtLast = 0
  private readonly gapsMs: number[] = []
  private readonly rowsPerStamp: number[] = []

  add(atMs: number): void {
    const gapMs = atMs - this.lastMs
    if (gapMs > 0) this.forward++
    if (gapMs < 0) this.backward++
    if (gapMs !== 0) {
      if (this.rowsAtLast > 0 && this.gapsMs.length < MOST_GAPS) {
        this.gapsMs.push(Math.abs(gapMs))
        this.rowsPerStamp.push(this.rowsAtLast)
      }
      this.rowsAtLast = 0
    }
    this.rowsAtLast++
    this.lastMs = atMs
  }

  /** The usual step of the clock, and of the rows, which is shorter where several share each stamp. */
  steps(): { stampMs: number; intervalMs: number } | undefined {
    const stampMs = quantile(this.gapsMs, 0.5)
    return Number.isNaN(stampMs)
      ? undefined
      : { stampMs, intervalMs: stampMs / (quantile(this.rowsPerStamp, 0.5) || 1) }
  }
}

/** Two columns of one wind in different units differ by up to about this much. */
const ROUNDING_MPH = 0.7

interface UnusedColumn {
  peakMph: number
  peakLine: number
  rowsHigher: number
}

export class Survey implements Onlooker {
  lines = 0
  headings = 0
  otherRows = 0
  /** Those that give only the mean for another row's gust. */
  meanRows = 0
  peakMph = 0
  rows = 0
  rowsWithGust = 0
  firstMs = Infinity
  lastMs = -Infinity
  /** Some row is older than the one before it, whichever sensor each is from. */
  unordered = false
  readonly sensors = new Map<string, Timing>()
  /** Those left out for not being the one asked for. */
  readonly otherSensors = new Set<string>()
  readonly skipped = new Map<Skip, SkippedRows & { text: string }>()

  private readonly unused = new Map<string, UnusedColumn>()
  private mostSkipped = { mph: 0, line: 0 }

  onUnused(name: string, mph: number, usedMph: number | undefined, lineNumber: number): void {
    let column = this.unused.get(name)
    if (!column) this.unused.set(name, (column = { peakMph: 0, peakLine: 0, rowsHigher: 0 }))
    if (mph > column.peakMph) Object.assign(column, { peakMph: mph, peakLine: lineNumber })
    if (mph > (usedMph ?? Infinity) + ROUNDING_MPH) column.rowsHigher++
  }

  onSkipped(mph: number, line: number): void {
    if (mph > this.mostSkipped.mph) this.mostSkipped = { mph, line }
  }

  /** A skipped line that may hold more than the peak. */
  higherSkipped(): { mph: number; line: number } | undefined {
    return this.mostSkipped.mph > this.peakMph + ROUNDING_MPH ? this.mostSkipped : undefined
  }

  /** The unused columns that read more than the wind that was used, highest first. */
  higherColumns(): (UnusedColumn & { name: string })[] {
    return [...this.unused]
      .map(([name, column]) => ({ name, ...column }))
      .filter(({ rowsHigher, peakMph }) => rowsHigher > 0 || peakMph > this.peakMph + ROUNDING_MPH)
      .sort((a, b) => b.peakMph - a.peakMph)
  }

  counts(): LineCounts {
    const skipped = [...this.skipped.values()].reduce((sum, { rows }) => sum + rows, 0)
    return {
      total: this.lines,
      read: this.rows + this.meanRows,
      skipped,
      other: this.otherRows,
      headings: this.headings,
    }
  }

  add({ atMs, sensorId, gustMph, speedMph }: Row): void {
    let timing = this.sensors.get(sensorId)
    if (!timing) {
      if (this.sensors.size === MOST_SENSORS)
        throw new OptionError('sensor', `The log has over ${MOST_SENSORS} sensors. Name one with --sensor.`)
      this.sensors.set(sensorId, (timing = new Timing()))
    }
    timing.add(atMs)
    if (speedMph !== undefined) timing.interleaving.add(atMs, speedMph)
    this.rows++
    this.peakMph = Math.max(this.peakMph, gustMph ?? 0, speedMph ?? 0)
    if (gustMph !== undefined) this.rowsWithGust++
    if (atMs < this.firstMs) this.firstMs = atMs
    if (atMs < this.lastMs) this.unordered = true
    else this.lastMs = atMs
  }

  passOver(sensorId?: string): void {
    this.otherRows++
    if (sensorId !== undefined && this.otherSensors.size < MOST_SENSORS) this.otherSensors.add(sensorId)
  }

  steps(): { id: string; stampMs?: number; intervalMs?: number }[] {
    return [...this.sensors].map(([id, timing]) => ({ id, ...timing.steps() }))
  }

  /** Whether what is taken for one sensor looks like two. */
  isInterleaved(): boolean {
    return [...this.sensors.values()].some(({ interleaving }) => interleaving.wasEverSeen)
  }

  /** Whether both would have their rows turned into readings in the same way. */
  isLike(other: Survey): boolean {
    const traits = (survey: Survey): string =>
      JSON.stringify([survey.steps(), survey.unordered, survey.rowsWithGust > 0])
    return traits(this) === traits(other)
  }

  skip(reason: Skip, firstLine: number, line: string): void {
    const known = this.skipped.get(reason)
    if (known) known.rows++
    else this.skipped.set(reason, { reason, rows: 1, firstLine, text: line.slice(0, 100) })
  }

  /** Whether the file runs newest first, and how many times a sensor's rows turn against its direction. */
  order(): { newestFirst: boolean; turns: number } {
    const total = (key: 'forward' | 'backward'): number =>
      [...this.sensors.values()].reduce((sum, timing) => sum + timing[key], 0)
    const [forward, backward] = [total('forward'), total('backward')]
    return { newestFirst: backward > forward, turns: Math.min(forward, backward) }
  }
}
