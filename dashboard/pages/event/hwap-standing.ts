import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { durationText } from '../../../core/display.ts'
import type { Structure } from '../../../core/structures/index.ts'
import { DAY_MS } from '../../../core/time.ts'
import type { StructureView } from '../../../core/view.ts'
import { card, dateText, PagePart } from '../page.ts'
import { daysLeftText, loweringWords } from './words.ts'
import { ratingText } from '../../../core/orders.ts'

const SOON_MS = 7 * DAY_MS

/** For each structure: how long it may stay up, and whether the wind allows taking it down. */
@customElement('hwap-standing')
export class Standing extends PagePart {
  override render(): TemplateResult {
    const { site, view } = this.context
    const rows = site.structures.map(({ id, structure }) => {
      const state = view.structures.find((each) => each.id === id)
      return html`<li class="item">
        <div class="stack">
          <h3>${structure.name}</h3>
          ${this.lowering(structure, state)}
          <div>
            <p class="label">How long it may stay up</p>
            ${this.period(structure)}
          </div>
        </div>
      </li>`
    })
    return card(
      rows.length > 1 ? 'Structures' : 'Structure',
      html`<ul class="list">
        ${rows}
      </ul>`,
    )
  }

  private lowering({ plan }: Structure, state: StructureView | undefined): unknown {
    const { site, view, units } = this.context
    if (plan.lowerSystemUnderMph === null) return nothing
    const under = `under ${ratingText(plan, plan.lowerSystemUnderMph, units)} for ${durationText(site.holdMs)}`

    const [answer, reason] = loweringWords(view, state?.mayLowerSystem ?? null, under)
    return html`<div>
      <p class="label">Lowering the whole system</p>
      <p><b>${answer}</b> ${reason}</p>
    </div>`
  }

  private period({ maxDaysInPlace: days }: Structure): TemplateResult {
    const { site, view } = this.context
    const { event } = view.operations
    if (days === null) return html`<p>Its file sets no time limit.</p>`
    if (!event) return html`<p><b>${days} days,</b> counted from the start of an event.</p>`
    const endMs = event.startedAtMs + days * DAY_MS
    const leftMs = endMs - view.timeMs
    const date = dateText(endMs, site.timeZone)
    if (leftMs <= 0) return html`<p class="problem">Its ${days} days ended on ${date}. Ask the engineer.</p>`
    return html`<p class=${leftMs <= SOON_MS ? 'warning' : ''}>
      <b>Until ${date}:</b> ${daysLeftText(leftMs)} of the ${days} that its design assumes.
    </p>`
  }
}
