import { html, nothing, type TemplateResult } from 'lit'
import { property, state } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import type { ChangeView, SettingsView } from '../../../core/settings-view.ts'
import type { ApiError } from '../../api.ts'
import { card, PagePart } from '../page.ts'
import { filledIn, type Data } from './data.ts'
import { lines, textField } from './fields.ts'
import './hwap-plan-preview.ts'
import { settingsStyles } from './styles.ts'

export class SavedEvent extends Event {
  /** With no change, the save was refused because the settings have moved on. */
  constructor(readonly change: ChangeView | null) {
    super('hwap-saved', { bubbles: true, composed: true })
  }
}

/** By step. What is typed outlives the page, which an alert can take its author away from. */
const forms = new Map<string, unknown>()

/** The steps, by tag, that hold something which has not been saved. */
export const unsaved = new Set<string>()

export function forgetForms(): void {
  forms.clear()
  unsaved.clear()
}

/** The same words as for a file, less its name and line, the row that the form is for, and how a file keeps a secret. */
function problemLines(message: string, list: string): string[] {
  return message
    .split('\n')
    .filter((line) => !line.startsWith('(It is the file'))
    .map((line) =>
      line
        .replace(/^.*?\.ya?ml(\.txt)?:\d+: /i, '')
        .replace(new RegExp(`^${list} > row \\d+ > `), '')
        .replace(/^(plan > )?levels > row/, 'Level')
        .replace(/missing; a secret stays.*/, 'missing'),
    )
}

/** One step of the set-up: at most one open form, and the way to check and save it. Sends `hwap-saved` and `hwap-unsaved`. */
export class Step<Form = never> extends PagePart {
  @property({ attribute: false }) settings!: SettingsView
  @state() protected problem: string | null = null
  /** A change that is shown in full before it is saved. */
  @state() protected checking: { edit: object; change: ChangeView; confirm: string } | null = null
  @state() private sending = false
  @state() protected needsReason = false
  private signature: Data = {}
  /** The site file's list of which the form is one row. */
  protected readonly list: string = ''

  static override styles = settingsStyles

  protected get form(): Form | null {
    return (forms.get(this.localName) as Form | undefined) ?? null
  }

  protected set form(form: Form | null) {
    forms.set(this.localName, form)
    this.signature = {}
    this.checking = this.problem = null
    this.needsReason = false
    this.requestUpdate()
  }

  protected get isUnsaved(): boolean {
    return this.form !== null || this.checking !== null
  }

  override updated(): void {
    const { isUnsaved, localName } = this
    if (isUnsaved === unsaved.has(localName)) return
    if (isUnsaved) unsaved.add(localName)
    else unsaved.delete(localName)
    this.dispatchEvent(new CustomEvent('hwap-unsaved', { detail: isUnsaved, bubbles: true, composed: true }))
  }

  /** Shows why, and gives undefined, where the server refuses. */
  protected async attempt<T>(request: Promise<T>): Promise<T | undefined> {
    this.sending = true
    try {
      const answer = await request
      this.problem = null
      return answer
    } catch (error) {
      const { message, option, status } = error as ApiError
      this.problem = message
      this.needsReason ||= option === 'reason'
      if (status === 409 && !option) this.dispatchEvent(new SavedEvent(null))
      void this.updateComplete.then(() =>
        this.renderRoot.querySelector('[role=alert]')?.scrollIntoView({ block: 'center' }),
      )
      return undefined
    } finally {
      this.sending = false
    }
  }

  protected async send(path: string, body: object): Promise<boolean> {
    const request = this.context.api.post<ChangeView>(path, { ...body, ...filledIn(this.signature) })
    const change = await this.attempt(request)
    if (!change) return false
    this.form = null
    this.dispatchEvent(new SavedEvent(change))
    return true
  }

  protected save(edit: object): Promise<boolean> {
    return this.send('/api/settings', { edit })
  }

  protected async check(edit: object, confirm: string): Promise<void> {
    const change = await this.attempt(this.context.api.post<ChangeView>('/api/settings/preview', { edit }))
    if (!change) return
    this.checking = { edit, change, confirm }
    this.needsReason = change.needsReason
    this.scrollIntoView()
  }

  protected problemText(): unknown {
    return this.problem
      ? html`<div role="alert">
          ${lines(problemLines(this.problem, this.form ? this.list : ''), 'problem')}
        </div>`
      : nothing
  }

  /** `others` are further buttons. */
  protected formOf(
    fields: unknown,
    label: string,
    submit: () => unknown,
    others: unknown = nothing,
  ): unknown {
    const submitted = (event: Event): void => {
      event.preventDefault()
      submit()
    }
    const reason = textField('Reason, for the record', this.signature, 'reason', { required: true })
    return keyed(
      this.checking ?? this.form,
      html`<form class="stack" @submit=${submitted} @change=${() => this.requestUpdate()}>
        ${fields} ${this.problemText()} ${this.needsReason ? reason : nothing}
        <div class="buttons">
          ${others} <button class="primary" ?disabled=${this.sending}>${label}</button>
        </div>
      </form>`,
    )
  }

  /** Cancel, and Remove for a row that is saved already. */
  protected rowButtons(part: string, before: Data | null): TemplateResult {
    const remove = (): unknown => this.check({ part, before, values: null }, 'Remove it')
    return html`<button type="button" @click=${() => (this.form = null)}>Cancel</button>
      ${before && html`<button type="button" @click=${remove}>Remove…</button>`}`
  }

  /** `doubts` are the step's own warnings. */
  protected checkCard(doubts: string[] = []): unknown {
    if (!this.checking) return null
    const { edit, change, confirm } = this.checking
    const { changes, looser, notes, warnings, planHtml } = change
    const plan = html`<p>
        Check every line against the engineer’s original. Nothing is in force until you confirm it.
      </p>
      <hwap-plan-preview .page=${planHtml}></hwap-plan-preview>`
    const fields = html`${lines(changes.length > 0 ? changes : ['Nothing that is in force changes.'])}
    ${lines([...looser.map((text) => `Looser: ${text}.`), ...doubts, ...notes, ...warnings], 'warning')}
    ${planHtml ? plan : nothing}
    ${planHtml ? textField('Checked against the original by (your name)', this.signature, 'confirmedBy', { required: true }) : nothing}`
    const back = html`<button type="button" @click=${() => (this.checking = this.problem = null)}>
      Back
    </button>`
    return card(
      planHtml ? 'Check the plan' : 'Check the change',
      this.formOf(fields, confirm, () => this.save(edit), back),
    )
  }

  /** Saves the site's own keys, and only those that differ from what the form began with. */
  protected saveKeys(before: Data, values: Data, keys: string[]): Promise<boolean> {
    const [was, now] = [filledIn(before), filledIn(values)]
    const changed = keys.filter((key) => JSON.stringify(was[key]) !== JSON.stringify(now[key]))
    const pick = (data: Data): Data => Object.fromEntries(changed.map((key) => [key, data[key] ?? null]))
    return this.save({ part: 'site', before: pick(before), values: pick(now) })
  }

  protected get structureChoices(): { id: string; name: string }[] {
    return this.context.site.structures
      .filter(({ id }) => id in this.settings.structures)
      .map(({ id, structure }) => ({ id, name: structure.name }))
  }
}
