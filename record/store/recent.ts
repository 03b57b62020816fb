import { SECOND_MS } from '../../core/time.ts'
import type { WindSeries } from '../../core/view.ts'
import { eachSecond, minuteOf } from './batch.ts'
import { PER_MPH } from './readings.ts'
import { attempt } from './recovery.ts'
import type { Writer } from './writer.ts'

/** The highest gust in each bucket of time. Buckets start at multiples of their length. */
export class Buckets {
  private readonly highest = new Map<number, number>()

  constructor(private readonly bucketMs: number) {}

  add(atMs: number, gustMph: number): void {
    const bucket = Math.floor(atMs / this.bucketMs)
    if (gustMph > (this.highest.get(bucket) ?? -1)) this.highest.set(bucket, gustMph)
  }

  series(): WindSeries {
    const { bucketMs } = this
    const sorted = [...this.highest].sort((a, b) => a[0] - b[0])
    return { bucketMs, points: sorted.map(([bucket, gustMph]) => [bucket * bucketMs, gustMph]) }
  }
}

/** One sensor's gusts from the summaries on disk and the readings not yet sealed. */
export function storedSeries(
  writer: Writer | null,
  { sensorId, fromMs, bucketMs }: { sensorId: string; fromMs: number; bucketMs: number },
): WindSeries {
  const sql = `SELECT minute, hex(seconds) FROM minutes
    WHERE sensor = (SELECT id FROM sensors WHERE name = ?) AND minute >= ?`
  const found = attempt(() =>
    writer?.db.rows<{ minute: number; hex: string }>(['minute', 'hex'], sql, sensorId, minuteOf(fromMs)),
  )
  const sealed = found?.map(({ minute, hex }) => ({ minute, seconds: Buffer.from(hex, 'hex') }))
  const buckets = new Buckets(bucketMs)
  for (const summaries of [sealed, writer?.batch.summaries(sensorId)])
    for (const summary of summaries ?? [])
      eachSecond(summary, (atMs, gust) => atMs + SECOND_MS > fromMs && buckets.add(atMs, gust / PER_MPH))
  return buckets.series()
}
