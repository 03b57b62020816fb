import { localText } from '../../core/display.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import type { WindSeries } from '../../core/view.ts'

export interface TimeRange {
  fromMs: number
  toMs: number
}

type Points = WindSeries['points']

/** The stretches between points that lie more than `joinMs` apart, and before and after them all. */
export function gapsIn({ points, bucketMs }: WindSeries, range: TimeRange, joinMs: number): TimeRange[] {
  const gaps: TimeRange[] = []
  let fromMs = range.fromMs
  let lastMs = range.fromMs
  for (const [atMs] of points) {
    if (atMs - lastMs > joinMs) gaps.push({ fromMs, toMs: atMs })
    fromMs = atMs + bucketMs
    lastMs = atMs
  }
  if (range.toMs - fromMs > joinMs) gaps.push({ fromMs, toMs: range.toMs })
  return gaps
}

/** Splits the points wherever a gap lies between two, so that no line is drawn across one. */
export function unbrokenRuns({ points, bucketMs }: WindSeries, gaps: TimeRange[]): Points[] {
  const runs: Points[] = []
  let next = 0
  let lastMs = -Infinity
  for (const point of points) {
    let broken = runs.length === 0
    // A gap inside one bucket is too narrow to draw, and has data on both sides of it in that bucket.
    for (let gap = gaps[next]; gap && gap.toMs < point[0] + bucketMs; gap = gaps[++next])
      broken ||= gap.toMs >= point[0] && gap.fromMs < point[0] && gap.toMs > lastMs
    if (broken) runs.push([])
    runs.at(-1)?.push(point)
    lastMs = point[0]
  }
  return runs
}

const TICKS_MS = [
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND_MS),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE_MS),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR_MS),
  ...[1, 2, 7, 14, 28, 91].map((count) => count * DAY_MS),
]

function zoneOffsetMs(atMs: number, timeZone: string): number {
  return Date.parse(`${localText(atMs, timeZone).replace(' ', 'T')}Z`) - Math.floor(atMs / 1000) * 1000
}

/** At most `most` round local times, each with its label; midnight is labelled with the date. */
export function timeTicks({ fromMs, toMs }: TimeRange, most: number, timeZone: string): [number, string][] {
  const stepMs = TICKS_MS.find((ms) => (toMs - fromMs) / ms <= most) ?? 364 * DAY_MS
  const offsetMs = zoneOffsetMs(fromMs, timeZone)
  const ticks: [number, string][] = []
  for (let localMs = Math.ceil((fromMs + offsetMs) / stepMs) * stepMs; ; localMs += stepMs) {
    const atMs = localMs - (stepMs > HOUR_MS ? zoneOffsetMs(localMs - offsetMs, timeZone) : offsetMs)
    if (!(atMs <= toMs)) return ticks
    const time = localText(atMs, timeZone).slice(11, stepMs < MINUTE_MS ? 19 : 16)
    const isDate = stepMs >= DAY_MS || (stepMs >= HOUR_MS && time === '00:00')
    const date = (): string =>
      new Date(atMs).toLocaleDateString('en-GB', { timeZone, day: 'numeric', month: 'short' })
    ticks.push([atMs, isDate ? date() : time])
  }
}
