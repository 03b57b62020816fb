import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { icon } from '../icons.ts'
import { Fit } from '../live/fit.ts'
import type { Named } from '../live/site-matters.ts'
import { shared } from '../styles.ts'

/** The worst of the real site's orders that are not otherwise on screen, as a link to it. */
@customElement('hwap-watch')
export class Watch extends LitElement {
  /** Worst first, and none of them calm. */
  @property({ attribute: false }) matters: Named[] = []
  /** Set over a replay, whose own order is on screen too. */
  @property() lead = ''
  /** An evacuation takes the largest type on the screen, whatever is open. */
  @property({ type: Boolean, reflect: true }) large = false

  protected readonly fit = new Fit(this)

  static override styles = [
    shared,
    css`
      :host {
        display: block;
      }
      a {
        display: flex;
        flex-wrap: wrap;
        align-items: baseline;
        gap: 0 1rem;
        padding: 0.4rem 0.9rem;
        border-radius: var(--radius);
        font: 600 1.5rem var(--display);
        text-decoration: none;
      }
      b {
        font-weight: inherit;
      }
      .name {
        flex: auto;
        overflow-wrap: anywhere;
        font-size: 1.25rem;
      }
      small {
        font-size: 1.1rem;
      }
      :host([large]) .room {
        display: flex;
        align-items: center;
        width: 100%;
        height: 5.5rem;
        line-height: 1;
      }
      :host([large]) .name {
        font-size: 1.9rem;
      }
      :host(:not([large])) b {
        font-size: inherit !important;
      }
      :host(:not([large])) .room,
      .overfull {
        height: auto !important;
        overflow-wrap: anywhere;
      }
    `,
  ]

  override render(): TemplateResult | typeof nothing {
    const [worst, ...others] = this.matters
    if (!worst) return nothing
    // Lost data must not hide behind an order.
    const second = others.find(({ kind }) => kind === 'no-data') ?? others[0]
    const ids = new Set(this.matters.flatMap(({ structureIds }) => structureIds))
    const [id = ''] = ids
    return html`<div role="alert">
      <a data-tone=${worst.tone} href=${ids.size > 1 ? '#/' : `#/live/${encodeURIComponent(id)}`}>
        <span class="room"><b data-fit="5.4 1.5">${this.lead} ${icon(worst.icon)} ${worst.headline}</b></span>
        <span class="name">${worst.subject}</span>
        <small>
          ${second && html`Also ${icon(second.icon)} ${second.headline}`}${others.length > 1 ? ` and ${others.length - 1} more` : ''}
          ›
        </small>
      </a>
    </div>`
  }
}
