import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import type { AlertView } from '../../core/view.ts'
import { act } from '../actions.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared, TABLET } from '../styles.ts'

/** The first alert that still needs an answer, with the others one tap away. With none, it shows its slot. */
@customElement('hwap-alerts')
export class Alerts extends LitElement {
  @property({ attribute: false }) alerts: AlertView[] = []
  @state() private listing = false

  static override styles = [
    shared,
    css`
      .bar,
      .alert {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        gap: 0.4rem var(--gap);
        min-width: 0;
      }
      .bar {
        min-height: 3.65rem;
        padding: 0.45rem 0.45rem 0.45rem 0.9rem;
      }
      .bar.unanswered {
        box-shadow: inset 0 0 0 2px var(--ink);
      }
      .bar > .alert {
        display: contents;
      }
      button {
        flex: auto;
        padding: 0 0.7rem;
      }
      .badge {
        display: grid;
        place-items: center;
        width: 2.2rem;
        height: 2.2rem;
        border-radius: 0.45rem;
        font-size: 1.25rem;
      }
      .words {
        flex: 1 1 16rem;
        min-width: 0;
        font: 600 1.05rem / 1.15 var(--display);
      }
      h2 {
        font-size: 1.3rem;
        line-height: 1.05;
        overflow-wrap: anywhere;
      }
      .answered {
        max-width: 20rem;
        padding-right: 0.45rem;
        font: 600 1.05rem var(--display);
      }

      .stack .alert + .alert {
        padding-top: var(--gap);
        border-top: 1px solid var(--line);
      }
      @media ${TABLET} {
        .bar {
          flex-wrap: nowrap;
        }
        .bar .words p {
          overflow: hidden;
          text-overflow: ellipsis;
          white-space: nowrap;
        }
        button,
        .badge {
          flex: none;
        }
      }
    `,
  ]

  override willUpdate(): void {
    if (this.alerts.length === 0) this.listing = false
  }

  override render(): TemplateResult {
    const { alerts } = this
    const unanswered = alerts.filter((alert) => alert.acknowledgedBy === null)
    const first = unanswered[0] ?? alerts[0]
    // Keyed, so that a finger already on its way down cannot answer an alert that took another's place.
    const rows = (list: AlertView[]): unknown => list.map((alert) => keyed(alert.id, this.row(alert)))
    return html`<section class="card bar ${unanswered.length > 0 ? 'unanswered' : ''}" aria-label="Alerts">
        ${first ? rows([first]) : html`<slot><p class="label">No alerts</p></slot>`}
        ${
          alerts.length > 1
            ? html`<button @click=${() => (this.listing = true)}>${alerts.length - 1} more</button>`
            : nothing
        }
      </section>
      ${
        this.listing
          ? sheet('Alerts', () => (this.listing = false), html`<div class="stack">${rows(alerts)}</div>`)
          : nothing
      }`
  }

  private row(alert: AlertView): TemplateResult {
    const { id, kind, active, headline, subject, detail, acknowledgedBy, silenced } = alert
    const tone = !active ? 'normal' : kind === 'no-data' ? 'unknown' : alert.stage
    // Only an order may wear its stage's sign: an arrow down on a failed check would read as "lower".
    const sign = kind === 'order' && active ? alert.stage : kind === 'no-data' ? 'unknown' : 'standby'
    const post = (action: string) => () => act(this, `/api/alerts/${encodeURIComponent(id)}/${action}`)
    return html`<div class="alert">
      <span class="badge" data-tone=${tone}>${icon(sign)}</span>
      <div class="words">
        <h2>${active ? '' : 'Ended: '}${headline}</h2>
        <p class="muted">${subject}, ${detail}</p>
      </div>
      ${
        acknowledgedBy === null
          ? html`<button ?disabled=${silenced} @click=${post('silence')}>
                ${silenced ? 'Silenced' : 'Silence 1 min'}
              </button>
              <button class="primary" @click=${post('ack')}>Acknowledge</button>`
          : html`<p class="muted answered one-line">${icon('done')} Acknowledged by ${acknowledgedBy}</p>`
      }
    </div>`
  }
}
