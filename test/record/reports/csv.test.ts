import { once } from 'node:events'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { openRecord } from '../../../record/reports/index.ts'
import { query, reading, T0 } from '../store/support.ts'
import { recording, sensor, siteOf, storm } from './support.ts'

describe('the readings as CSV', () => {
  it('are as the sensor gave them, with the gust factor beside them and blanks for what is unknown', async () => {
    const { store, record } = recording(siteOf({ sensors: [sensor(), sensor('roof', { gustFactor: 1.3 })] }))
    store.addReading(reading(1005, 31.25, { speedMph: 0, directionDeg: 270 }))
    store.addReading(reading(0, 20, { sensorId: 'roof', late: true }))
    store.flush()
    expect(await text(record.readingsCsv())).toBe(
      'time,sensor,gust_mph,speed_mph,direction_deg,late,gust_factor\n' +
        '2026-06-13T19:00:00.000Z,roof,20,,,1,1.3\n' +
        '2026-06-13T19:00:01.005Z,tower,31.25,0,270,0,1\n',
    )
  })

  it('hold each reading of the period once, in time order, however they came', async () => {
    const ms = fc.oneof(fc.nat(5_000_000), fc.constantFrom(-1.7e12, 21_600_000))
    const readings = fc.array(fc.tuple(ms, fc.constantFrom('tower', 'roof')), { maxLength: 300, size: 'max' })
    await fc.assert(
      fc.asyncProperty(readings, ms, fc.constantFrom(undefined, 'tower'), async (all, toMs, only) => {
        const { store, record } = recording()
        all.forEach(([atMs, sensorId], i) => store.addReading(reading(atMs, i / 10, { sensorId })))
        store.flush()
        const rows = parse(await text(record.readingsCsv({ toMs: T0 + toMs, sensorId: only })), { from: 2 })
        const expected = all
          .map(([atMs, sensorId], i) => [T0 + atMs, sensorId, i / 10])
          .filter(([atMs, sensorId]) => atMs <= T0 + toMs && sensorId === (only ?? sensorId))
          .sort((a, b) => a[0] - b[0])
        expect(rows.map(([time, id, gust]) => [Date.parse(time), id, Number(gust)])).toEqual(expected)
      }),
      { numRuns: 30 },
    )
  })

  it('names a sensor that there never was', async () => {
    await expect(text(storm().record.readingsCsv({ sensorId: 'barn' }))).rejects.toThrow('no sensor "barn"')
  })
})

describe('the events as CSV', () => {
  it('keep text as text in a spreadsheet', async () => {
    const { record, log } = recording()
    const notes = ['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\t=1', 'a;=1', 'said "no",\nthen left']
    for (const note of notes) log(1, { type: 'inspection', structureId: 'screen', note, by: note })
    const rows = parse(await text(record.eventsCsv()), { columns: true }).slice(1)
    const inert = ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", "'\t'=1", "a;'=1", notes.at(-1)]
    expect(rows.map((row) => row.text)).toEqual(inert)
    expect(rows.map((row) => row.by)).toEqual(inert)
    expect(rows[0]).toMatchObject({
      time: '2026-06-13T19:00:01.000Z',
      entry: '2',
      type: 'inspection',
      structure: 'screen',
    })
  })
})

describe('a download that has stalled', () => {
  it('does not stop the write-ahead log from being emptied, and ends where the record did when it began', async () => {
    const { record, blow, dir } = recording()
    blow(0, 3000, 10)
    const download = record.readingsCsv({ toMs: T0 + 9_000_000 })
    await once(download, 'readable')
    blow(3000, 3100, 10)
    query(dir, 'PRAGMA wal_checkpoint(TRUNCATE)')
    expect(statSync(join(dir, 'hwap.db-wal')).size).toBe(0)
    expect((await text(download)).trim().split('\n')).toHaveLength(12_001)
  })

  it('counts against a limit that spares the chart, until it is dropped', async () => {
    const record = openRecord(storm().dir, undefined, { stallMs: 50 })
    const stalled = Array.from({ length: 4 }, () => once(record.readingsCsv(), 'close'))
    expect(() => record.eventsCsv()).toThrow('Too many downloads')
    expect((await record.history({ structureId: 'screen' })).points).not.toEqual([])
    await expect.poll(() => Promise.all(stalled)).toHaveLength(4)
    expect(() => record.eventsCsv().destroy()).not.toThrow()
  })

  it('ends, as does a report, when the record is closed', async () => {
    const { record } = storm()
    const [download, report] = [record.readingsCsv(), record.report()]
    record.close()
    await expect(report).rejects.toThrow('stopping')
    expect(download.destroyed).toBe(true)
  })
})
