import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { isComparison } from '../../../core/operations/procedure.ts'
import type { OperationsView, Tick } from '../../../core/view.ts'
import { icon } from '../../icons.ts'
import { AskingPart, noteField } from '../asking.ts'
import { card } from '../page.ts'
import { isKeepClear } from './words.ts'

const STATUSES = {
  due: ['Due', 'normal'],
  overdue: ['Overdue', 'standby'],
  passed: [html`${icon('done')} Passed`, 'normal'],
  failed: ['Failed', 'lower'],
  'not-applicable': ['Does not apply', 'normal'],
} as const

const NOT_APPLICABLE = { label: 'It does not apply here', body: { notApplicable: true } }

const FIGURES = [
  { name: 'sensor', label: 'The sensor shows', maxLength: 20 },
  { name: 'meter', label: 'The hand-held meter shows', maxLength: 20 },
]

/** Today's checks and the opening checklist. Both send people to the structure, so keep-clear takes them away. */
@customElement('hwap-paperwork')
export class Paperwork extends AskingPart {
  override willUpdate(): void {
    if (isKeepClear(this.context.view)) this.question = null
  }

  override render(): TemplateResult {
    const { view } = this.context
    const { event, checks, checksDueBy, checklist } = view.operations
    if (isKeepClear(view))
      return card(
        'Checks',
        html`<p class="notice" data-tone="keep-clear">
          <b>Keep clear.</b> Nobody goes near the structure. Every check waits until after the all-clear.
        </p>`,
      )
    if (!event)
      return card(
        'Checks',
        html`<p class="muted">The opening checklist and daily checks begin with an event.</p>`,
      )
    const done = checklist.filter((item) => item.done).length
    return html`<div class="stack">
        ${card(
          'Today’s checks',
          html`<ul class="list">
            ${checks.map((check) => this.check(check))}
          </ul>`,
          `Due by ${checksDueBy}`,
        )}
        ${card(
          'Opening checklist',
          html`<ul class="list">
            ${checklist.map((item) => this.item(item))}
          </ul>`,
          `${done} of ${checklist.length} done`,
        )}
      </div>
      ${this.questionSheet()}`
  }

  private tick(tick: Tick | null, lead = ''): unknown {
    if (!tick) return nothing
    return html`<span class="muted"
      >${lead}${this.when(tick.atMs)} · ${tick.by}${tick.note && `: ${tick.note}`}</span
    >`
  }

  private check({ id, label, status, last }: OperationsView['checks'][number]): TemplateResult {
    const [word, tone] = STATUSES[status]
    const path = `/api/checks/${encodeURIComponent(id)}`
    return html`<li class="item">
      <div>
        <p><b>${label}</b></p>
        <p>
          <span class="tag" data-tone=${tone}>${word}</span>
          ${this.tick(last, status === 'due' || status === 'overdue' ? 'Last done ' : '')}
        </p>
      </div>
      <div class="buttons">
        ${this.askButton('Pass', {
          heading: label,
          text: 'The pass is recorded under your name.',
          fields: [noteField('Note', true)],
          confirm: 'Record a pass',
          path,
          body: { passed: true },
          other: status === 'failed' ? undefined : NOT_APPLICABLE,
        })}
        ${this.askButton('Fail', {
          heading: label,
          text: 'A failed check raises an alert, which stands until the check is passed.',
          fields: [noteField('What is wrong?')],
          confirm: 'Record a failure',
          danger: true,
          path,
          body: { passed: false },
        })}
      </div>
    </li>`
  }

  private item({ id, label, done }: OperationsView['checklist'][number]): TemplateResult {
    return html`<li class="item">
      <div>
        <p>${label}</p>
        <p>${this.tick(done)}</p>
      </div>
      ${
        done
          ? html`<span class="tag" data-tone="normal"
              >${done.notApplicable ? 'Does not apply' : html`${icon('done')} Done`}</span
            >`
          : this.askButton('Tick off', {
              heading: 'Opening checklist',
              text: `${label}.`,
              fields: [...(isComparison(id) ? FIGURES : []), noteField('Note', true)],
              confirm: 'Record as done',
              path: `/api/event/checklist/${encodeURIComponent(id)}`,
              other: NOT_APPLICABLE,
            })
      }
    </li>`
  }
}
