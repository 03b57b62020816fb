import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { BaudSearch } from '../../device/baud-search.ts'
import { Feed } from '../../device/feed.ts'
import { createDecoder } from '../../device/protocols/index.ts'
import { Throttle } from '../../device/throttle.ts'
import { createWind } from '../../sim/wind.ts'
import { lacks, recorded } from '../support/needs.ts'
import { mph } from './frames.ts'

const sample = (speedMph: number, more = {}) => ({ source: 'a', speedMph, ...more })

/** Each arrival is a time and what came then. */
function readings(arrivals, feed = new Feed(0)) {
  return arrivals.flatMap(([atMs, ...decoded]) => feed.take(decoded, atMs))
}
const every = (ms: number, count: number, ...decoded) =>
  Array.from({ length: count }, (_, i) => [i * ms, ...decoded])
const peakOf = (all) => Math.max(...all.map(({ gustMph }) => gustMph))

test.each([
  [250, {}, 'gust', 20],
  [3000, {}, 'gust', 20],
  [1000, { gustMph: 24, missesGusts: true }, 'mean', 24],
  [16_000, {}, 'spot', 20],
  [16_000, { averaged: true }, 'mean', 20],
  [16_000, { averaged: true, gustMph: 31 }, 'peak', 31],
  [16_000, { averaged: true, gustMph: 0 }, 'peak', 20],
])('a sample each %d ms with %j is a %s', (intervalMs, more, basis, gustMph) => {
  const all = readings(every(intervalMs, 4, sample(20, more)))
  expect(all[1].intervalMs).toBe(intervalMs > 3000 ? intervalMs : undefined)
  expect(all[3]).toMatchObject({ intervalMs, basis, gustMph })
})

test('one high sample counts by its share of 3 seconds, and is not sent beside the gust', () => {
  const last = readings([...every(250, 20, sample(10)), [5000, sample(46)]]).at(-1)
  expect([last.gustMph, last.speedMph]).toEqual([13, undefined])
})

test('a dropout does not lengthen the interval', () => {
  expect(
    readings([0, 1000, 2000, 60_000, 61_000, 200_000].map((ms) => [ms, sample(9)])).at(-1).intervalMs,
  ).toBe(1000)
})

test('a mean and a gust sent as two messages are one report', () => {
  const pair = (ms: number) => [
    [ms, sample(31, { gustMph: 31 })],
    [ms + 40, sample(20, { averaged: true })],
  ]
  expect(readings([0, 16_000, 32_000, 48_000].flatMap(pair)).at(-1)).toMatchObject({
    gustMph: 31,
    intervalMs: 16_000,
  })
})

test("a minute's summary does not water down the next rapid sample", () => {
  const summary = [11_500, sample(8, { gustMph: 12, averaged: true })]
  expect(readings([...every(3000, 4, sample(10)), summary, [12_000, sample(40)]]).at(-1).gustMph).toBe(40)
})

test('a gust inside a stall is found when the samples arrive together', () => {
  const stalled = Array.from({ length: 40 }, (_, i) => sample(i >= 14 && i < 26 ? 45 : 10))
  expect(peakOf(readings([...every(250, 9, sample(10)), [12_000, ...stalled]]))).toBeCloseTo(45, 6)
})

test('a gust front passes untouched', () => {
  const front = [6, 6, 6, 11, 16, 21, 26, 26, 26].map((mps, i) => [i * 1000, sample(mph(mps))])
  expect(readings(front).at(-1).gustMph).toBeCloseTo(mph(26), 6)
})

test('of two sensors on a wire the higher governs, until it falls silent', () => {
  const both = every(1000, 5, sample(40, { source: 'b' }), sample(10))
  const all = readings([...both, [9000, sample(10)]])
  expect(all.map(({ gustMph }) => gustMph)).toEqual([...Array(10).fill(40), 10])
})

test('a sensor that dies is named, and another on its wire does not keep the feed alive', () => {
  const feed = new Feed(0)
  readings(every(1000, 5, sample(40, { source: 'cups' }), sample(1)), feed)
  expect(feed.problem(4000, 'Silent.')).toMatch(/Several senders.*cups.*--pick/)
  expect(readings([[3_600_000, sample(1)]], feed)).toMatchObject([{ late: true }])
  expect(feed.problem(3_600_000, 'Silent.')).toMatch(/cups has stopped/)
})

test("a neighbour's sensor never stands in for ours, and ours is current again when it returns", () => {
  const feed = new Feed(0)
  const calm = sample(2, { source: 'next-door' })
  expect(
    readings(
      [
        [0, sample(40)],
        [90_000, calm],
      ],
      feed,
    ).map(({ late }) => late),
  ).toEqual([undefined, true])
  expect(feed.problem(90_000, 'silent')).toMatch(/a has stopped.*--pick/)
  expect(readings([[91_000, sample(41)]], feed).map(({ gustMph, late }) => [gustMph, late])).toEqual([
    [41, undefined],
  ])
})

