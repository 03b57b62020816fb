import { css, html, type TemplateResult } from 'lit'
import type { Locale } from '../../../core/display.ts'
import type { ForecastView } from '../../../core/weather/view.ts'
import {
  arrivalText,
  compassText,
  distanceText,
  NO_WARNINGS,
  spanText,
  strikeText,
} from '../../../core/weather/words.ts'

/** Whether there is anything to draw around the site. */
export function hasPlan({ storms, areas, neighbours, lightning }: ForecastView): boolean {
  return (
    storms.length + areas.length > 0 ||
    !!lightning?.latest ||
    neighbours.some(({ bearingDeg }) => bearingDeg !== null)
  )
}

/** In the forecast's place, where the weather is off. It is small, since it is there all day. */
export const noWeather = (): TemplateResult => html`<p class="no-weather muted">${NO_WARNINGS}</p>`
export const noWeatherStyle = css`
  .no-weather {
    padding: 0.15rem 0.5rem 0;
    font: 600 0.9rem / 1.15 var(--display);
  }
`

/** It opens apart, so that the tablet stays on the wind. */
export function credit({ credit, link }: ForecastView['services'][number]): unknown {
  return link ? html`<a href=${link} target="_blank" rel="noreferrer">${credit}</a>` : credit
}

/** Storms, lightning and thunder nearby. */
export function stormNews({ storms, lightning, thunder, timeMs }: ForecastView, locale: Locale): string[] {
  const { units, timeZone } = locale
  return [
    ...storms
      .slice(0, 1)
      .map(
        (storm) =>
          `Storm ${distanceText(storm.distanceKm, units)} ${compassText(storm.bearingDeg)}: ${arrivalText(storm, timeMs, timeZone)}.`,
      ),
    ...(lightning?.latest ? [`Lightning ${strikeText(lightning.latest, locale)}.`] : []),
    ...(thunder ? [`${thunder.station} reports ${thunder.sign}.`] : []),
  ]
}

/** What is worth a line, the most pressing first. A severe warning that is in force has the banner. */
export function newsOf(forecast: ForecastView, locale: Locale): string[] {
  const { warnings, notes, timeMs } = forecast
  const lesser = warnings
    .filter(({ topPriority }) => !topPriority)
    .map((warning) => `${warning.event} ${spanText(warning, timeMs, locale.timeZone)}.`)
  return [...stormNews(forecast, locale), ...lesser, ...notes]
}
