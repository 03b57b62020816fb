// The weather in words, the same on a tablet as in a message.
import { clockText, durationText, localText, type DisplayUnits, type Locale } from '../display.ts'
import { MINUTE_MS } from '../time.ts'
import { fromMph, round } from '../units.ts'
import { KM_PER_MILE } from './geometry.ts'
import type { ForecastView, Lightning, Storm, WeatherWarning } from './view.ts'

export const OUTFLOW = 'Its outflow can run well ahead of it'
export const NO_WARNINGS = 'This site has no source of official warnings.'
const POINTS = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west']

/** Miles go with feet, and kilometres with metres. */
export function distanceUnit({ length }: DisplayUnits): { name: string; km: number } {
  return length === 'ft' ? { name: 'mi', km: KM_PER_MILE } : { name: 'km', km: 1 }
}

export function distanceText(km: number, units: DisplayUnits): string {
  const unit = distanceUnit(units)
  return `${round(km / unit.km, km < 3 * unit.km ? 1 : 0)} ${unit.name}`
}

export function ageText(ageMin: number | null): string {
  if (ageMin === null) return 'no answer yet'
  if (ageMin === 0) return 'just now'
  return `${ageMin === 1 ? '1 min' : durationText(ageMin * MINUTE_MS)} old`
}

export function compassText(bearingDeg: number): string {
  return POINTS[Math.round(bearingDeg / 45) % 8] ?? ''
}

/** Weather from afar is not known to a tenth. */
export function roughSpeedText(mph: number, { speed }: DisplayUnits): string {
  return `${Math.round(fromMph(mph, speed))} ${speed}`
}

/** `14:05` today, and `Tue 14 Jun 14:05` on any other day. */
export function momentText(atMs: number, nowMs: number, timeZone: string): string {
  const [day, today] = [atMs, nowMs].map((ms) => localText(ms, timeZone).slice(0, 10))
  const [weekday, date, month] = new Date(`${day}T00:00Z`).toUTCString().split(/,? 0?/)
  return `${day === today ? '' : `${weekday} ${date} ${month} `}${clockText(atMs, timeZone)}`
}

export function spanText({ startsAtMs, endsAtMs }: WeatherWarning, nowMs: number, timeZone: string): string {
  const from = startsAtMs && startsAtMs > nowMs ? `from ${momentText(startsAtMs, nowMs, timeZone)} ` : ''
  return `${from}until ${endsAtMs === null ? 'further notice' : momentText(endsAtMs, nowMs, timeZone)}`
}

export function arrivalText({ arrivesAtMs }: Storm, nowMs: number, timeZone: string): string {
  if (arrivesAtMs === null) return 'not due here within the hour'
  return `could be here ${arrivesAtMs <= nowMs ? 'at any moment' : `as early as ${clockText(arrivesAtMs, timeZone)}`}`
}

export function stormText(storm: Storm, nowMs: number, { units, timeZone }: Locale): string {
  return [
    `${distanceText(storm.distanceKm, units)} to the ${compassText(storm.bearingDeg)}`,
    `moving ${compassText(storm.towardDeg)} at ${roughSpeedText(storm.speedMph, units)}`,
    ...(storm.gustMph === null ? [] : [`gusts to ${roughSpeedText(storm.gustMph, units)}`]),
    arrivalText(storm, nowMs, timeZone),
  ].join(', ')
}

export function thunderText(
  thunder: NonNullable<ForecastView['thunder']>,
  { units, timeZone }: Locale,
): string {
  const { station, sign, atMs, gustMph } = thunder
  return `${station} reported ${sign} at ${clockText(atMs, timeZone)}, so expect gusts of ${roughSpeedText(gustMph, units)} or more`
}

export function strikeText(strike: NonNullable<Lightning['nearest']>, { units, timeZone }: Locale): string {
  return `${distanceText(strike.distanceKm, units)} away at ${clockText(strike.atMs, timeZone)}`
}
