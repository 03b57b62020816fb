import { css, html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { clockText, durationText, gustFigure, type DisplayUnits } from '../../core/display.ts'
import type { Api } from '../api.ts'
import '../chart/hwap-wind-chart.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared, TABLET } from '../styles.ts'
import { RecentWind } from './recent-wind.ts'
import { shortName } from './site-matters.ts'
import { anemometersOf, nextLimit, siteOdds, siteWind, type Anemometer, type SiteWind } from './site-wind.ts'
import type { Watched } from './watched.ts'
import { BLANK, direction, healthText } from './wind-words.ts'

const MOST_LISTED = 4

function doubtsOf({ problem, warnings }: Anemometer): string[] {
  return problem ? [problem, ...warnings] : warnings
}

/** The site's wind, once: the gust, the next limit, each anemometer, and the last 30 minutes. */
@customElement('hwap-site-wind')
export class SiteWindPanel extends LitElement {
  @property({ attribute: false }) all: Watched[] = []
  @property({ attribute: false }) api!: Api
  @property({ attribute: false }) timeMs = 0
  @property({ attribute: false }) demo = false
  @state() private open = false

  private readonly recent = new RecentWind(
    () => this.api.get('/api/recent'),
    () => this.requestUpdate(),
  )

  static override styles = [
    shared,
    css`
      :host {
        display: contents;
        gap: var(--gap);
        font: 600 1.05rem / 1.15 var(--display);
      }
      .card {
        display: flex;
        flex-direction: column;
        gap: 0.2rem;
        min-height: 0;
        padding: 0.45rem 0.75rem;
      }
      /* On a phone the structures come before the chart. */
      .card + .card {
        order: 1;
        height: 13rem;
      }
      .now {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        justify-content: space-between;
        gap: 0 0.5rem;
        white-space: nowrap;
      }
      .gust {
        font-size: 2.5rem;
        line-height: 0.95;
      }
      .partial {
        margin: -0.45rem -0.75rem 0;
        padding: 0.25rem 0.75rem;
        border-radius: var(--radius) var(--radius) 0 0;
        font-size: 1.2rem;
      }
      .limit {
        font-size: 1.35rem;
      }
      button {
        display: grid;
        grid-template-columns: minmax(0, 1fr) auto auto;
        gap: 0.1rem 0.6rem;
        min-height: 2rem;
        margin-top: auto;
        padding: 0.25rem 0 0;
        border-width: 1px 0 0;
        border-radius: 0;
        background: none;
        text-align: left;
      }
      button .figure {
        text-align: right;
      }
      .health {
        padding: 0 0.3rem;
        border-radius: 0.25rem;
      }
      .rest {
        grid-column: 1 / -1;
      }
      hwap-wind-chart {
        flex: 1;
        min-height: 3rem;
        margin-left: -0.5rem;
      }
      .caption {
        font-size: 0.9rem;
      }
      @media ${TABLET} {
        :host {
          display: grid;
          grid-template: auto / minmax(0, 1fr) minmax(0, 1fr);
        }
        .card + .card {
          height: auto;
        }
        .gust {
          font-size: 3.3rem;
        }
      }
      @media ${TABLET} and (orientation: landscape) {
        :host {
          grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
        }
        .gust {
          font-size: 3.9rem;
        }
      }
    `,
  ]

  override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has('all') || changed.has('timeMs'))
      this.recent.advance(this.timeMs, siteWind(this.all).gustMph)
  }

  override render(): unknown {
    const { all } = this
    const [first] = all
    if (!first) return nothing
    const { units, timeZone } = first
    const anemometers = anemometersOf(all)
    const wind = siteWind(all, anemometers)
    const next = nextLimit(all, wind.gustMph)
    const charted = next?.watched ?? first
    const { fromMs, toMs } = this.recent.range(this.timeMs, this.demo)
    return html`<section class="card" aria-label="Site wind">
        ${this.figures(wind, anemometers.length, first)}
        <div>
          <p class="limit">${next ? `Next limit: ${next.limit}` : 'Past every limit'}</p>
          <p class="muted">${next?.meaning}</p>
          <p class="odds">${siteOdds(all)}</p>
        </div>
        ${this.list(anemometers, units)}
      </section>
      <section class="card" aria-label="Recent wind">
        <hwap-wind-chart
          .series=${this.recent.series}
          .plan=${charted.structure.plan}
          .units=${units}
          .timeZone=${timeZone}
          .fromMs=${fromMs}
          .toMs=${toMs}
          .joinMs=${3 * Math.max(0, ...anemometers.map(({ intervalMs }) => intervalMs ?? 0))}
        ></hwap-wind-chart>
        <p class="muted caption one-line">Highest gusts. Limits of ${shortName(charted.state.name, 24)}</p>
      </section>
      ${this.open ? sheet('Anemometers', () => (this.open = false), this.details(anemometers, units)) : nothing}`
  }

  private figures(wind: SiteWind, count: number, { units, timeZone }: Watched): TemplateResult {
    const { gustMph, directionDeg, mean, peak, missing, scaled } = wind
    const doubt =
      gustMph === null ? 'The wind is not known' : `May be higher: ${missing.length} of ${count} sensors out`
    return html`${
        missing.length > 0 || gustMph === null
          ? html`<h2 class="partial" data-tone="unknown">${icon('unknown')} ${doubt}</h2>`
          : html`<h2 class="label">
              ${count > 1 ? 'Highest gust' : 'Gust'} now${scaled ? ', scaled up' : ''}
            </h2>`
      }
      <div class="now">
        <p>
          <span class="figure gust">${gustMph === null ? BLANK : gustFigure(gustMph, units)}</span>
          <span class="muted">${units.speed}</span>
        </p>
        <div class="muted">
          <p>${peak && `Peak ${gustFigure(peak.mph, units)} at ${clockText(peak.atMs, timeZone)}`}</p>
          <p>
            ${mean && `Mean ${gustFigure(mean.mph, units)}, ${durationText(mean.periodMs).replace('60 s', '1 min')}`}
          </p>
          <p>${directionDeg === null ? nothing : direction(directionDeg)}</p>
        </div>
      </div>`
  }

  /** Where there is no room for all, those in trouble are the ones listed. */
  private list(anemometers: Anemometer[], units: DisplayUnits): TemplateResult {
    const trouble = (each: Anemometer): number => (each.live ? Number(doubtsOf(each).length > 0) : 2)
    const listed =
      anemometers.length > MOST_LISTED
        ? [...anemometers].sort((a, b) => trouble(b) - trouble(a)).slice(0, MOST_LISTED - 1)
        : anemometers
    const more = anemometers.length - listed.length
    return html`<button @click=${() => (this.open = true)}>
      ${listed.map((each) => {
        const tone = [undefined, 'standby', 'unknown'][trouble(each)]
        return html`<span class="one-line">${shortName(each.name, 22)}</span>
          <span class="health ${tone ? '' : 'muted'}" data-tone=${tone ?? nothing}>
            ${tone === 'standby' ? 'see warning' : healthText(each)}
          </span>
          <span class="figure">${each.gustMph === null ? BLANK : gustFigure(each.gustMph, units)}</span>`
      })}
      ${more > 0 ? html`<span class="rest muted">and ${more} more anemometers ›</span>` : nothing}
    </button>`
  }

  private details(anemometers: Anemometer[], units: DisplayUnits): TemplateResult {
    const users = (id: string): string[] =>
      this.all.flatMap(({ state }) => (state.sensors.some((each) => each.id === id) ? state.name : []))
    return html`<div class="stack">
      ${anemometers.map(
        (each) =>
          html`<div>
            <h3>
              ${each.name}:
              ${healthText(each)}${each.gustMph === null ? '' : `, ${gustFigure(each.gustMph, units)} ${units.speed}`}
            </h3>
            ${doubtsOf(each).map((text) => html`<p>${icon('standby')} ${text}</p>`)}
            <p class="muted">${each.status}</p>
            <p class="muted">For ${users(each.id).join(', ')}</p>
          </div>`,
      )}
    </div>`
  }
}
