import fc from 'fast-check'
import { expect, test } from 'vitest'
import { around, peakOf } from '../../../dashboard/pages/history/range.ts'

const HOUR = { fromMs: 0, toMs: 3_600_000 }

test('centres a span on a time, and slides it inside the whole at either end', () => {
  expect(around(600_000, 60_000, HOUR)).toEqual({ fromMs: 570_000, toMs: 630_000 })
  expect(around(1000, 60_000, HOUR)).toEqual({ fromMs: 0, toMs: 60_000 })
  expect(around(9e9, 60_000, HOUR)).toEqual({ fromMs: 3_540_000, toMs: 3_600_000 })
})

test('zooms in as far as ten seconds, and out as far as the whole', () => {
  expect(around(600_000, 1, HOUR)).toEqual({ fromMs: 595_000, toMs: 605_000 })
  expect(around(600_000, 3_600_000, HOUR)).toBeNull()
})

test('always keeps the time asked for in view, in whole milliseconds', () => {
  const within = fc.double({ min: 0, max: HOUR.toMs, noNaN: true })
  fc.assert(
    fc.property(within, within, (atMs, spanMs) => {
      const { fromMs, toMs } = around(atMs, spanMs, HOUR) ?? HOUR
      expect([0, fromMs, atMs, toMs, HOUR.toMs].every((ms, i, all) => i === 0 || all[i - 1] <= ms)).toBe(true)
      expect([fromMs % 1, toMs % 1]).toEqual([0, 0])
    }),
  )
})

test('takes the first of equal peaks, and has none without data', () => {
  const points = [12, 31.5, 8, 31.5].map((mph, i) => [i, mph])
  expect(peakOf({ bucketMs: 1, points })).toEqual([1, 31.5])
  expect(peakOf({ bucketMs: 1, points: [] })).toBeUndefined()
})
