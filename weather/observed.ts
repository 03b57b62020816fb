// What a report from nearby gives reason to expect. Live use, replay and the scoring all run these rules.
import { MINUTE_MS } from '../core/time.ts'
import { THUNDER_MPH } from '../core/weather/choices.ts'
import type { ForecastView } from '../core/weather/view.ts'
import { higher, type Answer } from './feed.ts'
import type { WeatherSettings } from './settings.ts'

/** Airports report hourly, so an older report means that one was missed. */
export const REPORT_CURRENT_MS = 90 * MINUTE_MS
/** About how long a report takes to arrive. */
export const REPORT_DELAY_MS = 5 * MINUTE_MS
export const NEIGHBOUR_PEAK_MS = 30 * MINUTE_MS

/** `TSNO` says that the detector is out of order. */
const THUNDER = /\s[+-]?(VC)?TS(?!NO)([A-Z]{2})*(?=[\s=]|$)/
const CAUTIOUS_SIGNS: [RegExp, string][] = [
  [THUNDER, 'thunder nearby'],
  [/\sLTG/, 'lightning in sight'],
  [/[\s\d/]CB(MAM)?\b/, 'thunderclouds'],
]

/** In words, or null. A trend is a forecast and the remarks tell of the distance, so neither is thunder at the airport. */
export function thunderSign(report: string, cautious: boolean): string | null {
  const [observed = '', remarks = ''] = report.replace(/^.*?\d{6}Z/, '').split(/\sRMK\b/)
  const [present = ''] = observed.split(/\s(?:TEMPO|BECMG|INTER|PROB\d\d)\b/)
  const thunder = THUNDER.exec(present)
  if (thunder) return thunder[1] ? 'thunder nearby' : 'thunder'
  return (cautious && CAUTIOUS_SIGNS.find(([sign]) => sign.test(present + remarks))?.[1]) || null
}

export function thunderOf(
  report: Answer['report'],
  nowMs: number,
  { when = 'thunder', gust: gustMph = THUNDER_MPH }: WeatherSettings['thunder'] = {},
): ForecastView['thunder'] {
  if (!report || when === 'never' || nowMs - report.atMs >= REPORT_CURRENT_MS) return null
  const sign = thunderSign(report.text, when === 'cautious')
  return sign === null ? null : { station: report.station, sign, atMs: report.atMs, gustMph }
}

/** The highest gust in the reports that arrived in the last 30 minutes. Between hourly reports, the latest stands. */
export function neighbourGustMph(gusts: { atMs: number; gustMph: number }[], nowMs: number): number | null {
  const latestMs = Math.max(...gusts.map(({ atMs }) => atMs))
  const counted = gusts.filter(
    ({ atMs }) =>
      nowMs - atMs < (atMs === latestMs ? REPORT_CURRENT_MS : NEIGHBOUR_PEAK_MS + REPORT_DELAY_MS),
  )
  return higher(...counted.map(({ gustMph }) => gustMph))
}
