import { expect, test, vi } from 'vitest'
import { gapsIn, timeTicks, unbrokenRuns } from '../../dashboard/chart/geometry.ts'
import { RecentWind } from '../../dashboard/live/recent-wind.ts'

const seriesAt = (...times: number[]) => ({ bucketMs: 5, points: times.map((atMs) => [atMs, 10]) })
const timesOf = (runs) => runs.map((run) => run.map(([atMs]) => atMs))

test('a missing bucket is a gap, as is missing data at either end', () => {
  const series = seriesAt(20, 25, 35, 40)
  const gaps = gapsIn(series, { fromMs: 0, toMs: 70 }, 5)
  expect(gaps.map(({ fromMs }) => fromMs)).toEqual([0, 30, 45])
  expect(gaps.map(({ toMs }) => toMs)).toEqual([20, 35, 70])
  expect(timesOf(unbrokenRuns(series, gaps))).toEqual([
    [20, 25],
    [35, 40],
  ])
})

test("a slow sensor's readings are joined, until one is long overdue", () => {
  const series = seriesAt(0, 60, 120, 600)
  expect(timesOf(unbrokenRuns(series, gapsIn(series, { fromMs: 0, toMs: 605 }, 180)))).toEqual([
    [0, 60, 120],
    [600],
  ])
})

test('a gap given by the record breaks the line although it starts and ends inside buckets', () => {
  expect(timesOf(unbrokenRuns(seriesAt(0, 5, 30, 35), [{ fromMs: 7, toMs: 33 }]))).toEqual([
    [0, 5],
    [30, 35],
  ])
})

test('ticks fall on round local times, in a half-hour zone and across a change of the clocks', () => {
  const labels = (from, to, zone) =>
    timeTicks({ fromMs: Date.parse(from), toMs: Date.parse(to) }, 4, zone).map(([, text]) => text)
  expect(labels('2026-06-13T10:00Z', '2026-06-13T13:00Z', 'Asia/Kolkata')).toEqual([
    '16:00',
    '17:00',
    '18:00',
  ])
  expect(labels('2026-03-07T17:00Z', '2026-03-08T16:00Z', 'America/Chicago')).toEqual([
    '12:00',
    '18:00',
    '8 Mar',
    '06:00',
  ])
})

test('recent wind keeps the highest gust of each bucket, nothing while data is lost, and 30 minutes at most', () => {
  const recent = new RecentWind(
    () => new Promise(() => {}),
    () => {},
  )
  for (const [atMs, mph] of [
    [0, 10],
    [1000, 31],
    [2000, 12],
    [6000, null],
    [11_000, 8],
  ])
    recent.advance(atMs, mph)
  expect(recent.series.points).toEqual([
    [0, 31],
    [10_000, 8],
  ])
  for (let atMs = 12_000; atMs < 7_200_000; atMs += 1000) recent.advance(atMs, 9)
  expect(recent.series.points).toHaveLength(360)
})

test('recent wind drops what lies ahead when a replay is wound back, and reads the record again', async () => {
  const load = vi.fn(async () => ({ bucketMs: 5000, points: [[595_000, 40]] }))
  const recent = new RecentWind(load, () => {})
  recent.advance(600_000, 20)
  await expect.poll(() => recent.series.points).toEqual([[595_000, 40]])
  recent.advance(100_000, 7)
  expect(recent.series.points).toEqual([[100_000, 7]])
  await expect.poll(() => (recent.advance(100_000, 7), load.mock.calls.length)).toBe(2)
})
