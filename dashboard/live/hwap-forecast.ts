import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { clockText, heightText } from '../../core/display.ts'
import { stepFor } from '../../core/plan.ts'
import { fromMph, round } from '../../core/units.ts'
import type { ForecastView } from '../../core/view.ts'
import { ageText } from '../../core/weather/words.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared, TABLET } from '../styles.ts'
import { stepWords } from './step-words.ts'
import { StructurePart } from './watched.ts'
import { credit, hasPlan, newsOf, stormNews } from './weather/parts.ts'

/**
 * The weather beyond the site: what is near now, and each of the next 12 hours' gusts with the height that it would
 * call for. A tap opens the whole of it.
 */
@customElement('hwap-forecast')
export class Forecast extends StructurePart {
  @property({ attribute: false }) forecast!: ForecastView
  /** For where it is in a sheet already. */
  @property({ type: Boolean }) whole = false
  @state() private open = false

  static override styles = [
    shared,
    css`
      .card {
        position: relative;
        display: grid;
        grid-template: 'plan news' 'hours hours' 'foot foot' / auto minmax(0, 1fr);
        align-items: center;
        padding: 0.3rem 0.5rem;
        font: 600 0.9rem / 1.15 var(--display);
      }
      hwap-plan-view {
        grid-area: plan;
        width: 7rem;
        height: 7rem;
        margin-right: 0.6rem;
      }
      .news {
        grid-area: news;
        font-size: 1rem;
      }
      .card ol {
        grid-area: hours;
        margin: 0.15rem 0;
      }
      .foot {
        grid-area: foot;
        display: flex;
        flex-wrap: wrap;
        justify-content: space-between;
        gap: 0 1rem;
        color: var(--muted);
      }
      ol {
        display: grid;
        grid-template-columns: repeat(6, minmax(0, 1fr));
        gap: 2px;
        font: 600 0.82rem / 1.15 var(--display);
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
      .credit a {
        position: relative;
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
        .card {
          grid-template-areas: 'plan news' 'plan hours' 'plan foot';
        }
        .news {
          display: -webkit-box;
          overflow: hidden;
          -webkit-box-orient: vertical;
          -webkit-line-clamp: 2;
        }
        ol {
          grid-template-columns: repeat(12, minmax(0, 1fr));
        }
        /* The rest are a tap away. */
        hwap-plan-view ~ ol {
          grid-template-columns: repeat(8, minmax(0, 1fr));
        }
        hwap-plan-view ~ ol li:nth-child(n + 9) {
          display: none;
        }
      }
      /* With a storm about, the later hours give their room to the wind's chart. */
      @media ${TABLET} and (orientation: landscape) {
        [data-stormy] ol {
          display: none;
        }
        [data-stormy] hwap-plan-view {
          width: 5.5rem;
          height: 5.5rem;
        }
      }
    `,
  ]

  override render(): TemplateResult {
    const { forecast, watched } = this
    const { hours, services } = forecast
    const ages = services.map(({ ageMin }) => ageMin)
    const oldestMin = ages.some((age) => age !== null) ? Math.max(...ages.map((age) => age ?? 0)) : null
    const failing = services.some(({ problem }) => problem)
    const credits = new Map(services.map((service) => [service.credit, credit(service)]))
    const [plan, news] = [hasPlan(forecast), newsOf(forecast, watched).slice(0, 3)]
    const strip =
      services.length > 0
        ? html`<ol>
            ${hours.map((hour) => this.hour(hour))}
          </ol>`
        : nothing
    // Where the server cannot be reached, the screen says so already.
    if (plan || this.open || this.whole) import('./weather/hwap-weather-details.ts').catch(() => {})
    const details = html`<hwap-weather-details .watched=${watched} .forecast=${forecast}
      >${strip}</hwap-weather-details
    >`
    if (this.whole) return details
    return html`<section
        class="card"
        ?data-stormy=${plan && stormNews(forecast, watched).length > 0}
        aria-label="Forecast"
      >
        ${
          plan
            ? html`<hwap-plan-view
                small
                .forecast=${forecast}
                .units=${watched.units}
                .windDeg=${watched.state.directionDeg}
              ></hwap-plan-view>`
            : nothing
        }
        <p class="news warning">${news.join(' ')}</p>
        ${strip}
        <div class="foot">
          <button class="sources ${failing ? 'warning' : ''}" @click=${() => (this.open = true)}>
            ${failing ? icon('standby') : nothing}
            ${services.length > 0 ? `Forecast gusts, ${watched.units.speed}: ${ageText(oldestMin)}` : 'No forecast'}${failing ? ', not updating' : ''}
          </button>
          <span class="credit"
            >${[...credits.values()].map((each, index) => [index ? ' · ' : '', each])}</span
          >
        </div>
      </section>
      ${this.open ? sheet('Weather', () => (this.open = false), details) : nothing}`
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
}
