import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { clockText, gustText } from '../../core/display.ts'
import type { ForecastView } from '../../core/view.ts'
import { NO_WARNINGS } from '../../core/weather/words.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared } from '../styles.ts'
import './hwap-forecast.ts'
import type { Watched } from './watched.ts'
import { stormNews } from './weather/parts.ts'

/** The weather in a line, with whatever it warns of. A tap opens the forecast, against any structure's plan. */
@customElement('hwap-site-weather')
export class SiteWeather extends LitElement {
  @property({ attribute: false }) all: Watched[] = []
  @property({ attribute: false }) forecast!: ForecastView
  @state() private open = false
  @state() private structureId = ''

  static override styles = [
    shared,
    css`
      .line {
        justify-content: space-between;
        width: 100%;
        min-height: 2.2rem;
        border: 0;
        font-size: 1.2rem;
        text-align: left;
      }
      .line:not([data-tone]) {
        background: var(--card);
      }
    `,
  ]

  override render(): unknown {
    const watched = this.all.find(({ state }) => state.id === this.structureId) ?? this.all[0]
    if (!watched) return nothing
    const warnings = this.warnings(watched)
    return html`<button
        class="line"
        data-tone=${warnings.length > 0 ? 'standby' : nothing}
        @click=${() => (this.open = true)}
      >
        <span
          >${warnings.length > 0 ? html`${icon('storm')} ${warnings.join(' · ')}` : this.summary(watched)}</span
        >
        <span>Weather&nbsp;›</span>
      </button>
      ${this.open ? sheet('Forecast', () => (this.open = false), this.details(watched)) : nothing}`
  }

  /** A top-priority warning is on the banner already. */
  private warnings(watched: Watched): string[] {
    const { warnings, services, notes } = this.forecast
    const lesser = new Set(warnings.flatMap(({ topPriority, event }) => (topPriority ? [] : event)))
    const failing = services.some(({ problem }) => problem) ? ['Weather not updating'] : []
    const news = [
      ...stormNews(this.forecast, watched),
      ...lesser,
      ...notes.filter((note) => note !== NO_WARNINGS),
      ...failing,
    ]
    return news.slice(0, 2).map((each) => each.replace(/\.$/, ''))
  }

  private summary({ units, timeZone }: Watched): string {
    if (this.forecast.notes.includes(NO_WARNINGS)) return NO_WARNINGS
    const [top] = [...this.forecast.hours].sort((a, b) => (b.gustMph ?? -1) - (a.gustMph ?? -1))
    if (!top || top.gustMph === null) return 'No forecast yet'
    return `Forecast: gusts up to ${gustText(top.gustMph, units)}, at about ${clockText(top.fromMs, timeZone)}`
  }

  private details(watched: Watched): TemplateResult {
    const choose = ({ target }: Event): void => void (this.structureId = (target as HTMLSelectElement).value)
    return html`<div class="stack">
      <label class="field">
        What it would mean for
        <select @change=${choose}>
          ${this.all.map(
            ({ state: { id, name } }) =>
              html`<option value=${id} ?selected=${id === watched.state.id}>${name}</option>`,
          )}
        </select>
      </label>
      <hwap-forecast whole .watched=${watched} .forecast=${this.forecast}></hwap-forecast>
    </div>`
  }
}
