import { createHash } from 'node:crypto'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { lineOf } from './readings.ts'
import type { Row } from './types.ts'

/** Readings no further apart than this are one unbroken span. */
export const SPAN_BREAK_MS = 5 * SECOND_MS
const MAX_READINGS = 40_000

/** One sensor's readings in one minute of one batch. Times within it are milliseconds into the minute. */
export interface Summary {
  sensorId: string
  /** Whole minutes since 1970. */
  minute: number
  firstId: number
  lastId: number
  count: number
  late: number
  peak: number
  peakMs: number
  /** The start and end of each unbroken span, in turn. */
  spans: number[]
  /** Three bytes for each second that has a reading: the second, then its highest gust. */
  seconds: Uint8Array
}

interface Tally extends Omit<Summary, 'spans' | 'seconds'> {
  timesMs: number[]
  gusts: number[]
}

export function minuteOf(atMs: number): number {
  return Math.floor(atMs / MINUTE_MS)
}

/** Calls back with the start of each second that has a reading, and its highest gust. */
export function eachSecond(
  { minute, seconds }: Pick<Summary, 'minute' | 'seconds'>,
  visit: (atMs: number, gust: number) => void,
): void {
  for (let i = 0; i + 2 < seconds.length; i += 3)
    visit(
      minute * MINUTE_MS + (seconds[i] ?? 0) * SECOND_MS,
      (seconds[i + 1] ?? 0) * 256 + (seconds[i + 2] ?? 0),
    )
}

/** The columns of the `minutes` table that follow its key, with the seconds in hex. */
export function columnsOf({
  lastId,
  count,
  late,
  peak,
  peakMs,
  spans,
  seconds,
}: Summary): (string | number)[] {
  return [lastId, count, late, peak, peakMs, spans.join(), Buffer.from(seconds).toString('hex')]
}

function summarise({ timesMs, gusts, ...totals }: Tally): Summary {
  const highest = new Int32Array(60).fill(-1)
  timesMs.forEach((ms, i) => {
    const second = Math.floor(ms / SECOND_MS)
    highest[second] = Math.max(highest[second] ?? -1, gusts[i] ?? -1)
  })
  const seconds: number[] = []
  highest.forEach((gust, second) => gust >= 0 && seconds.push(second, gust >> 8, gust & 0xff))
  const spans: number[] = []
  for (const ms of Uint16Array.from(timesMs).sort()) {
    if (ms - (spans.at(-1) ?? -Infinity) > SPAN_BREAK_MS) spans.push(ms, ms)
    else spans[spans.length - 1] = ms
  }
  return { ...totals, spans, seconds: Uint8Array.from(seconds) }
}

/** Consecutive readings on their way to a seal: their digest, and their summaries by sensor and minute. */
export class Batch {
  count = 0
  private lastId = 0
  private latestMinute = -Infinity
  private readonly hash = createHash('sha256')
  private unhashed = ''
  private readonly tallies = new Map<string, Map<number, Tally>>()

  /** A batch ends as a new minute begins, so that most minutes have one summary. */
  takes([id, , atMs]: Row): boolean {
    if (this.count === 0) return true
    return this.count < MAX_READINGS && id === this.lastId + 1 && minuteOf(atMs) <= this.latestMinute
  }

  add(row: Row, line = lineOf(row)): void {
    const [id, sensorId, atMs, gust, , , late] = row
    const minute = minuteOf(atMs)
    const ms = atMs - minute * MINUTE_MS
    this.count++
    this.lastId = id
    this.latestMinute = Math.max(this.latestMinute, minute)
    this.unhashed += line

    let minutes = this.tallies.get(sensorId)
    if (!minutes) this.tallies.set(sensorId, (minutes = new Map()))
    let tally = minutes.get(minute)
    if (!tally) {
      const nothing = { count: 0, late: 0, peak: -1, peakMs: 0, timesMs: [], gusts: [] }
      minutes.set(minute, (tally = { sensorId, minute, firstId: id, lastId: id, ...nothing }))
    }
    tally.lastId = id
    tally.count++
    tally.late += late
    if (gust > tally.peak || (gust === tally.peak && ms < tally.peakMs)) {
      tally.peak = gust
      tally.peakMs = ms
    }
    tally.timesMs.push(ms)
    tally.gusts.push(gust)
  }

  digest(): string {
    this.hash.update(this.unhashed)
    this.unhashed = ''
    return this.hash.copy().digest('hex')
  }

  sensorIds(): string[] {
    return [...this.tallies.keys()]
  }

  summaries(sensorId: string): Summary[] {
    return [...(this.tallies.get(sensorId)?.values() ?? [])].map(summarise)
  }
}
