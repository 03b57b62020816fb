import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { repeat } from 'lit/directives/repeat.js'
import type { SiteView } from '../../core/view.ts'
import type { Api } from '../api.ts'
import { shared, TABLET } from '../styles.ts'
import './hwap-site-weather.ts'
import './hwap-site-wind.ts'
import './hwap-tile.ts'
import type { Standing } from './matters.ts'
import { noWeather, noWeatherStyle } from './weather/parts.ts'

/** Up to this many structures stand in one column. */
const ONE_COLUMN = 4

/** The site's wind beside a tile for each structure. Tiles keep the site file's order, so that each is found by its place. */
@customElement('hwap-overview')
export class Overview extends LitElement {
  @property({ attribute: false }) standings: Standing[] = []
  @property({ attribute: false }) view!: SiteView
  @property({ attribute: false }) api!: Api

  static override styles = [
    shared,
    noWeatherStyle,
    css`
      :host,
      .structures {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: var(--gap);
        min-height: 0;
      }
      .tiles {
        display: grid;
        grid-auto-rows: 4.4rem;
        gap: 0.3rem;
      }
      hwap-site-wind {
        min-height: 0;
      }
      @media ${TABLET} {
        :host {
          grid-template-rows: auto minmax(0, 1fr);
        }
        .structures {
          grid-template-rows: minmax(0, 1fr);
        }
        .tiles {
          grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
          grid-auto-rows: minmax(2.6rem, 1fr);
          overflow: auto;
        }
      }
      @media ${TABLET} and (orientation: landscape) {
        :host {
          grid-template: minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 1.95fr);
        }
      }
    `,
  ]

  override render(): TemplateResult {
    const { view, api, standings } = this
    const all = standings.map(({ watched }) => watched)
    const base = api.source === 'replay' ? '#/replay/live' : '#/live'
    return html`<hwap-site-wind
        .all=${all}
        .api=${api}
        .timeMs=${view.timeMs}
        .demo=${view.mode === 'demo'}
      ></hwap-site-wind>
      <div class="structures">
        <nav class="tiles" aria-label="Structures" style="--columns: ${all.length > ONE_COLUMN ? 2 : 1}">
          ${repeat(
            standings,
            ({ watched }) => watched.state.id,
            (standing) =>
              html`<hwap-tile
                .standing=${standing}
                href="${base}/${encodeURIComponent(standing.watched.state.id)}"
              ></hwap-tile>`,
          )}
        </nav>
        ${view.forecast ? html`<hwap-site-weather .all=${all} .forecast=${view.forecast}></hwap-site-weather>` : view.mode === 'live' ? noWeather() : nothing}
      </div>`
  }
}
