import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { InputError } from '../../../core/errors.ts'
import { storePath } from '../../../record/store/database.ts'
import { memoryShelf } from '../../../core/shelf.ts'
import { Streams } from '../../../record/store/streams.ts'
import { scratchFile } from '../../support/scratch.ts'
import { opened, query, reading, T0 } from './support.ts'

describe.each([
  ['in memory', memoryShelf],
  ['in the store', () => opened().store],
])('a shelf %s', (_, make) => {
  it('puts, lists by prefix and removes', () => {
    const shelf = make()
    shelf.put('a/1', { n: 1 })
    shelf.put('a/2', null)
    shelf.put('b', 3)
    shelf.put('a/1', undefined)
    expect([...shelf.list('a/')]).toEqual([['a/2', null]])
    expect([shelf.get('a/1'), shelf.get('b')]).toEqual([undefined, 3])
  })
})

describe('the store', () => {
  it('resumes documents and readings after a restart', () => {
    const { store, dir } = opened()
    store.put('stage', { name: 'lower' })
    store.put('gone', 1)
    store.addReading(reading(0, 10))
    store.flush()
    store.put('gone', undefined)
    store.addReading(reading(250.4, 31.237, { speedMph: 29.991, directionDeg: 270.6, late: true }))
    store.close()

    const again = opened(dir).store
    again.addReading(reading(500, 0))
    again.flush()
    expect([...again.list('')]).toEqual([['stage', { name: 'lower' }]])
    expect(again.lastReadingId).toBe(3)
    expect([...again.readingsAfter(1)]).toEqual([
      { id: 2, ...reading(250, 31.24, { speedMph: 29.99, directionDeg: 271, late: true }) },
      { id: 3, ...reading(500, 0) },
    ])
    expect(again.problem).toBeNull()
  })

  it('never rounds a gust across a limit of the plan', () => {
    const { store } = opened()
    for (const mph of [30.046, 30.051]) store.addReading(reading(0, mph))
    store.flush()
    expect([...store.readingsAfter(0)].map((each) => each.gustMph)).toEqual([30.04, 30.05])
  })

  it('keeps each numbered reading once, across a restart, and gives receipts only for what is on disk', () => {
    const { store, dir } = opened()
    const add = (to, seq, sensorId = 'tower') =>
      to.addReading(reading(seq, 5, { sensorId }), { stream: 's', seq })
    expect([0, 1, 1, 5].map((seq) => add(store, seq))).toEqual([true, true, false, true])
    expect(store.takeReceipts()).toEqual([])
    store.flush()
    const ranges = [
      [0, 1],
      [5, 5],
    ]
    expect(store.takeReceipts()).toEqual([{ sensorId: 'tower', stream: 's', ranges }])
    expect(store.takeReceipts()).toEqual([])
    store.close()

    const again = opened(dir).store
    expect(add(again, 5)).toBe(false)
    expect(again.takeReceipts()).toEqual([{ sensorId: 'tower', stream: 's', ranges }])
    expect(add(again, 5, 'roof')).toBe(true)
  })

  it('lists at most the latest 100 ranges', () => {
    const { store } = opened()
    for (let seq = 0; seq < 300; seq += 2) store.addReading(reading(seq, 5), { stream: 's', seq })
    store.flush()
    const [{ ranges }] = store.takeReceipts()
    expect([ranges.length, ranges[0], ranges.at(-1)]).toEqual([100, [100, 100], [298, 298]])
  })

  it('tells new from seen as a set would, in any order', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(40), { minLength: 1, maxLength: 80 }), (seqs) => {
        const streams = new Streams()
        const fresh = seqs.filter((seq) => streams.offer('tower', 's', seq, true))
        streams.takeChanges()
        streams.committed()
        const listed = streams
          .takeReceipts()[0]
          .ranges.flatMap(([from, to]) => Array.from({ length: to - from + 1 }, (_, i) => from + i))
        expect(fresh).toEqual([...new Set(seqs)])
        expect(listed).toEqual(fresh.toSorted((a, b) => a - b))
      }),
    )
  })

  it('refills the chart from sealed, unsealed and late readings', () => {
    const { store } = opened()
    for (const each of [reading(0, 50), reading(6000, 11), reading(61_000, 12), reading(7000, 19)])
      store.addReading(each)
    store.addReading(reading(6000, 40, { sensorId: 'roof' }))
    store.flush()
    store.addReading(reading(66_000, 13))
    store.flush()
    expect(store.recent('tower', T0 + 5000, 5000).points).toEqual([
      [T0 + 5000, 19],
      [T0 + 60_000, 12],
      [T0 + 65_000, 13],
    ])
  })

  it('seals readings soon after they stop coming', () => {
    const { store, dir, clock } = opened()
    store.addReading(reading(0, 5))
    store.flush()
    clock.advance(65_000)
    store.flush()
    expect(query(dir, "SELECT type, body ->> 'lastId' AS id FROM journal")).toEqual([{ type: 'seal', id: 1 }])
  })

  it('leaves the whole record in one file as soon as it is closed', () => {
    const { store, dir } = opened()
    store.addReading(reading(0, 5))
    store.recent('tower', T0, 5000)
    store.close()
    expect(readdirSync(dir).sort()).toEqual(['hwap.db', 'hwap.lock', 'hwap.spare'])
  })

  it('refuses a second server on the folder until the first has gone', () => {
    const { store, dir } = opened()
    expect(() => opened(dir)).toThrow(/Another hwap server is using/)
    store.close()
    expect(opened(dir).store.problem).toBeNull()
  })

  it('refuses a store from a newer release, and leaves it as it was', () => {
    const { store, dir } = opened()
    store.close()
    query(dir, 'PRAGMA user_version = 99')
    const before = readFileSync(storePath(dir))
    expect(() => opened(dir)).toThrow(/newer release of hwap \(format 99/)
    expect(readFileSync(storePath(dir)).equals(before)).toBe(true)
  })

  it('refuses a file as the data folder', () => {
    expect(() => opened(scratchFile('site.yaml', ''))).toThrow(InputError)
  })
})
