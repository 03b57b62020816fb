// What neighbours add to the outlook, on a network of stations. See docs/outlook.md.
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { parse } from 'csv-parse/sync'
import { TUNING } from '../core/outlook.ts'
import { HOUR_MS, MINUTE_MS } from '../core/time.ts'
import { offsetOf } from '../core/weather/geometry.ts'
import { neighbourGustMph, REPORT_CURRENT_MS } from '../weather/observed.ts'
import { expectations, RATINGS_MPH, type Reading } from './warning-score.ts'

const QUIET_MS = 30 * MINUTE_MS
const ABRUPT_SHARE = 0.7

interface Station {
  latitude: number
  longitude: number
  stepMin: number
  readings: Reading[]
}

function table(path: string): Record<string, string>[] {
  const file = readFileSync(path)
  return parse(path.endsWith('.gz') ? gunzipSync(file) : file, { columns: true })
}

function load(stationsPath: string, readingsPath: string): Station[] {
  const stations = new Map<unknown, Station>()
  for (const { station, latitude, longitude, step_min: step } of table(stationsPath))
    stations.set(station, {
      latitude: Number(latitude),
      longitude: Number(longitude),
      stepMin: Number(step),
      readings: [],
    })
  for (const { station, time = '', gust_mph: gust } of table(readingsPath))
    if (gust) stations.get(station)?.readings.push({ atMs: Date.parse(time), gustMph: Number(gust) })
  return [...stations.values()].filter(({ readings }) => readings.length > 0)
}

/** Each hour's peak, at its end, as an airport with no special reports would give it. */
function hourly(readings: Reading[]): Reading[] {
  const peaks = new Map<number, number>()
  for (const { atMs, gustMph } of readings) {
    const endMs = Math.ceil(atMs / HOUR_MS) * HOUR_MS
    peaks.set(endMs, Math.max(peaks.get(endMs) ?? 0, gustMph))
  }
  return [...peaks].map(([atMs, gustMph]) => ({ atMs, gustMph }))
}

/** What one neighbour gives reason to expect, at each of the site's readings. */
function heard(site: Reading[], reports: Reading[], delayMs: number): number[] {
  let [first, next] = [0, 0]
  return site.map(({ atMs }) => {
    while ((reports[next]?.atMs ?? Infinity) + delayMs <= atMs) next++
    while ((reports[first]?.atMs ?? Infinity) + REPORT_CURRENT_MS <= atMs) first++
    return neighbourGustMph(reports.slice(first, next), atMs) ?? 0
  })
}

function score(
  stations: Station[],
  name: string,
  reachKm: number,
  delayMin: number,
  report = (all: Reading[]) => all,
): string {
  const sum = { crossings: 0, warned: 0, abrupt: 0, abruptWarned: 0, needlessMin: 0 }
  for (const site of stations) {
    const { readings, stepMin } = site
    const near = stations.filter(
      (other) => other !== site && Math.hypot(...offsetOf(site, other.latitude, other.longitude)) <= reachKm,
    )
    const series = near.map((other) => heard(readings, report(other.readings), delayMin * MINUTE_MS))
    const expected = expectations(readings, TUNING).map((own, i) =>
      Math.max(own, ...series.map((each) => each[i] ?? 0)),
    )
    readings.forEach(({ atMs, gustMph }, i) => {
      const before = readings.slice(Math.max(0, i - 30), i).filter((other) => atMs - other.atMs <= QUIET_MS)
      const after = readings.slice(i, i + 31).filter((other) => other.atMs - atMs <= QUIET_MS)
      const [beforeMph = 0, afterMph = 0] = [before, after].map((some) =>
        Math.max(...some.map((each) => each.gustMph)),
      )
      const minutes = Math.min(stepMin, (atMs - (readings[i - 1]?.atMs ?? 0)) / MINUTE_MS)
      for (const ratingMph of RATINGS_MPH) {
        const isOn = (back: number): boolean => (expected[i - back] ?? 0) > ratingMph
        if (isOn(0) && Math.max(beforeMph, afterMph) <= ratingMph) sum.needlessMin += minutes
        if (gustMph <= ratingMph || beforeMph > ratingMph || before.length * stepMin < 25) continue
        // The 30 minutes up to the time by which a warning had to be on.
        const leadUp = readings.slice(0, i - 1).slice(-30 / stepMin)
        const [warned, abrupt] = [
          isOn(1) && isOn(2),
          leadUp.every((each) => each.gustMph < ABRUPT_SHARE * ratingMph),
        ]
        sum.crossings++
        sum.warned += Number(warned)
        sum.abrupt += Number(abrupt)
        sum.abruptWarned += Number(abrupt && warned)
      }
    })
  }
  const { crossings, warned, abrupt, abruptWarned, needlessMin } = sum
  const cells = [
    crossings,
    `${((100 * warned) / crossings).toFixed(1)}%`,
    `${abruptWarned} of ${abrupt}`,
    (needlessMin / crossings).toFixed(0),
  ]
  return `| ${[name, ...cells].join(' | ')} |`
}

const [stationsPath, readingsPath] = process.argv.slice(2)
if (!stationsPath || !readingsPath) {
  console.error('Give two tables: station,latitude,longitude,step_min and time,station,gust_mph.')
  process.exit(2)
}
const stations = load(stationsPath, readingsPath)
console.log('| Neighbours | Crossings | Warned | Abrupt ones warned | Needless minutes a crossing |')
console.log(score(stations, 'None', -1, 0))
console.log(score(stations, 'Within 60 km, 5 minutes late', 60, 5))
console.log(score(stations, 'Within 60 km, hourly peaks, 10 minutes late', 60, 10, hourly))
console.log(score(stations, 'Within 30 km, 5 minutes late', 30, 5))
