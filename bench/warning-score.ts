// Scores early warning minute by minute. docs/outlook.md defines the terms.
import { ODDS, outlookGustMph, updateOutlook, type Outlook, type Tuning } from '../core/outlook.ts'
import { MINUTE_MS } from '../core/time.ts'
import { tenths } from '../core/units.ts'

export const RATINGS_MPH = [30, 35, 40]
const QUIET_MIN = 30
const LEAD_MIN = 5
const MIN_COVERAGE_MIN = 25
const ODDS_MIN = 15
/** The fixed pre-alarms to compare with: the 30-minute peak times 1.00, 1.01 and so on. */
const SCALES = Array.from({ length: 300 }, (_, step) => 1 + step / 100)

export interface Reading {
  atMs: number
  gustMph: number
}

export interface Tally {
  warned: number
  needlessMin: number
}

/** A log, with all that does not depend on the method worked out. Minutes are indexes into those with data. */
export interface Trial {
  readings: Reading[]
  crossings: { fromMs: number; leadUp: number[]; ratingMph: number }[]
  /** For each minute, the highest gust within 30 minutes either side. */
  aroundMph: number[]
  /** For each minute, the highest gust of the last 30. */
  peaksMph: number[]
  preAlarms: Tally[]
}

export interface Score {
  crossings: number
  warnedShare: number | null
  needlessMinutesPerCrossing: number | null
  needlessRatioToBaseline: number | null
}

const minuteOf = (reading: Reading): number => Math.floor(reading.atMs / MINUTE_MS)

function countWarned(crossings: Trial['crossings'], expectedMph: number[], scale = 1): number {
  return crossings.filter(({ leadUp, ratingMph }) =>
    leadUp.every((i) => (expectedMph[i] ?? 0) * scale > ratingMph),
  ).length
}

/** Takes readings in time order. */
export function prepare(readings: Reading[]): Trial {
  const minutes: { at: number; gustMph: number }[] = []
  for (const reading of readings) {
    const last = minutes.at(-1)
    if (last?.at === minuteOf(reading)) last.gustMph = Math.max(last.gustMph, tenths(reading.gustMph))
    else minutes.push({ at: minuteOf(reading), gustMph: tenths(reading.gustMph) })
  }
  const highest = (some: typeof minutes): number => Math.max(...some.map(({ gustMph }) => gustMph))
  const crossings: Trial['crossings'] = []
  const aroundMph: number[] = []
  const peaksMph: number[] = []
  const needlessFrom = SCALES.map(() => 0)
  minutes.forEach(({ at, gustMph }, index) => {
    const before = minutes
      .slice(Math.max(0, index - QUIET_MIN), index)
      .filter((other) => other.at >= at - QUIET_MIN)
    const after = minutes
      .slice(index + 1, index + 1 + QUIET_MIN)
      .filter((other) => other.at <= at + QUIET_MIN)
    const peakMph = Math.max(gustMph, highest(before.filter((other) => other.at > at - QUIET_MIN)))
    const nearMph = Math.max(peakMph, highest(after))
    peaksMph.push(peakMph)
    aroundMph.push(nearMph)
    for (const ratingMph of RATINGS_MPH) {
      if (gustMph > ratingMph && before.length >= MIN_COVERAGE_MIN && highest(before) <= ratingMph) {
        const lead = before.filter((other) => other.at >= at - LEAD_MIN)
        // With no data in the five minutes before, index -1 reads as no warning.
        crossings.push({
          fromMs: at * MINUTE_MS,
          ratingMph,
          leadUp: lead.length > 0 ? lead.map((_, back) => index - 1 - back) : [-1],
        })
      }
      const step = nearMph <= ratingMph ? SCALES.findIndex((scale) => peakMph * scale > ratingMph) : -1
      if (step >= 0) needlessFrom[step] = (needlessFrom[step] ?? 0) + 1
    }
  })
  let needlessMin = 0
  const preAlarms = SCALES.map((scale, step) => ({
    warned: countWarned(crossings, peaksMph, scale),
    needlessMin: (needlessMin += needlessFrom[step] ?? 0),
  }))
  return { readings, crossings, aroundMph, peaksMph, preAlarms }
}

/** The outlook after each reading, to the 0.1 mph that is shown. */
export function expectations(readings: Reading[], tuning: Tuning): number[] {
  let outlook: Outlook | null = null
  return readings.map(({ gustMph, atMs }) => {
    outlook = updateOutlook(outlook, tenths(gustMph), atMs, tuning)
    return tenths(outlookGustMph(outlook))
  })
}

