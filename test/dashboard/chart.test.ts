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

async function recentWind(load) {
  const recent = new RecentWind(load, () => {})
  recent.advance(0, null)
  await expect.poll(() => recent.throughMs).toBe(0)
  return recent
}

test('with no record to read, recent wind keeps the peak of each live bucket, for 30 minutes', async () => {
  const recent = await recentWind(() => Promise.reject(new Error('The record is closed.')))
  ;[10, 31, 12, 9, 9, null, null, null, null, null, 8].forEach((mph, second) =>
    recent.advance(second * 1000, mph),
  )
  expect(recent.series.points).toEqual([
    [0, 31],
    [10_000, 8],
  ])
  for (let atMs = 11_000; atMs < 12 * 3_600_000; atMs += 250) recent.advance(atMs, 9)
  expect(recent.series.points).toHaveLength(360)
})

test.for([600_000, -600_000])(
  'after a leap of %s ms, recent wind waits for the record and draws no false gap',
  async (atMs) => {
    const load = vi.fn(async () => ({ bucketMs: 5000, points: [[0, 20]] }))
    const recent = await recentWind(load)
    load.mockResolvedValue({ bucketMs: 5000, points: [[atMs - 5000, 40]] })
    recent.advance(atMs, 7)
    expect([recent.throughMs, recent.series.points]).toEqual([0, [[0, 20]]])
    await expect
      .poll(() => (recent.advance(atMs, 7), recent.series.points))
      .toEqual([
        [atMs - 5000, 40],
        [atMs, 7],
      ])
  },
)
