import type { LogReading, Row } from '../core/log.ts'
import { MINUTE_MS } from '../core/time.ts'

/** A logger that writes a row for each quantity stamps those of one report a moment apart. */
const SAME_REPORT_MS = 400
/** Some write a mean only when it changes. */
const STANDS_FOR_MS = 10 * MINUTE_MS
/** How much of its own time a running mean may be missing for, and still be gone by. */
const BRIDGED_SHARE = 0.2

/** Takes rows in time order that hold a gust or a mean, and gives the gusts, each with its sensor's latest mean. */
export async function* withMeans(batches: AsyncIterable<Row[]>): AsyncGenerator<Row[]> {
  const means = new Map<string, Row>()
  const waiting: Row[] = []
  let done: Row[] = []
  const release = (beforeMs: number): void => {
    for (let gust = waiting[0]; gust && gust.atMs < beforeMs; gust = waiting[0]) {
      const mean = means.get(gust.sensorId)
      if (mean && gust.atMs - mean.atMs <= STANDS_FOR_MS) gust.speedMph = mean.speedMph
      done.push(gust)
      waiting.shift()
    }
  }
  for await (const rows of batches) {
    for (const row of rows) {
      release(row.atMs - SAME_REPORT_MS)
      if (row.gustMph === undefined) means.set(row.sensorId, row)
      else waiting.push(row)
    }
    if (done.length === 0) continue
    yield done
    done = []
  }
  release(Infinity)
  yield done
}

/**
 * Where a running mean is missing for a moment, a row's gust stands in for just its own part of that mean's time.
 * For longer that would lag a rising wind, so the gust then stands in for all of it.
 */
export async function* fillRunningMeans(
  batches: AsyncIterable<LogReading[]>,
  overMs: number,
): AsyncGenerator<LogReading[]> {
  const latest = new Map<string, { atMs: number; speedMph: number; loggedMs: number }>()
  for await (const readings of batches) {
    for (const reading of readings) {
      const { atMs, sensorId, gustMph } = reading
      const last = latest.get(sensorId)
      const loggedMs = reading.speedMph === undefined ? (last?.loggedMs ?? -Infinity) : atMs
      const speedMph = (reading.speedMph ??=
        last && atMs - loggedMs <= BRIDGED_SHARE * overMs
          ? last.speedMph + ((atMs - last.atMs) / overMs) * (gustMph - last.speedMph)
          : gustMph)
      latest.set(sensorId, { atMs, speedMph, loggedMs })
    }
    yield readings
  }
}
