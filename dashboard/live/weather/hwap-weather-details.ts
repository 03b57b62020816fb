import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { clockText, gustText } from '../../../core/display.ts'
import type { ForecastView, Lightning, Neighbour, WeatherWarning } from '../../../core/weather/view.ts'
import {
  ageText,
  compassText,
  distanceText,
  momentText,
  OUTFLOW,
  spanText,
  stormText,
  strikeText,
  thunderText,
} from '../../../core/weather/words.ts'
import { shared } from '../../styles.ts'
import { StructurePart } from '../watched.ts'
import { credit, hasPlan } from './parts.ts'
import './hwap-plan-view.ts'

const entry = (heading: string, ...lines: unknown[]): TemplateResult =>
  html`<div>
    <h3>${heading}</h3>
    ${lines.map((line) => (line ? html`<p>${line}</p>` : nothing))}
  </div>`

/** All that is known of the weather beyond the site: the plan view, the same in words, and who says so. */
@customElement('hwap-weather-details')
export class WeatherDetails extends StructurePart {
  @property({ attribute: false }) forecast!: ForecastView

  static override styles = [
    shared,
    css`
      .top {
        display: flex;
        flex-wrap: wrap;
        justify-content: center;
        gap: 0.8rem 1.2rem;
      }
      figure {
        flex: 0 1 19rem;
        margin: 0;
      }
      figcaption {
        margin-top: 0.3rem;
        font-size: 0.8rem;
      }
      .top .stack {
        flex: 1 1 15rem;
      }
      .warning {
        color: var(--warn-ink);
      }
      .words {
        white-space: pre-line;
      }
      summary {
        padding: 0.6rem 0;
        cursor: pointer;
      }
    `,
  ]

  override render(): TemplateResult {
    const { forecast, watched } = this
    const { warnings, storms, thunder, airport, lightning, neighbours, notes, services, timeMs } = forecast
    return html`<div class="stack">
      <div class="top">
        ${hasPlan(forecast) ? this.plan() : nothing}
        <div class="stack">
          ${notes.map((note) => html`<p class="warning">${note}</p>`)}
          ${warnings.map((warning) => this.warning(warning))}
          ${storms
            .slice(0, 3)
            .map((storm) =>
              entry(`Storm (${storm.event})`, `${stormText(storm, timeMs, watched)}. ${OUTFLOW}.`),
            )}
          ${thunder && entry('Thunderstorms about', `${thunderText(thunder, watched)}.`)}
          ${lightning && this.lightning(lightning)}
          ${neighbours.length > 0 ? entry('Neighbours', ...neighbours.map((each) => this.neighbour(each))) : nothing}
          ${
            airport &&
            entry(
              `Airport ${airport.station}`,
              `${gustText(airport.gustMph, watched.units)} at ${clockText(airport.atMs, watched.timeZone)}`,
            )
          }
        </div>
      </div>
      <slot></slot>
      ${services.map(
        (service) =>
          html`<div>
            <h3>${service.name}: ${ageText(service.ageMin)}</h3>
            <p class="warning">${service.problem}</p>
            <p class="muted">${credit(service)}. ${service.terms}</p>
          </div>`,
      )}
    </div>`
  }

  private plan(): TemplateResult {
    const { forecast, watched } = this
    const key = [
      'The dot is the site, and the arrow at it the wind.',
      forecast.storms.length > 0 && 'Red: a storm and its course.',
      forecast.areas.length > 0 && 'Shaded: a warning.',
      forecast.neighbours.length > 0 && `Figures: gusts in ${watched.units.speed}.`,
      forecast.lightning?.latest && 'Purple ring: the range of the last strike.',
      (forecast.lightning?.adviseKm ?? forecast.lightning?.holdKm) && 'Dotted: the lightning distances.',
    ]
    return html`<figure>
      <hwap-plan-view
        .forecast=${forecast}
        .units=${watched.units}
        .windDeg=${watched.state.directionDeg}
      ></hwap-plan-view>
      <figcaption class="muted">${key.filter(Boolean).join(' ')}</figcaption>
    </figure>`
  }

  private warning(warning: WeatherWarning): TemplateResult {
    const { event, headline, text, issuer, issuedAtMs } = warning
    const [{ timeMs }, { timeZone }] = [this.forecast, this.watched]
    const issued = [issuer && `by ${issuer}`, issuedAtMs && `at ${momentText(issuedAtMs, timeMs, timeZone)}`]
    return html`<div>
      <h3 class="warning">${event} ${spanText(warning, timeMs, timeZone)}</h3>
      <p>${headline}</p>
      ${issued.some(Boolean) ? html`<p class="muted">Issued ${issued.filter(Boolean).join(' ')}</p>` : nothing}
      ${
        text &&
        html`<details ?open=${text.length < 500}>
          <summary>The issuer’s words</summary>
          <p class="words">${text}</p>
        </details>`
      }
    </div>`
  }

  private lightning({ strikes, nearest, latest, adviseKm, holdKm }: Lightning): TemplateResult {
    const { watched } = this
    const within = (what: string, km: number | null): string =>
      km === null ? `No distance is set for ${what}.` : `Within ${distanceText(km, watched.units)}: ${what}.`
    return entry(
      'Lightning',
      `${strikes || 'No'} strike${strikes === 1 ? '' : 's'} reported in 30 min.`,
      strikes === 0 && 'Only a lightning sensor of the site’s own can report one.',
      latest && `The last was ${strikeText(latest, watched)}.`,
      nearest && nearest.atMs !== latest?.atMs && `The nearest was ${strikeText(nearest, watched)}.`,
      html`<span class="muted">${within('advice', adviseKm)} ${within('the hold', holdKm)}</span>`,
    )
  }

  private neighbour({ name, distanceKm, bearingDeg, gustMph }: Neighbour): string {
    const { units } = this.watched
    const where = [
      distanceKm !== null && distanceText(distanceKm, units),
      bearingDeg !== null && compassText(bearingDeg),
    ]
    const gust = gustMph === null ? 'no current report' : gustText(gustMph, units)
    return `${[name, where.filter(Boolean).join(' ')].filter(Boolean).join(', ')}: ${gust}`
  }
}
