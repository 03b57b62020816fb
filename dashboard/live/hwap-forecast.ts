import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { clockText, durationText, gustText, heightText } from '../../core/display.ts'
import { stepFor } from '../../core/plan.ts'
import { MINUTE_MS } from '../../core/time.ts'
import { fromMph, round } from '../../core/units.ts'
import type { ForecastView } from '../../core/view.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared, TABLET } from '../styles.ts'
import { stepWords } from './step-words.ts'
import { StructurePart } from './watched.ts'

function ageText(ageMin: number | null): string {
  if (ageMin === null) return 'no answer yet'
  if (ageMin === 0) return 'just now'
  return `${ageMin === 1 ? '1 min' : durationText(ageMin * MINUTE_MS)} old`
}

/** The next 12 hours: each hour's forecast gust and the height that it would call for. A tap opens the sources. */
@customElement('hwap-forecast')
export class Forecast extends StructurePart {
  @property({ attribute: false }) forecast!: ForecastView
  @state() private open = false

  static override styles = [
    shared,
    css`
      .card {
        position: relative;
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 0.15rem;
        padding: 0.3rem 0.5rem;
        font: 600 0.9rem / 1.15 var(--display);
      }
      ol {
        display: grid;
        grid-template-columns: repeat(6, minmax(0, 1fr));
        gap: 2px;
        font-size: 0.82rem;
        list-style: none;
        text-align: center;
        white-space: nowrap;
      }
      li div {
        padding: 0.3rem 0 0.1rem;
        border-radius: 0.3rem;
      }
      b {
        display: block;
        font-size: 1.2rem;
        font-weight: 600;
        line-height: 1;
      }
      /* A forecast is not an order, so its colour is only a bar. */
      li [data-tone] {
        background: var(--well);
        box-shadow: inset 0 0.28rem var(--tone);
        color: var(--ink);
      }
      .missing {
        outline: 1px dashed var(--muted);
        outline-offset: -1px;
      }
      .sources {
        display: flex;
        flex-wrap: wrap;
        justify-content: space-between;
        gap: 0 1rem;
        min-height: 0;
        padding: 0;
        border: 0;
        background: none;
        color: var(--muted);
        font-size: 0.9rem;
        text-align: left;
        transform: none !important;
      }
      .credit {
        font-size: 0.75rem;
      }
      .sources::after {
        content: '';
        position: absolute;
        inset: 0;
      }
      .warning {
        color: var(--warn-ink);
      }
      @media ${TABLET} {
        ol {
          grid-template-columns: repeat(12, minmax(0, 1fr));
        }
      }
    `,
  ]

  override render(): TemplateResult {
    const { hours, services, warnings } = this.forecast
    const ages = services.map(({ ageMin }) => ageMin)
    const oldestMin = ages.some((age) => age !== null) ? Math.max(...ages.map((age) => age ?? 0)) : null
    const failing = services.filter(({ problem }) => problem)
    const lesser = warnings.find(({ topPriority }) => !topPriority)
    return html`<section class="card" aria-label="Forecast">
        <ol>
          ${hours.map((hour) => this.hour(hour))}
        </ol>
        <button class="sources" @click=${() => (this.open = true)}>
          <span class="${failing.length > 0 || lesser ? 'warning' : ''}">
            ${failing.length > 0 || lesser ? icon('standby') : nothing}
            ${lesser ? `${lesser.event}. ` : ''}Forecast gusts, ${this.watched.units.speed}:
            ${ageText(oldestMin)}${failing.length > 0 ? ', not updating' : ''}
          </span>
          <span class="credit">${[...new Set(services.map(({ credit }) => credit))].join(' · ')}</span>
        </button>
      </section>
      ${this.open ? sheet('Weather', () => (this.open = false), this.details()) : nothing}`
  }

  private hour({ fromMs, gustMph }: ForecastView['hours'][number]): TemplateResult {
    const { structure, units, timeZone } = this.watched
    const time = html`<span class="muted">${clockText(fromMs, timeZone)}</span>`
    if (gustMph === null)
      return html`<li>
        ${time}
        <div class="missing muted"><b>?</b> none</div>
      </li>`
    const step = stepFor(structure.plan, gustMph)
    const { stage, requiredHeightFt } = step
    const brief = { normal: '–', standby: 'Crew', lower: 'Act', evacuate: 'Evac', 'keep-clear': 'Evac' }[
      stage
    ]
    const height = brief === 'Evac' || requiredHeightFt === null ? brief : heightText(requiredHeightFt, units)
    // Rounded up, so that an hour never shows a figure at or under a limit that it passes.
    return html`<li title=${stepWords(step, units)}>
      ${time}
      <div data-tone=${stage}><b>${Math.ceil(round(fromMph(gustMph, units.speed), 1))}</b> ${height}</div>
    </li>`
  }

  private details(): TemplateResult {
    const { units, timeZone } = this.watched
    const { warnings, airport, services } = this.forecast
    return html`<div class="stack">
      ${warnings.map(
        ({ event, headline }) =>
          html`<div>
            <h3 class="warning">${event}</h3>
            <p>${headline}</p>
          </div>`,
      )}
      ${
        airport &&
        html`<p>
          Airport ${airport.station}: ${gustText(airport.gustMph, units)} at
          ${clockText(airport.atMs, timeZone)}
        </p>`
      }
      ${services.map(
        ({ name, credit, ageMin, problem }) =>
          html`<div>
            <h3>${name}: ${ageText(ageMin)}</h3>
            <p class="warning">${problem}</p>
            <p class="muted">${credit}</p>
          </div>`,
      )}
    </div>`
  }
}
