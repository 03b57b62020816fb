import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import type { HoldKind, OperationsView } from '../../../core/view.ts'
import { NO_WARNINGS } from '../../../core/weather/words.ts'
import { AskingPart, noteField, type Question } from '../asking.ts'
import { card } from '../page.ts'
import { countdownText, isKeepClear } from './words.ts'

type Hold = OperationsView['holds'][number]

function call(kind: HoldKind, heading: string, text: string, more?: Partial<Question>): Question {
  return {
    heading,
    text,
    confirm: 'Call the hold',
    danger: true,
    path: '/api/holds',
    body: { kind },
    ...more,
  }
}

const CALLS: Record<HoldKind, Question> = {
  lightning: call(
    'lightning',
    'Call a lightning hold?',
    'Everyone is told to take shelter. The hold ends 30 minutes after the last strike reported, and cannot be ended sooner.',
  ),
  earthquake: call(
    'earthquake',
    'Call an earthquake hold?',
    'Everyone is told that the event is suspended. The hold ends only with a recorded inspection.',
  ),
  other: call('other', 'Put the event on hold?', 'The hold stands until the responsible person ends it.', {
    fields: [{ name: 'reason', label: 'Reason', maxLength: 200 }],
  }),
}

const ANOTHER_STRIKE = call('lightning', 'Another strike?', 'The 30 minutes start again from now.', {
  confirm: 'Restart the 30 minutes',
})

const END_EARTHQUAKE: Question = {
  heading: 'End the earthquake hold?',
  text: 'The inspection goes on the record, and everyone is told that the hold is over.',
  fields: [noteField('Who inspected the structure, and what did they find?')],
  confirm: 'End the hold',
  path: '/api/holds/earthquake/end',
}

const END_OTHER: Question = {
  heading: 'End the hold?',
  text: 'Everyone is told that the hold is over.',
  fields: [noteField('Note', true)],
  confirm: 'End the hold',
  path: '/api/holds/other/end',
}

const TITLES = {
  lightning: 'Lightning: take shelter',
  earthquake: 'Earthquake: event suspended',
  other: 'Event on hold',
}

/** Holds called by hand, and the way to end each. */
@customElement('hwap-holds')
export class Holds extends AskingPart {
  override willUpdate(): void {
    if (this.question === END_EARTHQUAKE && isKeepClear(this.context.view)) this.question = null
  }

  override render(): TemplateResult {
    const { holds } = this.context.view.operations
    const { notes } = this.context.view.forecast ?? { notes: [NO_WARNINGS] }
    const stands = (kind: HoldKind): boolean => holds.some((hold) => hold.kind === kind)
    const content = html`<div class="buttons">
        ${this.askButton('Lightning', CALLS.lightning, { disabled: stands('lightning') })}
        ${this.askButton('Earthquake', CALLS.earthquake, { disabled: stands('earthquake') })}
        ${this.askButton('Other', CALLS.other)}
      </div>
      ${[...holds].sort((a, b) => a.sinceMs - b.sinceMs).map((hold) => this.hold(hold))}
      ${notes.map((note) => html`<p class="muted">${note}</p>`)}`
    return html`${card('Holds', content, holds.length === 0 ? 'None. Call one for:' : nothing)}${this.questionSheet()}`
  }

  private hold(hold: Hold): TemplateResult {
    const { kind, reason, by, sinceMs } = hold
    return html`<div class="notice stack" data-tone=${kind === 'other' ? 'lower' : 'evacuate'}>
      <div>
        <h3>${TITLES[kind]}</h3>
        <p><b>${reason}</b></p>
        <p>Since ${this.when(sinceMs)} · ${by}</p>
      </div>
      ${this.ending(hold)}
    </div>`
  }

  private ending({ kind, endsAtMs }: Hold): TemplateResult {
    const { view } = this.context
    if (endsAtMs !== null)
      return html`<p>
          <span class="figure" role="timer">${countdownText(endsAtMs - view.timeMs)}</span> left. Ends at
          ${this.when(endsAtMs)} with no more strikes.
        </p>
        ${this.askButton('Another strike', ANOTHER_STRIKE)}`
    if (kind === 'earthquake' && isKeepClear(view))
      return html`<p>Keep clear of the structure. This hold stands until after the all-clear.</p>`
    if (this.isCrew) return html`<p>Only the responsible person can end it.</p>`
    return kind === 'earthquake'
      ? this.askButton('Inspected: end hold', END_EARTHQUAKE)
      : this.askButton('End hold', END_OTHER)
  }
}
