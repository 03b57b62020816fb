import { groupBy } from '../core/group-by.ts'
import { GustWindow } from '../core/gust.ts'
import type { LogReading, Row } from '../core/log.ts'

const MOST_ROWS_A_STAMP = 10_000

/**
 * Spreads the rows that share a stamp over the time it stands for, as in a 4 Hz log stamped in whole seconds.
 * Left together, all but one of them would have no weight in the gust.
 */
export async function* spreadOverStamps(
  batches: AsyncIterable<Row[]>,
  stampMs: number,
): AsyncGenerator<Row[]> {
  let group: Row[] = []
  const spread = (): Row[] => {
    for (const rows of groupBy(group, ({ sensorId }) => sensorId).values())
      rows.forEach((row, i) => (row.atMs += Math.floor((i * stampMs) / rows.length)))
    return group.sort((a, b) => a.atMs - b.atMs)
  }
  for await (const batch of batches) {
    const done: Row[] = []
    for (const row of batch) {
      if (row.atMs !== group[0]?.atMs || group.length === MOST_ROWS_A_STAMP) {
        done.push(...spread())
        group = []
      }
      group.push(row)
    }
    yield done
  }
  yield spread()
}

/**
 * Gives every row its gust: the 3-second mean of its sensor's speeds, which for slow rows is the speed itself,
 * or the row's own gust if that is higher. A gust is never averaged again.
 */
export async function* withGusts(
  batches: AsyncIterable<Row[]>,
  gustsStand: boolean,
): AsyncGenerator<LogReading[]> {
  const windows = new Map<string, { window: GustWindow; lastMs: number }>()
  for await (const rows of batches) {
    for (const row of rows) {
      const { sensorId, atMs, speedMph } = row
      if (speedMph === undefined || (gustsStand && row.gustMph !== undefined)) continue
      let sensor = windows.get(sensorId)
      if (!sensor) windows.set(sensorId, (sensor = { window: new GustWindow(), lastMs: NaN }))
      const meanMph = sensor.window.add(atMs, speedMph)
      // A second row for the same instant has no weight in the mean, and must not be lost in it.
      row.gustMph = Math.max(row.gustMph ?? 0, atMs === sensor.lastMs ? speedMph : meanMph)
      sensor.lastMs = atMs
    }
    yield rows as LogReading[]
  }
}