/** Judges an expected gust for each reading. A minute is judged by its last. */
export function judge({ readings, crossings, aroundMph }: Trial, expectedMph: number[]): Tally {
  const minutes = readings.map(minuteOf)
  const byMinute = expectedMph.filter((_, index) => minutes[index] !== minutes[index + 1])
  let needlessMin = 0
  byMinute.forEach((mph, index) => {
    for (const ratingMph of RATINGS_MPH)
      if (mph > ratingMph && (aroundMph[index] ?? 0) <= ratingMph) needlessMin++
  })
  return { warned: countWarned(crossings, byMinute), needlessMin }
}

function total(tallies: (Tally | undefined)[]): Tally {
  const sum = (key: keyof Tally): number => tallies.reduce((sofar, tally) => sofar + (tally?.[key] ?? 0), 0)
  return { warned: sum('warned'), needlessMin: sum('needlessMin') }
}

/** Whole-knot data moves the pre-alarm in jumps, so this reads between the two that bracket `warned`. */
function preAlarmNeedlessMin(trials: Trial[], warned: number): number {
  const curve = SCALES.map((_, step) => total(trials.map((trial) => trial.preAlarms[step])))
  const jumps = curve.filter((tally, step) => tally.warned > (curve[step - 1]?.warned ?? -1))
  const below = jumps.findLast((tally) => tally.warned <= warned) ?? total([])
  const above = jumps.find((tally) => tally.warned > warned)
  if (!above) return below.needlessMin
  const share = (warned - below.warned) / (above.warned - below.warned)
  return below.needlessMin + share * (above.needlessMin - below.needlessMin)
}

/** Pools logs, given one tally for each. */
export function score(trials: Trial[], tallies: (Tally | undefined)[]): Score {
  const crossings = trials.reduce((count, trial) => count + trial.crossings.length, 0)
  const { warned, needlessMin } = total(tallies)
  const ratio = (part: number, whole: number, decimals: number): number | null =>
    whole > 0 ? Number((part / whole).toFixed(decimals)) : null
  return {
    crossings,
    warnedShare: ratio(warned, crossings, 3),
    needlessMinutesPerCrossing: ratio(needlessMin, crossings, 1),
    needlessRatioToBaseline: ratio(needlessMin, preAlarmNeedlessMin(trials, warned), 2),
  }
}

export interface Lead extends Reading {
  ratingMph: number
  /** How long the outlook had been over the rating without a break. */
  leadMs: number
}

/** Each first gust over a rating in 30 minutes, at the log's own rate rather than by the minute. */
export function leads(readings: Reading[], expectedMph: number[]): Lead[] {
  return RATINGS_MPH.flatMap((ratingMph) => {
    let overMs = -Infinity
    let warnedMs: number | null = null
    return readings.flatMap(({ atMs, gustMph }, index) => {
      const broken = atMs - (readings[index - 1]?.atMs ?? atMs) > QUIET_MIN * MINUTE_MS
      warnedMs = (expectedMph[index] ?? 0) > ratingMph ? (broken ? atMs : (warnedMs ?? atMs)) : null
      if (tenths(gustMph) <= ratingMph) return []
      const fresh = atMs - overMs > QUIET_MIN * MINUTE_MS
      overMs = atMs
      return fresh ? [{ atMs, gustMph, ratingMph, leadMs: atMs - (warnedMs ?? atMs) }] : []
    })
  })
}

export interface OddsTally {
  minutes: number
  passed: number
}

/**
 * For each row of the product's odds: the minutes at which the outlook stood there for a rating that no gust had passed
 * for 30 minutes, and how many of them were followed by a crossing within 15.
 */
export function odds({ readings, crossings, peaksMph }: Trial, expectedMph: number[]): OddsTally[] {
  const minutes = readings.map(minuteOf)
  const lasts = minutes.flatMap((minute, index) => (minute === minutes[index + 1] ? [] : index))
  const tallies = ODDS.map(() => ({ minutes: 0, passed: 0 }))
  lasts.forEach((last, index) => {
    for (const ratingMph of RATINGS_MPH) {
      const tally = tallies[ODDS.findIndex(({ ratio }) => (expectedMph[last] ?? 0) >= ratio * ratingMph)]
      if (!tally || (peaksMph[index] ?? 0) > ratingMph) continue
      tally.minutes++
      const passes = crossings.some((crossing) => {
        const aheadMin = crossing.fromMs / MINUTE_MS - (minutes[last] ?? 0)
        return crossing.ratingMph === ratingMph && aheadMin > 0 && aheadMin <= ODDS_MIN
      })
      if (passes) tally.passed++
    }
  })
  return tallies
}