test('a crowd of strays cannot push out the sender that stopped', () => {
  const strays = Array.from({ length: 100 }, (_, i) => [60_000 + i, sample(0, { source: `stray-${i}` })])
  const all = readings([...every(1000, 3, sample(40)), ...strays])
  expect(all.slice(3).map(({ late }) => late)).toEqual(Array(100).fill(true))
})

test('a station that reports each 18 s is given time from its first report, and a fast sensor is not', () => {
  const declared = (ms, more) => readings(every(ms, 3, sample(9, more))).map(({ intervalMs }) => intervalMs)
  expect(declared(18_000, { averaged: true })).toEqual([20_000, 18_000, 18_000])
  expect(declared(1000, {})).toEqual([undefined, undefined, 1000])
})

test('a fault is the problem once readings stop, and not for one bad frame', () => {
  const feed = new Feed(0)
  expect(
    readings(
      [
        [0, sample(9)],
        [1000, { source: 'a', fault: 'Iced.' }],
      ],
      feed,
    ),
  ).toHaveLength(1)
  expect([1500, 4500, 99_000].map((ms) => feed.problem(ms, 'Silent.'))).toEqual([null, 'Iced.', 'Silent.'])
})

test.skipIf(lacks('recordings')).each([
  ['SUS', 13.48],
  ['PUS', 12.667],
])('the ship’s sensor %s peaks at %d m/s', (pick, mps) => {
  const decoded = createDecoder({ pick }).push(readFileSync(recorded('captures', 'gill-nbp1406-mwx1.log')))
  const arrivals = decoded.map((one) => [Date.parse(one.prefix.split(' ')[0]), one])
  expect(peakOf(readings(arrivals))).toBeCloseTo(mph(mps), 1)
})

test('32 readings a second go out as four, with the peak among them', () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const sent = []
  const throttle = new Throttle(({ gustMph }) => sent.push(gustMph))
  for (let i = 0; i < 64; i++) {
    throttle.add([{ gustMph: i === 19 ? 44 : i === 62 ? 33 : 10 }])
    vi.advanceTimersByTime(31)
  }
  throttle.stop()
  expect(sent).toEqual([10, 10, 10, 44, 10, 10, 10, 10, 33])
  expect(vi.getTimerCount()).toBe(0)
})

test("a slow sensor's baud rate is kept, though each frame starts out looking like noise", () => {
  const search = new BaudSearch(undefined, [9600], false)
  for (let ms = 0; ms < 600_000; ms += 60_000) {
    search.heard(ms, false)
    expect(search.advance(ms + 20)).toBe(false)
    search.heard(ms + 50, true)
    search.heard(ms + 51, false)
    expect(search.advance(ms + 30_000)).toBe(false)
  }
})

const blowing = (speedMph: number, everyMs: number, seed: number, forMs = 60_000) => {
  const wind = createWind({ scenario: 'steady', speedMph, seed, turbulence: speedMph === 40 ? 0 : 0.3 })
  return every(everyMs, forMs / everyMs).map(([ms]) => [ms + 70 * seed, sample(wind(ms).speedMph)])
}

test.each([
  [1000, 1000],
  [250, 1000],
  [1000, 250],
])('two sensors under one name, each %d and %d ms, are not averaged', (highMs, lowMs) => {
  const feed = new Feed(0)
  const both = [...blowing(40, highMs, 1), ...blowing(12, lowMs, 2)].sort(([a], [b]) => a - b)
  const settled = readings(both, feed).filter(({ monoMs }) => monoMs > 12_000)
  expect(new Set(settled.map(({ gustMph }) => gustMph))).toEqual(new Set([40]))
  expect(feed.problem(60_000, 'Silent.')).toMatch(/two sensors shared one name/)
})

test.each([3000, 5000])('nor are two slower ones, each %d ms', (everyMs) => {
  const feed = new Feed(0)
  const both = every(everyMs / 2, 30).map(([ms], i) => [ms, sample(i % 2 ? 40 : 12)])
  expect(
    readings(both, feed)
      .slice(-4)
      .map(({ gustMph }) => gustMph),
  ).toEqual([40, 40, 40, 40])
  expect(feed.problem(both.at(-1)[0], 'Silent.')).toMatch(/two sensors shared one name/)
})

test.each([250, 1000, 3000])('one sensor in rough wind, each %d ms, is not taken for two', (everyMs) => {
  const feed = new Feed(0)
  readings(blowing(25, everyMs, 1, 600_000), feed)
  expect(feed.problem(600_000, 'Silent.')).toBeNull()
})

test.each([
  [{ source: 'ours', fault: 'Iced.' }, true],
  [sample(30, { source: 'ours', late: true, warning: 'Old.' }), true],
  [{ source: 'display', fault: 'Void.', rank: 7 }, undefined],
])('beside a sender that has only ever given %j, a calm is late: %s', (ours, late) => {
  const feed = new Feed(0)
  expect(readings(every(1000, 3, ours, sample(2)), feed).at(-1)).toMatchObject({ gustMph: 2 })
  expect(readings([[3000, sample(2)]], feed)[0].late).toBe(late)
  expect(readings([[4000, sample(30, { source: 'ours' }), sample(2)]], feed).at(-1).late).toBeUndefined()
})
