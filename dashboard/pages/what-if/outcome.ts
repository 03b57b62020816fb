import { html, nothing, type TemplateResult } from 'lit'
import { unsafeHTML } from 'lit/directives/unsafe-html.js'
import { factorText, type DisplayUnits } from '../../../core/display.ts'
import { actionText, orderDetail, orderHeadline, stepTerms } from '../../../core/orders.ts'
import { actionsAt, stepFor } from '../../../core/plan.ts'
import { isSlidingUnchecked } from '../../../core/structures/cautions.ts'
import { drawStructure } from '../../../core/structures/drawing.ts'
import { assess, type Structure } from '../../../core/structures/index.ts'
import { passes, type Check, type Situation } from '../../../core/structures/types.ts'
import { KG_PER_LB, METRES_PER_FT, round } from '../../../core/units.ts'

const KN_PER_LB = (KG_PER_LB * 9.80665) / 1000

function loadText(load: number, unit: Check['unit'], { length }: DisplayUnits): string {
  if (length === 'ft') return `${Math.round(load).toLocaleString('en')} ${unit}`
  if (unit === 'lb') return `${(load * KN_PER_LB).toFixed(1)} kN`
  return `${(load * KN_PER_LB * METRES_PER_FT).toFixed(1)} kN·m`
}

function checkRow(check: Check, governs: boolean, units: DisplayUnits): TemplateResult {
  const { name, factor, requiredFactor, demand, capacity, unit } = check
  const met = passes(check)
  return html`<li class="item">
    <div>
      <h3>
        <span class="name">${name}</span>
        ${governs ? html`<span class="tag" data-tone="normal">Governs</span>` : nothing}
      </h3>
      <p class="muted">Load ${loadText(demand, unit, units)}, capacity ${loadText(capacity, unit, units)}</p>
    </div>
    <div class="margin ${met ? '' : 'problem'}">
      <p class="figure">${factorText(factor)}</p>
      <p>${met ? 'meets' : 'under'} ${round(requiredFactor, 2)}</p>
    </div>
  </li>`
}

type Supposition = Situation & { meanMph: number }

function saying({ plan }: Structure, { gustMph, meanMph }: Supposition, units: DisplayUnits): string {
  const step = stepFor(plan, gustMph, { meanMph })
  return `“${step.name ?? orderHeadline(plan, step, units).toLowerCase()}”`
}

/** For a phone, where the full outcome is out of sight below the controls. */
export function briefOutcome(
  structure: Structure,
  situation: Supposition,
  units: DisplayUnits,
): TemplateResult {
  const { governing } = assess(structure, situation)
  return html`${saying(structure, situation, units)}
  ${governing && html`<span class=${passes(governing) ? '' : 'problem'}>· factor ${factorText(governing.factor)}</span>`}`
}

/** What the plan would say and the margins there would be. Worded as a supposition, and never in an order's colours. */
export function outcome(structure: Structure, situation: Supposition, units: DisplayUnits): TemplateResult {
  const { gustMph, meanMph, position, ballastLb } = situation
  const { plan } = structure
  const step = stepFor(plan, gustMph, { meanMph })
  const { checks, governing } = assess(structure, situation)
  const requiredHeightFt = step.stage === 'keep-clear' ? null : step.requiredHeightFt
  const lines = [
    orderDetail(plan, step, units, { actions: [] }),
    ...actionsAt(plan, step).reverse().map(actionText),
    ...stepTerms(step, null, units),
  ]
  const drawn = ballastLb === undefined ? structure : { ...structure, ballastLb }
  return html`<div>
      <h2 class="label">Not live: in that gust the plan would say</h2>
      <p class="figure">${saying(structure, situation, units)}</p>
      ${step.name && lines.map((line) => html`<p>${line}</p>`)}
    </div>
    <div ?hidden=${structure.kind === 'table' && plan.heights.length === 0}>
      <h2 class="label">The factors of safety would be</h2>
      <ul class="list">
        ${checks.map((check) => checkRow(check, check === governing, units))}
      </ul>
      ${governing ? nothing : html`<p>Not known: this structure’s file has the engineer’s table and no dimensions.</p>`}
      ${structure.kind === 'ballasted' && plan.heights.length > 0 && position === 'none' ? html`<p class="muted">A panel that is off counts as right down, and still in the wind.</p>` : nothing}
      ${isSlidingUnchecked(structure) ? html`<p class="muted">Sliding is not checked: the file gives no friction.</p>` : nothing}
    </div>
    <div class="drawing">
      ${unsafeHTML(drawStructure(drawn, { position, requiredHeightFt, units }).text)}
    </div>`
}
