import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import type { AlertView } from '../../core/view.ts'
import { act } from '../actions.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared, TABLET } from '../styles.ts'
import { barOf, groupsOf, headlineOf, subjectOf, type Group } from './alert-groups.ts'

/** A new alert cannot be answered for this long, so that a tap already on its way does not take it unread. */
const UNREAD_MS = 700

/** What needs an answer, without repeating what the screen says already, and one tap for all that is shown. */
@customElement('hwap-alerts')
export class Alerts extends LitElement {
  @property({ attribute: false }) alerts: AlertView[] = []
  /** Whether the banner or a tile says what an alert does. */
  @property({ attribute: false }) isSaid: (alert: AlertView) => boolean = () => false
  @state() private listing = false

  /** When each alert that needs an answer first came into view. */
  private shownAtMs = new Map<string, number>()
  private timer?: ReturnType<typeof setTimeout>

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
        padding: 0.35rem 0.45rem 0.35rem 0.9rem;
      }
      .bar.unanswered {
        box-shadow: inset 0 0 0 2px var(--ink);
      }
      button {
        flex: auto;
        padding: 0 0.7rem;
      }
      .badge {
        display: grid;
        flex: none;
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
        overflow-wrap: anywhere;
      }
      h2 {
        font-size: 1.3rem;
        line-height: 1.05;
      }
      .answered {
        max-width: 16rem;
        padding-right: 0.45rem;
        font: 600 1.05rem var(--display);
      }
      .alert {
        padding-top: var(--gap);
        border-top: 1px solid var(--line);
      }
      @media ${TABLET} {
        .bar {
          flex-wrap: nowrap;
        }
        .bar .words p {
          display: -webkit-box;
          overflow: hidden;
          -webkit-box-orient: vertical;
          -webkit-line-clamp: 2;
        }
        .bar .words p:not(:only-of-type) {
          display: block;
          text-overflow: ellipsis;
          white-space: nowrap;
        }
        button,
        .answered {
          flex: none;
        }
      }
    `,
  ]

  override render(): TemplateResult {
    // Unlikely advice stays on its banner or tile. Asking for a tap would teach people to tap unread.
    const alerts = this.alerts.filter(({ quiet }) => !quiet)
    if (alerts.length === 0) this.listing = false
    const { covered, first, heading, lines, more } = barOf(alerts, this.isSaid)
    const unanswered = alerts.filter(({ acknowledgedBy }) => acknowledgedBy === null)
    this.noteShown(this.listing ? unanswered : covered)
    const list = (): TemplateResult =>
      html`<div class="stack">
        ${unanswered.length > 1 ? html`<div class="row">${this.buttons(unanswered, ` all ${unanswered.length}`)}</div>` : nothing}
        ${groupsOf(alerts).map((group) => this.row(group))}
      </div>`
    return html`<section class="card bar ${covered.length > 0 ? 'unanswered' : ''}" aria-label="Alerts">
        ${
          heading
            ? html`${first && this.badge(first)}
                <div class="words">
                  <h2>${heading}</h2>
                  ${lines.map((line) => html`<p class="muted">${line}</p>`)}
                </div>
                ${covered.length > 0 ? this.buttons(covered) : nothing}`
            : html`<div class="words">
                <slot><p class="label">No alerts</p></slot>
              </div>`
        }
        ${
          alerts.length > 1
            ? html`<button @click=${() => (this.listing = true)}>
                ${more > 0 ? `${more} more` : 'List'}
              </button>`
            : nothing
        }
        <slot name="beside"></slot>
      </section>
      ${this.listing ? sheet('Alerts', () => (this.listing = false), list()) : nothing}`
  }

  private noteShown(shown: AlertView[]): void {
    const nowMs = performance.now()
    const known = this.shownAtMs
    this.shownAtMs = new Map(shown.map(({ id }) => [id, known.get(id) ?? nowMs]))
    if (shown.every(({ id }) => known.has(id))) return
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.requestUpdate(), UNREAD_MS + 20)
  }

  private badge({ kind, active, stage }: AlertView): TemplateResult {
    const tone = !active ? 'normal' : kind === 'no-data' ? 'unknown' : stage
    // Only an order may wear its stage's sign: an arrow down on a failed check would read as "lower".
    const sign = kind === 'order' && active ? stage : kind === 'no-data' ? 'unknown' : 'standby'
    return html`<span class="badge" data-tone=${tone}>${icon(sign)}</span>`
  }

  private answered({ acknowledgedBy }: AlertView): TemplateResult {
    return html`<p class="muted answered one-line">${icon('done')} Acknowledged by ${acknowledgedBy}</p>`
  }

  /** They name the alerts that they were drawn for, and are replaced with them, even under a finger. */
  private buttons(alerts: AlertView[], which = ''): unknown {
    const ids = alerts.map(({ id }) => id)
    const unread = ids.some((id) => performance.now() - (this.shownAtMs.get(id) ?? Infinity) < UNREAD_MS)
    const silenced = alerts.every((alert) => alert.silenced)
    const post = (action: string) => () => act(this, `/api/alerts/${action}`, { ids })
    return keyed(
      ids.join(),
      html`<button ?disabled=${silenced || unread} @click=${post('silence')}>
          ${silenced ? 'Silenced' : 'Silence 1 min'}
        </button>
        <button class="primary" ?disabled=${unread} @click=${post('ack')}>Acknowledge${which}</button>`,
    )
  }

  private row(group: Group): TemplateResult {
    const [first] = group
    const alike = group.every(({ detail }) => detail === first.detail)
    return html`<div class="alert">
      ${this.badge(first)}
      <div class="words">
        <h2>${headlineOf(first)}</h2>
        ${
          alike
            ? html`<p class="muted">${subjectOf(group, true)}, ${first.detail}</p>`
            : group.map(({ subject, detail }) => html`<p class="muted">${subject}, ${detail}</p>`)
        }
      </div>
      ${first.acknowledgedBy === null ? this.buttons(group) : this.answered(first)}
    </div>`
  }
}
