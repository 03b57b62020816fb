import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { icon } from '../icons.ts'
import type { Standing } from '../live/matters.ts'
import { namedMatters } from '../live/site-matters.ts'
import { shared } from '../styles.ts'

const MOST_ORDERS = 3

/** Covers the whole screen. It shows no figure, and no order but those that must still be obeyed. */
@customElement('hwap-not-connected')
export class NotConnected extends LitElement {
  @property() heading = ''
  /** The server's time when it was last heard. */
  @property() since = ''
  /** Worst first. */
  @property({ attribute: false }) standings: Standing[] = []

  static override styles = [
    shared,
    css`
      :host {
        position: fixed;
        inset: 0;
        z-index: 100;
        display: grid;
        place-content: center;
        justify-items: center;
        gap: 1.2rem;
        padding: 1.5rem;
        background: repeating-linear-gradient(135deg, #0000 0 3rem, #0002 3rem 6rem) var(--unknown);
        color: var(--on-unknown);
        font: 600 clamp(1.2rem, 3vw, 1.9rem) / 1.2 var(--display);
        text-align: center;
      }
      h1 {
        font-size: min(12.5vw, 20vh);
        line-height: 1;
      }
      .order {
        padding: 0.7rem 1.6rem;
        border-radius: var(--radius);
        outline: 3px solid #fff;
        overflow-wrap: anywhere;
      }
      .order b {
        display: block;
        font-size: min(7vw, 7vh);
        font-weight: 600;
      }
    `,
  ]

  override render(): TemplateResult {
    const orders = namedMatters(this.standings, this.standings.length).filter(
      ({ kind }) => !['normal', 'advice', 'no-data'].includes(kind),
    )
    return html`<h1 role="alert">${this.heading}</h1>
      <p>
        This screen does not know the wind.<br />
        ${this.since ? `Nothing from the server since ${this.since}. Check the network and the server.` : nothing}
      </p>
      ${orders
        .slice(0, MOST_ORDERS)
        .map(
          (order) =>
            html`<p class="order" data-tone=${order.tone}>
              ${order.subject}, last order: <b>${icon(order.icon)} ${order.headline}</b>
            </p>`,
        )}
      ${orders.length > MOST_ORDERS ? html`<p>and ${orders.length - MOST_ORDERS} more</p>` : nothing}
      <slot></slot>`
  }
}
