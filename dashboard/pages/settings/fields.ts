// Fields that write straight into a form's data. The form redraws on each `change` that bubbles up from them.
import { html, nothing, type TemplateResult } from 'lit'
import { valueOf } from '../page.ts'
import { isData, type Data } from './data.ts'

interface TextOptions {
  hint?: string
  /** Completes what was typed, once the field is left. */
  tidy?: (text: string) => unknown
  required?: boolean
  /** The id of a datalist. */
  list?: string
  wide?: boolean
}

export function textField(label: string, data: Data, key: string, options: TextOptions = {}): TemplateResult {
  const { hint, tidy = (text) => text, required = false, list, wide } = options
  const value = data[key]
  return html`<label class="field ${wide ? 'wide' : ''}">
    ${label}
    <input
      autocomplete="off"
      spellcheck="false"
      list=${list ?? nothing}
      placeholder=${isData(value) ? 'Kept secret' : (hint ?? nothing)}
      ?required=${required}
      .value=${isData(value) ? '' : String(value ?? '')}
      @input=${(event: Event) => (data[key] = valueOf(event))}
      @change=${(event: Event) => (data[key] = tidy(valueOf(event)))}
    />
  </label>`
}

/** The server keeps it in the data folder, and never sends it back. */
export function secretField(label: string, data: Data, key: string): TemplateResult {
  return html`<label class="field">
    ${label}
    <input
      type="password"
      autocomplete="new-password"
      placeholder=${data[key] ? 'Kept. Type to replace it' : nothing}
      @change=${(event: Event) => (data[key] = { secret: valueOf(event) })}
    />
  </label>`
}

/** `choices` are values with their words. The empty value leaves the key out. */
export function choiceField(
  label: string,
  data: Data,
  key: string,
  choices: (string | [string, string])[],
): TemplateResult {
  const now = String(data[key] ?? '')
  const pairs = choices.map((each) => (typeof each === 'string' ? [each, each] : each))
  // A file may spell it in a way that is not offered.
  if (!pairs.some(([value]) => value === now)) pairs.unshift([now, now])
  return html`<label class="field">
    ${label}
    <select @change=${(event: Event) => (data[key] = valueOf(event))}>
      ${pairs.map(([value, words]) => html`<option value=${value ?? ''} .selected=${value === now}>${words}</option>`)}
    </select>
  </label>`
}

export function tick(label: unknown, checked: boolean, set: (checked: boolean) => unknown): TemplateResult {
  const changed = ({ target }: Event): unknown => set((target as HTMLInputElement).checked)
  return html`<label class="tick"
    ><input type="checkbox" .checked=${checked} @change=${changed} />${label}</label
  >`
}

/** Ticks for some of a list of ids. With the key left out, that is all of them. */
export function someOf(
  legend: string,
  data: Data,
  key: string,
  choices: { id: string; name: string }[],
): unknown {
  if (choices.length < 2) return nothing
  const ids = choices.map(({ id }) => id)
  const chosen = (data[key] as string[] | undefined) ?? ids
  const set = (id: string, checked: boolean): void => {
    const next = ids.filter((each) => (each === id ? checked : chosen.includes(each)))
    data[key] = next.length === ids.length ? undefined : next
  }
  return html`<fieldset>
    <legend>${legend}</legend>
    <div class="row">
      ${choices.map(({ id, name }) => tick(name, chosen.includes(id), (checked) => set(id, checked)))}
    </div>
    ${chosen.length === 0 ? html`<p class="warning">With none ticked, it is all of them.</p>` : nothing}
  </fieldset>`
}

/** A button that changes a form's data. */
export function formButton(label: string, change: () => unknown, name?: string): TemplateResult {
  const click = ({ target }: Event): void => {
    change()
    target?.dispatchEvent(new Event('change', { bubbles: true }))
  }
  return html`<button type="button" aria-label=${name ?? nothing} @click=${click}>${label}</button>`
}

export function fileButton(label: string, take: (file: File) => unknown): TemplateResult {
  const chosen = ({ target }: Event): void => {
    const input = target as HTMLInputElement
    const [file] = input.files ?? []
    if (file) take(file)
    input.value = ''
  }
  return html`<label class="button file">${label}<input type="file" @change=${chosen} /></label>`
}

export function more(summary: string, content: unknown): TemplateResult {
  return html`<details>
    <summary>${summary}</summary>
    <div class="stack">${content}</div>
  </details>`
}

export function lines(texts: string[], look = ''): unknown {
  if (texts.length === 0) return nothing
  return html`<ul class="lines ${look}">
    ${texts.map((text) => html`<li>${text}</li>`)}
  </ul>`
}
