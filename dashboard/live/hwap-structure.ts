import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import type { ForecastView, SiteView } from '../../core/view.ts'
import type { Api } from '../api.ts'
import '../chart/hwap-wind-chart.ts'
import { shared, TABLET } from '../styles.ts'
import './hwap-actions.ts'
import './hwap-figures.ts'
import './hwap-forecast.ts'
import './hwap-height.ts'
import './hwap-outlook.ts'
import './hwap-steps.ts'
import { RecentWind } from './recent-wind.ts'
import { StructurePart } from './watched.ts'
import { noWeather, noWeatherStyle } from './weather/parts.ts'

/** Ten minutes of outlook to thirty of record. */
const OUTLOOK_SHARE = 1 / 3
const OUTLOOK_LABELS = { site: 'site outlook', forecast: 'forecast', declared: 'planned for' }

/** Everything about one structure that goes beneath its order. */
@customElement('hwap-structure')
export class StructurePanel extends StructurePart {
  @property({ attribute: false }) api!: Api
  @property({ attribute: false }) timeMs = 0
  @property({ attribute: false }) holdMs = 0
  @property({ attribute: false }) forecast: ForecastView | null = null
  @property({ attribute: false }) mode: SiteView['mode'] = 'live'

  private readonly recent = new RecentWind(
    () => this.api.get(`/api/structures/${encodeURIComponent(this.watched.state.id)}/recent`),
    () => this.requestUpdate(),
  )

  static override styles = [
    shared,
    noWeatherStyle,
    css`
      :host {
        display: grid;
        grid-template: 'figures' 'height' 'wind' 15rem 'steps' / minmax(0, 1fr);
        column-gap: var(--gap);
      }
      :host > * {
        min-width: 0;
        min-height: 0;
      }
      hwap-figures {
        grid-area: figures;
      }
      .work {
        display: flex;
        flex-direction: column;
        gap: var(--gap);
        grid-area: height;
      }
      .work > * {
        flex: 1 1 auto;
        min-height: 0;
      }
      .work > [brief] {
        flex: none;
      }
      hwap-steps {
        grid-area: steps;
      }
      /* Margins in place of a row gap, which an absent forecast would leave behind. */
      .work,
      hwap-steps,
      hwap-forecast,
      .wind {
        margin-top: var(--gap);
      }
      .wind {
        display: grid;
        grid-area: wind;
        grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
        gap: 0.15rem;
        padding: 0.35rem 0.4rem 0.25rem 0.75rem;
      }
      hwap-wind-chart {
        min-height: 0;
        margin-left: -0.5rem;
      }
      /* On a phone, what to do comes before the figures. */
      @media not all and ${TABLET} {
        :host([listed]) {
          grid-template-areas: 'height' 'figures' 'wind' 'steps';
        }
        :host([listed]) .work {
          margin: 0 0 var(--gap);
        }
      }
      @media ${TABLET} {
        :host {
          grid-template:
            'figures figures'
            'height steps' minmax(0, 1.55fr)
            'wind wind' minmax(0, 1fr)
            'forecast forecast' / minmax(0, 1fr) 15.5rem;
        }
        hwap-forecast,
        .no-weather {
          grid-area: forecast;
        }
      }
      @media ${TABLET} and (orientation: landscape) {
        :host {
          grid-template:
            'height figures figures'
            'height wind steps' minmax(0, 1fr)
            'height forecast steps' / minmax(0, 19fr) minmax(0, 28.5fr) 14rem;
        }
        .work {
          margin-top: 0;
        }
      }
    `,
  ]

  private get hasList(): boolean {
    const { plan, kind } = this.watched.structure
    return (
      plan.levels?.some(({ actions }) => actions.length > 0) ||
      (kind === 'table' && plan.heights.length === 0)
    )
  }

  override willUpdate(changed: PropertyValues<this>): void {
    this.toggleAttribute('listed', this.hasList)
    if (changed.has('watched') || changed.has('timeMs'))
      this.recent.advance(this.timeMs, this.watched.state.gustMph, this.watched.state.meanMph)
  }

  override render(): TemplateResult {
    const { watched, timeMs, forecast } = this
    const { expectedGustMph, expectedSource, sensors } = watched.state
    const { fromMs, toMs: nowMs } = this.recent.range(timeMs, this.mode === 'demo')
    const slowestMs = Math.max(0, ...sensors.map(({ intervalMs }) => intervalMs ?? 0))
    const { hasList } = this
    const { plan } = watched.structure
    return html`<hwap-figures .watched=${watched} .holdMs=${this.holdMs}></hwap-figures>
      <div class="work">
        ${hasList ? html`<hwap-actions .watched=${watched} .timeMs=${timeMs}></hwap-actions>` : nothing}
        ${plan.heights.length > 0 || !hasList ? html`<hwap-height .watched=${watched} ?brief=${hasList}></hwap-height>` : nothing}
      </div>
      <section class="card wind" aria-label="Recent wind and outlook">
        <hwap-outlook .watched=${watched} .timeMs=${timeMs}></hwap-outlook>
        <hwap-wind-chart
          .series=${this.recent.series}
          .plan=${watched.structure.plan}
          .units=${watched.units}
          .timeZone=${watched.timeZone}
          .fromMs=${fromMs}
          .nowMs=${nowMs}
          .toMs=${nowMs + (nowMs - fromMs) * OUTLOOK_SHARE}
          .joinMs=${3 * slowestMs}
          .outlook=${
            expectedGustMph === null || expectedSource === null
              ? null
              : { gustMph: expectedGustMph, label: OUTLOOK_LABELS[expectedSource] }
          }
        ></hwap-wind-chart>
      </section>
      <hwap-steps .watched=${watched}></hwap-steps>
      ${forecast ? html`<hwap-forecast .watched=${watched} .forecast=${forecast}></hwap-forecast>` : this.mode === 'live' ? noWeather() : nothing}`
  }
}
