import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { factorText, frictionText } from '../../core/display.ts'
import { isGrounded, isSlidingUnchecked } from '../../core/structures/cautions.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared } from '../styles.ts'
import { cardSummary } from './card-summary.ts'
import { StructurePart } from './watched.ts'

/** A line under the factor of safety that says what it leaves out. A tap on the card opens the figures. */
@customElement('hwap-cautions')
export class Cautions extends StructurePart {
  @state() private open = false

  static override styles = [
    shared,
    cardSummary,
    css`
      .failed {
        color: var(--danger-ink);
      }
    `,
  ]

  override render(): TemplateResult {
    const { state, structure } = this.watched
    const failed = state.failedChecks.length > 0
    const doubts = [
      failed && 'Truss fails a strength check',
      state.factorTooHigh && 'Too high: no gusts measured',
      isSlidingUnchecked(structure) && 'Sliding not checked',
    ].filter(Boolean)
    const tone = failed ? 'failed' : state.factorTooHigh ? 'warning' : ''
    return html`<button class="summary ${tone}" @click=${() => (this.open = true)}>
        ${tone ? icon('standby') : nothing} ${doubts.join('. ') || 'What it leaves out'}
      </button>
      ${this.open ? sheet('What the factor leaves out', () => (this.open = false), this.details()) : nothing}`
  }

  private cautiousBasis(): string {
    const { state, structure } = this.watched
    if (structure.kind !== 'goal-post') return 'The factor if the wind is square on to it.'
    return state.confirmedHeightFt && isGrounded(structure, state.confirmedHeightFt)
      ? 'The factor if the screen stands on the ground but is still tied to the towers: its wind then pushes them, and its weight no longer holds them down. Under 1, they could tip.'
      : 'The factor if the wind is square on, and the screen’s top is at its full stated height.'
  }

  private details(): TemplateResult {
    const { state, structure } = this.watched
    const { cautiousFactorOfSafety: cautious, frictionNeeded, failedChecks, live } = state
    const unchecked = isSlidingUnchecked(structure)
    const part = (title: string, text: string): TemplateResult =>
      html`<h3>${title}</h3>
        <p>${text}</p>`
    return html`<div class="stack">
      ${failedChecks.length > 0 ? part('The truss fails a strength check', `${failedChecks.join('; ')}. The factor does not cover this. Ask your engineer before it is used.`) : nothing}
      ${state.factorTooHigh ? part('The factor is too high', 'The sensor gives means or single readings, not gusts. Real gusts are stronger.') : nothing}
      ${unchecked ? part('Sliding not checked', 'The structure’s file gives no friction. It may slide before it tips, even when right down.') : nothing}
      ${live && frictionNeeded !== null ? part(`Friction needed: ${frictionText(frictionNeeded)}`, 'The grip on the ground that this wind calls for. Steel on concrete has about 0.2.') : nothing}
      ${live && cautious !== null && cautious !== state.factorOfSafety ? part(`Cautious factor: ${factorText(cautious)}`, `${this.cautiousBasis()} It gives no orders: follow the plan.`) : nothing}
      <p class="muted">
        The calculation sheet lists all that is not checked, such as the ground and the rigging.
      </p>
    </div>`
  }
}
