import type { Readable } from 'node:stream'
import { InputError } from '../../core/errors.ts'
import type { Log, LogDescription, LogReading } from '../../core/log.ts'
import type { SiteDescription } from '../../core/site-description.ts'

const BLOCK = 2 ** 16
const MOST_READINGS = 20_000_000
const MISSING = 0xffff

/** Reads an uploaded log, and gives its readings and its summary. With no site, it gives only its first rows. */
export type ReadUpload = (
  body: Readable,
  query: Record<string, string>,
  site?: SiteDescription,
) => Promise<{ recording?: Recording; summary: object }>

/** A log's readings, oldest first, packed into 16 bytes each so that weeks of them can be sought through in memory. */
export class Recording {
  length = 0
  peakAtMs = 0
  private peakMph = -1
  private readonly blocks: { times: Float64Array; values: Uint16Array }[] = []

  constructor(readonly facts: LogDescription & { name: string }) {}

  add({ atMs, sensorId, gustMph, speedMph, directionDeg }: LogReading): void {
    if (this.length >= MOST_READINGS)
      throw new InputError('That log is too long to play. Cut it, or summarise it with hwap replay.')
    const at = this.length % BLOCK
    const block = (this.blocks[Math.floor(this.length++ / BLOCK)] ??= {
      times: new Float64Array(BLOCK),
      values: new Uint16Array(4 * BLOCK),
    })
    const sensor = this.facts.sensors.findIndex(({ id }) => id === sensorId)
    block.times[at] = atMs
    const speed = speedMph === undefined ? MISSING : Math.round(speedMph * 100)
    block.values.set([Math.round(gustMph * 100), speed, directionDeg ?? MISSING, sensor], 4 * at)
    if (gustMph > this.peakMph) [this.peakMph, this.peakAtMs] = [gustMph, atMs]
  }

  /** Infinity past the end. */
  timeAt(index: number): number {
    return index < this.length
      ? (this.blocks[Math.floor(index / BLOCK)]?.times[index % BLOCK] ?? 0)
      : Infinity
  }

  readingAt(index: number): LogReading {
    const at = 4 * (index % BLOCK)
    const [gust = NaN, speed = MISSING, direction, sensor = 0] =
      this.blocks[Math.floor(index / BLOCK)]?.values.subarray(at, at + 4) ?? []
    return {
      sensorId: this.facts.sensors[sensor]?.id ?? '',
      gustMph: gust / 100,
      speedMph: speed === MISSING ? undefined : speed / 100,
      directionDeg: direction === MISSING ? undefined : direction,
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
