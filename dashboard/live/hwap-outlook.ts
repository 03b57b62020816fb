import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { clockText, durationText, gustText } from '../../core/display.ts'
import { orderHeadline } from '../../core/orders.ts'
import { stepFor } from '../../core/plan.ts'
import { MINUTE_MS } from '../../core/time.ts'
import { fromMph, isPossibleMph, MAX_POSSIBLE_MPH, toMph } from '../../core/units.ts'
import { onSubmit } from '../form.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared } from '../styles.ts'
import { StructurePart } from './watched.ts'
import { outlookText } from './wind-words.ts'
import { shortName } from './site-matters.ts'

const SLOT_MS = 30 * MINUTE_MS
/** With the first at least five minutes off, the last is still within the 24 hours allowed. */
const SLOTS = 47
const SOURCES = { site: "from the site's own wind", forecast: 'from the weather forecast', declared: '' }

/** The gust expected and who says so, with the responsible person's ways to make one binding. */
@customElement('hwap-outlook')
export class Outlook extends StructurePart {
  @property({ attribute: false }) timeMs = 0
  /** The times offered, fixed while the form is open so that the one chosen does not move. */
  @state() private slots: number[] | null = null
  @state() private typedMph: number | null = null

  static override styles = [
    shared,
    css`
      .line {
        display: flex;
        align-items: center;
        gap: 0.4rem;
      }
      .line > div {
        flex: 1;
        min-width: 0;
        line-height: 1.05;
      }
      .line button {
        flex: none;
        min-height: 2.4rem;
      }
      h2 {
        font-size: 1.25rem;
      }
      .line p,
      .odds {
        font: 600 0.95rem / 1.15 var(--display);
      }
      .pair {
        display: grid;
        grid-template-columns: 1fr 1fr;
        gap: var(--gap);
      }
    `,
  ]

  override render(): TemplateResult {
    const { state, structure, units, timeZone } = this.watched
    const { expectedGustMph: mph, expectedSource: source, declared } = state
    const adoptable =
      mph !== null && source !== 'declared' && stepFor(structure.plan, mph).rank > (state.stepRank ?? 0)
    const declaration =
      declared && `until ${clockText(declared.untilMs, timeZone)}, by ${shortName(declared.by, 24)}`
    const heading = source === 'declared' ? 'Planning for' : 'Expect'
    const why = state.expectedReason ? `because of ${state.expectedReason}` : source && SOURCES[source]
    const basis = source === 'declared' ? declaration : why
    const alsoDeclared =
      source !== 'declared' && declared && `planning for ${gustText(declared.gustMph, units)}`
    const odds = outlookText(this.watched)
    return html`<div class="line">
        <div>
          <h2>${mph === null ? 'No outlook' : `${heading} ${gustText(mph, units)}`}</h2>
          <p class="muted">${[basis, alsoDeclared].filter(Boolean).join('; ')}</p>
        </div>
        ${adoptable ? html`<button @click=${() => this.act('expectation/adopt')}>Act on it</button>` : nothing}
        <button @click=${this.open}>${declared ? 'Change…' : 'Plan for a gust…'}</button>
      </div>
      ${odds && html`<p class="odds">${odds}</p>`}
      ${this.slots && sheet('Plan for a gust', () => (this.slots = null), this.form(this.slots))}`
  }

  private open(): void {
    const firstMs = Math.ceil((this.timeMs + 5 * MINUTE_MS) / SLOT_MS) * SLOT_MS
    this.slots = Array.from({ length: SLOTS }, (_, index) => firstMs + index * SLOT_MS)
    this.typedMph = null
  }

  private async send(action: string, body?: object): Promise<void> {
    if (await this.act(action, body)) this.slots = null
  }

  private form(slots: number[]): TemplateResult {
    const { structure, state, units, timeZone } = this.watched
    const { plan } = structure
    const { typedMph } = this
    const { declared } = state
    const declare = onSubmit(({ gust, until }) =>
      this.send('expectation', { gustMph: toMph(Number(gust), units.speed), untilMs: Number(until) }),
    )
    const type = ({ target }: Event): void => {
      const mph = toMph((target as HTMLInputElement).valueAsNumber, units.speed)
      this.typedMph = isPossibleMph(mph) ? mph : null
    }
    return html`<form class="stack" @submit=${declare}>
      <p class="muted">
        If you expect more wind, give the gust here. Orders then follow it as if it had been measured, and are
        never made milder by it. Only the responsible person may do this.
      </p>
      <div class="pair">
        <label class="field">
          Gust, ${units.speed}
          <input
            name="gust"
            type="number"
            inputmode="decimal"
            required
            min="1"
            step="0.1"
            max=${Math.floor(fromMph(MAX_POSSIBLE_MPH, units.speed))}
            @input=${type}
          />
        </label>
        <label class="field">
          Until
          <select name="until">
            ${slots.map(
              (atMs, index) =>
                html`<option value=${atMs} ?selected=${index === 2}>
                  ${clockText(atMs, timeZone)} (in ${durationText(atMs - this.timeMs)})
                </option>`,
            )}
          </select>
        </label>
      </div>
      <h2>
        ${typedMph === null ? '\u00a0' : `Calls for: ${orderHeadline(plan, stepFor(plan, typedMph), units)}`}
      </h2>
      <button class="primary">Give orders for this gust</button>
      ${
        declared &&
        html`<button type="button" @click=${() => this.send('expectation/withdraw')}>
          Stop planning for ${gustText(declared.gustMph, units)} until
          ${clockText(declared.untilMs, timeZone)}
        </button>`
      }
    </form>`
  }
}
