import type { Readable } from 'node:stream'
import { InputError } from '../../core/errors.ts'
import type { Log, LogDescription, LogReading } from '../../core/log.ts'
import type { SiteDescription } from '../../core/site-description.ts'

const BLOCK = 2 ** 16
const MOST_READINGS = 20_000_000
const NO_DIRECTION = 0xffff

type LoggedReading = Omit<LogReading, 'speedMph'>

/** Reads an uploaded log, and gives its readings and its summary. */
export type ReadUpload = (
  body: Readable,
  query: Record<string, string>,
  site: SiteDescription,
) => Promise<{ recording: Recording; summary: object }>

/** A log's readings, oldest first, packed into 14 bytes each so that weeks of them can be sought through in memory. */
export class Recording {
  length = 0
  peakAtMs = 0
  private peakMph = -1
  private readonly blocks: { times: Float64Array; values: Uint16Array }[] = []

  constructor(readonly facts: LogDescription & { name: string }) {}

  add({ atMs, sensorId, gustMph, directionDeg }: LoggedReading): void {
    if (this.length >= MOST_READINGS)
      throw new InputError('That log is too long to play. Cut it, or summarise it with hwap replay.')
    const at = this.length % BLOCK
    const block = (this.blocks[Math.floor(this.length++ / BLOCK)] ??= {
      times: new Float64Array(BLOCK),
      values: new Uint16Array(3 * BLOCK),
    })
    const sensor = this.facts.sensors.findIndex(({ id }) => id === sensorId)
    block.times[at] = atMs
    block.values.set([Math.round(gustMph * 10), directionDeg ?? NO_DIRECTION, sensor], 3 * at)
    if (gustMph > this.peakMph) [this.peakMph, this.peakAtMs] = [gustMph, atMs]
  }

  /** Infinity past the end. */
  timeAt(index: number): number {
    return index < this.length
      ? (this.blocks[Math.floor(index / BLOCK)]?.times[index % BLOCK] ?? 0)
      : Infinity
  }

  readingAt(index: number): LoggedReading {
    const at = 3 * (index % BLOCK)
    const [tenths = NaN, direction, sensor = 0] =
      this.blocks[Math.floor(index / BLOCK)]?.values.subarray(at, at + 3) ?? []
    return {
      sensorId: this.facts.sensors[sensor]?.id ?? '',
      gustMph: tenths / 10,
      directionDeg: direction === NO_DIRECTION ? undefined : direction,
      atMs: this.timeAt(index),
    }
  }

  /** How many readings come at or before a time. */
  countThrough(atMs: number): number {
    let [low, high] = [0, this.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.timeAt(middle) <= atMs) low = middle + 1
      else high = middle
    }
    return low
  }
}

export async function recordingOf(log: Log, name: string): Promise<Recording> {
  const recording = new Recording({ ...log.description, name })
  for await (const readings of log.batches()) for (const reading of readings) recording.add(reading)
  return recording
}
