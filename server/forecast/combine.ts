import { HOUR_MS } from '../../core/time.ts'
import type { ForecastView } from '../../core/view.ts'
import { REPORT_CURRENT_MS } from './airport.ts'
import { OUTLOOK_HOURS, worst, type Answer, type Period } from './feed.ts'

/** Where services differ, the highest gust stands. Where none speaks, the gust is null. */
export function combine(answers: Answer[], nowMs: number): Omit<ForecastView, 'services'> {
  const warnings = answers
    .flatMap((answer) => answer.warnings ?? [])
    .filter(({ endsAtMs }) => endsAtMs === null || endsAtMs > nowMs)
  const periods: Period[] = [
    ...warnings.flatMap(({ startsAtMs, endsAtMs, gustMph, event }) =>
      gustMph === null
        ? []
        : { fromMs: startsAtMs ?? nowMs, toMs: endsAtMs ?? Infinity, gustMph, source: event },
    ),
    ...answers.flatMap((answer) => answer.periods ?? []),
  ]
  const airport = answers.find((answer) => answer.airport)?.airport ?? null
  const seen = airport && {
    fromMs: airport.atMs,
    toMs: airport.atMs + REPORT_CURRENT_MS,
    gustMph: airport.gustMph,
    source: `${airport.station} airport report`,
  }
  const soon = worst(seen ? [...periods, seen] : periods, nowMs, nowMs + HOUR_MS)
  return {
    hours: Array.from({ length: OUTLOOK_HOURS }, (_, hour) => {
      const fromMs = (Math.floor(nowMs / HOUR_MS) + hour) * HOUR_MS
      const found = worst(periods, Math.max(fromMs, nowMs), fromMs + HOUR_MS)
      return { fromMs, gustMph: found?.gustMph ?? null, source: found?.source ?? null }
    }),
    soon: soon ? { gustMph: soon.gustMph, source: soon.source } : null,
    warnings: warnings.map(({ id, event, headline, endsAtMs, gustMph, topPriority }) => {
      return { id, event, headline, endsAtMs, gustMph, topPriority }
    }),
    airport,
  }
}
