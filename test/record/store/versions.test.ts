import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { openRecord } from '../../../record/reports/index.ts'
import { scratchDir } from '../../support/scratch.ts'
import { wordsOf } from '../reports/support.ts'
import { opened, query, reading } from './support.ts'

it('opens a format 1 store whole, and goes on with it', async () => {
  const dir = scratchDir()
  query(dir, readFileSync(join(import.meta.dirname, 'version-1.sql'), 'utf8'))
  const { store, clock } = opened(dir)
  expect([store.problem, store.get('example')]).toEqual([null, { stage: 'lower' }])
  expect([...store.readingsAfter(0)].map(({ gustMph }) => gustMph)).toEqual([12, 18, 35, 28, 22, 20])
  expect([5, 6].map((seq) => store.addReading(reading(62_000, 9), { stream: 'a', seq }))).toEqual([
    false,
    true,
  ])
  clock.advance(62_000)
  store.close()

  const record = openRecord(dir, clock)
  expect(await record.verify()).toMatchObject({ fault: null, readings: 7 })
  expect(wordsOf(await record.report())).toMatch(
    /Summer Fair.*Peak gust 35\.0 mph.*safety 1\.29.*after 3 s at 25 ft/,
  )
})
