import { css, html, LitElement, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { repeat } from 'lit/directives/repeat.js'
import { gustFigure, heightText } from '../../core/display.ts'
import { icon } from '../icons.ts'
import { shared, TABLET } from '../styles.ts'
import type { Standing } from './matters.ts'
import { isScreen } from '../../core/structures/types.ts'

/** A card for each structure, in the order given. */
@customElement('hwap-overview')
export class Overview extends LitElement {
  @property({ attribute: false }) standings: Standing[] = []
  /** A structure's own screen is at this address plus its id. */
  @property() base = ''

  static override styles = [
    shared,
    css`
      :host {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(100%, 20rem), 1fr));
        grid-auto-rows: minmax(min-content, 1fr);
        gap: var(--gap);
      }
      a {
        display: flex;
        flex-direction: column;
        min-width: 0;
        border-radius: var(--radius);
        background: var(--card);
        font: 600 1.2rem / 1.15 var(--display);
        text-decoration: none;
      }
      a > *,
      dl {
        margin: 0;
        padding: 0.5rem 0.9rem;
      }
      .top {
        display: grid;
        flex: 1;
        grid-template: auto 1fr / minmax(0, 1fr);
        align-items: center;
        gap: 0.2rem;
        border-radius: var(--radius) var(--radius) 0 0;
      }
      h2 {
        font-size: 1.35rem;
      }
      .order {
        display: flex;
        align-items: center;
        gap: 0.6rem;
        font-size: 2rem;
        line-height: 1;
        text-wrap: balance;
        overflow-wrap: anywhere;
      }
      .also {
        padding-block: 0.2rem;
      }
      dl {
        display: grid;
        grid-auto-flow: column;
        grid-template-rows: auto auto;
        justify-content: space-between;
        column-gap: 0.8rem;
      }
      dd {
        margin: 0;
        font-size: 1.9rem;
      }
      @media ${TABLET} {
        :host {
          overflow: auto;
        }
      }
    `,
  ]

  override render(): unknown {
    return repeat(
      this.standings,
      ({ watched }) => watched.state.id,
      (standing) => this.card(standing),
    )
  }

  private card({
    watched: { state, structure, units },
    matters: [first, ...rest],
  }: Standing): TemplateResult {
    const speed = (mph: number | null): string => (mph === null ? '– –' : gustFigure(mph, units))
    const { confirmedHeightFt: heightFt } = state
    const screen = state.screenOff ? 'Off' : heightFt === null ? '?' : heightText(heightFt, units)
    const owed = state.actions.filter(({ dueAtMs, doneBy }) => dueAtMs !== null && doneBy === null).length
    const figures = [
      [`Gust, ${units.speed}`, speed(state.gustMph)],
      ['Held peak', speed(state.peakGustMph)],
      ...(owed > 0 ? [['To do', String(owed)]] : []),
      ...(structure.plan.heights.length > 0 ? [[isScreen(structure) ? 'Screen' : 'Height', screen]] : []),
    ]
    return html`<a href="${this.base}/${encodeURIComponent(state.id)}">
      <div class="top" data-tone=${first.tone}>
        <h2 class="one-line">${state.name}</h2>
        <p class="order">${icon(first.icon)} ${first.headline}</p>
      </div>
      ${rest.map((matter) => html`<p class="also" data-tone=${matter.tone}>${icon(matter.icon)} ${matter.headline}</p>`)}
      ${state.failedChecks.length > 0 ? html`<p class="also" data-tone="standby">${icon('standby')} TRUSS FAILS A STRENGTH CHECK</p>` : ''}
      <dl>
        ${figures.map(
          ([name, value]) =>
            html`<dt class="label">${name}</dt>
              <dd class="figure">${value}</dd>`,
        )}
      </dl>
    </a>`
  }
}
