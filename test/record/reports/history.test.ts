import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { openRecord } from '../../../record/reports/index.ts'
import { scratchDir } from '../../support/scratch.ts'
import { reading, T0 } from '../store/support.ts'
import { recording, sensor, siteOf, storm } from './support.ts'

const structureId = 'screen'
const seconds = ({ fromMs, toMs }) => [(fromMs - T0) / 1000, (toMs - T0) / 1000]

describe('history', () => {
  it('covers the latest event, with its orders, confirmations and gaps', async () => {
    const { record, blow } = storm()
    blow(700, 710, 70)
    const view = await record.history({ structureId, points: 11 })
    expect(seconds(view)).toEqual([0, 600])
    expect(view.points.map(([, mph]) => mph)).toEqual([10, 35, 15, 15, 15, 45, 12, 12, 12, 12])
    expect(view.gaps.map(seconds)).toEqual([[399.75, 460]])
    expect(view.marks.map(({ kind, text }) => `${kind}: ${text}`)).toEqual([
      'order: LOWER SCREEN TO 25 FT, gust 35.0 mph',
      'confirmation: Screen confirmed at 12 ft by Rigger',
      'order: LOWER SCREEN TO 12 FT, gust 45.0 mph',
    ])
  })

  it('zooms to seconds', async () => {
    const view = await storm().record.history({ structureId, fromMs: T0 + 298_000, toMs: T0 + 303_999 })
    expect(view.points).toEqual([15, 15, 45, 45, 45, 12].map((mph, i) => [T0 + (298 + i) * 1000, mph]))
    expect(view.gaps).toEqual([])
  })

  it('gives the highest reading of every bucket, whatever the order of arrival and the zoom', async () => {
    const ms = fc.integer({ min: 0, max: 900_000 })
    const readings = fc.array(fc.tuple(ms, fc.nat(900), fc.constantFrom('tower', 'roof')), {
      maxLength: 300,
      size: 'max',
    })
    await fc.assert(
      fc.asyncProperty(readings, ms, ms, fc.integer({ min: 2, max: 200 }), async (all, a, b, points) => {
        const { store, record } = recording(siteOf({ sensors: [sensor(), sensor('roof')] }))
        for (const [atMs, tenths, sensorId] of all) store.addReading(reading(atMs, tenths / 10, { sensorId }))
        store.flush()
        const [from, to] = [Math.min(a, b), Math.max(a, b)]
        const view = await record.history({ structureId, fromMs: T0 + from, toMs: T0 + to, points })
        const expected = new Map()
        for (const [atMs, tenths] of all.filter(([atMs]) => atMs >= from && atMs <= to)) {
          const bucket = T0 + atMs - ((T0 + atMs) % view.bucketMs)
          expected.set(bucket, Math.max(expected.get(bucket) ?? 0, tenths / 10))
        }
        expect(new Map(view.points)).toEqual(expected)
        expect(view.points.length).toBeLessThanOrEqual(points)
      }),
      { numRuns: 40 },
    )
  })

  it('misses no minute of a record that takes several pages to read', async () => {
    const { record, blow } = recording()
    blow(0, 4000 * 60, 9, { everyS: 60 })
    expect((await record.history({ structureId, points: 5000 })).points).toHaveLength(4000)
  })

  it('applies the gust factor that was in force at the time', async () => {
    const { record, blow, log } = recording()
    blow(0, 30, 20)
    log(30, { type: 'site', sha256: '', site: siteOf({ sensors: [sensor('tower', { gustFactor: 1.3 })] }) })
    blow(30, 60, 20)
    expect((await record.history({ structureId, points: 3 })).points).toEqual([
      [T0, 20],
      [T0 + 30_000, 26],
    ])
  })

  it('allows a slow sensor three intervals, and has no gap while another sensor reports or once a backlog has come', async () => {
    const { record, blow, log } = recording(siteOf({ sensors: [sensor(), sensor('roof')] }))
    log(0, { type: 'sensor', sensorId: 'roof', intervalMs: 60_000, basis: 'mean', warnings: [] })
    blow(0, 601, 8, { everyS: 60, sensorId: 'roof' })
    blow(1000, 1100, 8)
    blow(1200, 1300, 8)
    expect((await record.history({ structureId })).gaps.map(seconds)).toEqual([
      [600, 1000],
      [1099.75, 1200],
    ])
    blow(1100, 1200, 8, { late: true })
    expect((await record.history({ structureId })).gaps.map(seconds)).toEqual([[600, 1000]])
  })

  it('runs to now while an event goes on, and keeps a peak from after the clock was set back', async () => {
    const { record, blow, log, clock } = recording()
    log(0, { type: 'event-started', name: 'Fair', responsible: 'A', by: 'A' })
    log(-600, { type: 'feed', structureId, live: true })
    blow(-600, -590, 41)
    clock.advance(700_250)
    const view = await record.history({ structureId })
    expect(seconds(view)).toEqual([-600, 110])
    expect(view.points[0]).toEqual([T0 - 600_000, 41])
  })

  it('names what is wrong with a query', async () => {
    const { record } = storm()
    await expect(record.history({ structureId: 'barn' })).rejects.toThrow('no structure "barn"')
    await expect(record.history({ structureId, fromMs: 2, toMs: 1 })).rejects.toThrow('ends before it starts')
    await expect(record.history({ structureId, fromMs: NaN })).rejects.toThrow('milliseconds')
    await expect(record.history({ structureId, event: 'Gala' })).rejects.toThrow(
      'The record has "Summer Fair"',
    )
    await expect(openRecord(scratchDir()).history({ structureId })).rejects.toThrow('There is no record')
  })
})
