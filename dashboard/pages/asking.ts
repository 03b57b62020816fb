import { html, nothing, type TemplateResult } from 'lit'
import { state } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import { act } from '../actions.ts'
import { onSubmit } from '../form.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { PagePart, valueOf } from './page.ts'

interface Field {
  name: string
  label: string
  /** The server's limit, so that nothing is typed only to be refused. */
  maxLength: number
  optional?: boolean
  initial?: string
}

/** An action that goes on the record, and so is confirmed first. */
export interface Question {
  heading: string
  text: string
  fields?: Field[]
  confirm: string
  danger?: boolean
  path: string
  /** Sent along with the fields. */
  body?: object
  /** A second answer, which sends this in place of `body`. */
  other?: { label: string; body: object }
}

/** Typed and not yet sent. It outlives the sheet and the page, which a stray touch or an alert can close. */
const drafts = new Map<string, string>()

function draftKey({ path }: Question, { name }: Field): string {
  return `${path} ${name}`
}

export function noteField(label: string, optional = false): Field {
  return { name: 'note', label, maxLength: 500, optional }
}

/** A card whose buttons open a question. */
export class AskingPart extends PagePart {
  @state() protected question: Question | null = null
  @state() private sending = false

  protected askButton(
    label: unknown,
    question: Question,
    { disabled = false, look = '' } = {},
  ): TemplateResult {
    return html`<button class=${look} ?disabled=${disabled} @click=${() => (this.question = question)}>
      ${label}
    </button>`
  }

  protected questionSheet(): unknown {
    const { question } = this
    if (!question) return nothing
    const close = (): void => void (this.question = null)
    const { other, fields = [] } = question
    const answerOther = (): Promise<void> => {
      const typed = fields.map((field) => [field.name, drafts.get(draftKey(question, field)) ?? ''] as const)
      return this.send(question, Object.fromEntries(typed), other?.body)
    }
    const form = html`<form class="stack" @submit=${onSubmit((fields) => this.send(question, fields))}>
      <p>${question.text}</p>
      ${question.fields?.map((field) => this.field(draftKey(question, field), field))}
      <div class="buttons">
        <button type="button" @click=${close}>Cancel</button>
        <button class=${question.danger ? 'danger' : 'primary'} ?disabled=${this.sending}>
          ${question.confirm}
        </button>
      </div>
      ${other && html`<button type="button" ?disabled=${this.sending} @click=${answerOther}>${other.label}</button>`}
    </form>`
    return keyed(question, sheet(question.heading, close, form))
  }

  private field(key: string, { name, label, maxLength, optional, initial = '' }: Field): TemplateResult {
    // Bound as the default value, which the browser ignores once someone has typed.
    return html`<label class="field">
      ${label}${optional ? ' (optional)' : ''}
      <input
        name=${name}
        maxlength=${maxLength}
        autocomplete="off"
        pattern=${optional ? nothing : '.*\\S.*'}
        ?required=${!optional}
        value=${drafts.get(key) ?? initial}
        @input=${(event: Event) => drafts.set(key, valueOf(event))}
      />
    </label>`
  }

  private async send(
    question: Question,
    fields: Record<string, string>,
    body = question.body,
  ): Promise<void> {
    this.sending = true
    const done = await act(this, question.path, { ...body, ...fields })
    this.sending = false
    if (!done) return
    for (const field of question.fields ?? []) drafts.delete(draftKey(question, field))
    if (this.question === question) this.question = null
    this.answered?.()
  }

  protected answered?(): void
}
