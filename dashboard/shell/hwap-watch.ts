import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { icon } from '../icons.ts'
import type { Standing } from '../live/matters.ts'
import { shared } from '../styles.ts'

/** The worst of the real site's orders that are not otherwise on screen, as a link to it. */
@customElement('hwap-watch')
export class Watch extends LitElement {
  /** Worst first, and none of them calm. */
  @property({ attribute: false }) standings: Standing[] = []
  /** Set over a replay, whose own order is on screen too. */
  @property() lead = ''

  static override styles = [
    shared,
    css`
      a {
        overflow-wrap: anywhere;
        display: flex;
        flex-wrap: wrap;
        align-items: baseline;
        gap: 0 1rem;
        padding: 0.45rem 0.9rem;
        border-radius: var(--radius);
        font: 600 1.5rem var(--display);
        text-decoration: none;
      }
      small {
        flex: 1 1 8rem;
        font-size: 1.1rem;
        text-align: right;
      }
    `,
  ]

  override render(): TemplateResult | typeof nothing {
    const [worst, ...others] = this.standings
    if (!worst) return nothing
    const { id, name } = worst.watched.state
    // Another structure's lost data must not hide behind this one's order.
    const blind = worst.watched.state.live && others.some(({ watched }) => !watched.state.live)
    const more = others.length > 0 ? ` and ${others.length} more${blind ? ', with no wind data' : ''}` : ''
    return html`<a
      role="alert"
      data-tone=${worst.matters[0].tone}
      href=${more ? '#/' : `#/live/${encodeURIComponent(id)}`}
    >
      ${this.lead}
      ${worst.matters.map((matter) => html`<span>${icon(matter.icon)} ${matter.headline}</span>`)}
      <small class="one-line">${name}${more} ›</small>
    </a>`
  }
}
