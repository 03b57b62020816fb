import type { SiteInput } from '../core/monitor/site.ts'
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { polar } from '../core/weather/geometry.ts'
import { stormAt } from '../core/weather/storm.ts'
import type { ForecastView, Neighbour, Storm, WeatherWarning } from '../core/weather/view.ts'
import { NO_WARNINGS } from '../core/weather/words.ts'
import { OUTLOOK_HOURS, worst, type Answer, type Period, type Warning } from './feed.ts'
import { neighbourGustMph, REPORT_CURRENT_MS, thunderOf } from './observed.ts'
import type { WeatherSettings } from './settings.ts'

/** Each move of a storm is sent to every dashboard. */
const STORM_STEP_MS = 10 * SECOND_MS

type Picture = Omit<ForecastView, 'services' | 'lightning'> & { expected: Expectation | null }

/** A gust to expect within the hour. `told` is whether its cause has an alert of its own. */
export interface Expectation {
  gustMph: number
  source: string
  reason?: string
  told?: boolean
}

export function forecastInput(expected: Expectation | null): SiteInput {
  const { gustMph = null, reason, told = false } = expected ?? {}
  return { type: 'forecast', gustMph, ...(reason && { basis: { reason, told } }) }
}

function warningView(warning: Warning, nowMs: number): WeatherWarning {
  const { id, event, headline, text, issuer, issuedAtMs, startsAtMs, endsAtMs, gustMph, colour } = warning
  const ahead = warning.topPriority && (startsAtMs ?? 0) >= nowMs + HOUR_MS
  const rank = { topPriority: warning.topPriority && !ahead, ahead }
  return { id, event, headline, text, issuer, issuedAtMs, startsAtMs, endsAtMs, gustMph, colour, ...rank }
}

function stormsOf(warnings: Warning[], nowMs: number): Storm[] {
  const stepMs = Math.floor(nowMs / STORM_STEP_MS) * STORM_STEP_MS
  return warnings
    .flatMap(({ id, event, gustMph, track }) =>
      track ? { id, event, gustMph, ...stormAt(track, stepMs) } : [],
    )
    .sort((a, b) => (a.arrivesAtMs ?? Infinity) - (b.arrivesAtMs ?? Infinity) || a.distanceKm - b.distanceKm)
}

function neighboursOf(answers: Answer[], nowMs: number, ids: string[] = []): Neighbour[] {
  const heard = answers.flatMap((answer) => answer.neighbours ?? [])
  return [...new Set(ids.map((id) => id.toUpperCase()))].map((name) => {
    const found = heard.find(({ station }) => station === name)
    const place = found ? polar(found.at) : { distanceKm: null, bearingDeg: null }
    return { name, ...place, gustMph: neighbourGustMph(found?.gusts ?? [], nowMs) }
  })
}

function notesOf(answers: Answer[], { nws, meteoalarm, canada }: WeatherSettings): string[] {
  if (!nws && !meteoalarm && !canada) return [NO_WARNINGS]
  if (meteoalarm?.area === undefined || !answers.some(({ listedArea }) => listedArea === null)) return []
  return [
    `MeteoAlarm has not yet listed the area “${meteoalarm.area}”. If its name is wrong, no warning will come.`,
  ]
}

/** Where services differ, the highest gust stands. Where none speaks, the gust is null. */
export function combine(
  answers: Answer[],
  nowMs: number,
  settings: WeatherSettings,
  lookouts: Neighbour[] = [],
): Picture {
  const standing = (key: 'warnings' | 'nearby'): Warning[] =>
    answers
      .flatMap((answer) => answer[key] ?? [])
      .filter((each) => !each.cancelled && nowMs < (each.endsAtMs ?? Infinity))
  const warnings = standing('warnings')
  const isKnown = (one: Warning): boolean =>
    warnings.some(({ id, messageId }) => id === one.id || messageId === one.messageId)
  const drawn = [...warnings, ...standing('nearby').filter((each) => !isKnown(each))]
  const storms = stormsOf(drawn, nowMs)
  const airport = answers.find((answer) => answer.airport)?.airport ?? null
  const thunder = thunderOf(answers.find((answer) => answer.report)?.report, nowMs, settings.thunder)
  const neighbours = [...neighboursOf(answers, nowMs, settings.neighbours), ...lookouts]
  const at = (
    atMs: number | null,
    gustMph: number | null,
    reason: string,
    more = {},
  ): (Period & Expectation)[] =>
    atMs === null || gustMph === null
      ? []
      : [{ fromMs: atMs, toMs: Math.max(atMs, nowMs) + 1, gustMph, source: reason, reason, ...more }]
  // Of two that are equal the first speaks, so those that people are told of anyway come first.
  const periods: (Period & Expectation)[] = [
    ...warnings.flatMap(({ startsAtMs, endsAtMs, gustMph, event: source, topPriority: told }) =>
      at(startsAtMs ?? nowMs, gustMph, `the ${source}`, { toMs: endsAtMs ?? Infinity, source, told }),
    ),
    ...storms.flatMap(({ arrivesAtMs, gustMph }) =>
      at(arrivesAtMs, gustMph, 'a storm on its way', { told: true }),
    ),
    ...(thunder ? at(nowMs, thunder.gustMph, `${thunder.sign} at ${thunder.station}`, { told: true }) : []),
    ...answers.flatMap((answer) => answer.periods ?? []),
  ]
  const seen = [
    ...(airport && nowMs - airport.atMs < REPORT_CURRENT_MS
      ? at(nowMs, airport.gustMph, `a gust at ${airport.station}`, {
          source: `${airport.station} airport report`,
        })
      : []),
    ...neighbours.flatMap(({ name, gustMph }) => at(nowMs, gustMph, `a gust at ${name}`)),
  ]
  const expected = worst([...periods, ...seen], nowMs, nowMs + HOUR_MS) ?? null
  return {
    expected,
    timeMs: Math.floor(nowMs / MINUTE_MS) * MINUTE_MS,
    hours: Array.from({ length: OUTLOOK_HOURS }, (_, hour) => {
      const fromMs = (Math.floor(nowMs / HOUR_MS) + hour) * HOUR_MS
      const found = worst(periods, Math.max(fromMs, nowMs), fromMs + HOUR_MS)
      return { fromMs, gustMph: found?.gustMph ?? null, source: found?.source ?? null }
    }),
    soon: expected && { gustMph: expected.gustMph, source: expected.source },
    warnings: warnings.map((warning) => warningView(warning, nowMs)),
    airport,
    thunder,
    neighbours,
    storms,
    areas: drawn.flatMap(({ rings, topPriority }) => rings.map((ring) => ({ ring, severe: topPriority }))),
    notes: notesOf(answers, settings),
  }
}
