import { html, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { planLines } from '../../../core/orders.ts'
import type { ChoicesView } from '../../../core/settings-view.ts'
import { Fetched } from '../fetched.ts'
import { card } from '../page.ts'
import { filledIn, isSame, keptFigures, rowsOf, withUnit, type Data } from './data.ts'
import { fileButton, lines, someOf, textField } from './fields.ts'
import { Step } from './step.ts'
import { structureFields } from './structure-fields.ts'

interface Form {
  /** Its row of the site file. */
  before: Data | null
  values: Data
  /** Its own file. */
  file: { before: Data | null; data: Data; text?: string }
  /** The example that it began as. */
  template?: Data
}

const BLANK = {
  version: 1,
  kind: 'table',
  name: '',
  top: '',
  plan: { levels: [{ name: '', stage: 'standby' }] },
}

const FIGURES_NAMED = 15

/** The posted plan shows no size or weight, so one that was passed over would go unseen. */
function exampleWarnings({ template, file }: Form): string[] {
  const kept = template ? keptFigures(template, file.data) : []
  const rest = kept.length > FIGURES_NAMED ? `, and ${kept.length - FIGURES_NAMED} more` : ''
  return kept.length > 0 ? [`Still the example’s: ${kept.slice(0, FIGURES_NAMED).join(', ')}${rest}.`] : []
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ''))
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`))
    reader.readAsDataURL(file)
  })
}

@customElement('hwap-structures-step')
export class StructuresStep extends Step<Form> {
  @state() private choosing = false
  private readonly choices = new Fetched(
    this,
    () => this.context.api.get<ChoicesView>('/api/settings/choices'),
    () => false,
  )

  override render(): unknown {
    if (this.form) return this.checkCard(exampleWarnings(this.form)) ?? this.editor(this.form)
    if (!this.settings.site.sensors)
      return card(
        'Structures',
        html`<p>
          A structure is watched by its wind, so <a href="#/settings/sensors">add an anemometer</a> first.
        </p>`,
      )
    const rows = rowsOf(this.settings.site, 'structures')
    if (this.choosing || rows.length === 0) return this.chooser()
    return card(
      'Structures',
      html`<ul class="list">
          ${rows.map((row) => this.item(row))}
        </ul>
        <button @click=${() => (this.choosing = true)}>Add a structure</button>`,
    )
  }

  private item(row: Data): unknown {
    const { site } = this.context
    const watched = site.structures.find(({ id }) => id === row.id)
    const data = this.settings.structures[String(row.id)]
    if (!watched || !data) return nothing
    const { name, plan } = watched.structure
    const sensors = site.sensors
      .filter(({ id }) => watched.sensorIds.includes(id))
      .map(({ id, name = id }) => name)
    const open = (): unknown =>
      (this.form = {
        before: row,
        values: structuredClone(row),
        file: { before: data, data: structuredClone(data) },
      })
    return html`<li class="item">
      <div>
        <h3>${name}</h3>
        <p class="muted">By the wind at ${sensors.join(' and ')}</p>
        ${watched.example ? html`<p class="warning">These are an example’s figures, and no engineer’s.</p>` : nothing}
        ${lines(planLines(plan, site.units, null).slice(1))}
      </div>
      <button aria-label="Change ${name}" @click=${open}>Change</button>
    </li>`
  }

  private begin(data: Data, more: Partial<Form> = {}, text?: string): void {
    this.choosing = false
    this.form = {
      before: null,
      values: {},
      file: { before: null, data: structuredClone(data), text },
      ...more,
    }
    this.scrollIntoView()
  }

  private async read(file: File): Promise<{ text: string; data: Data } | undefined> {
    const { api } = this.context
    const send = async (): Promise<{ text: string; data: Data }> => {
      if (file.size > 2 ** 20)
        throw new Error(`${file.name} is larger than 1 MB, so it is not a structure’s file.`)
      return api.post('/api/settings/structure-file', {
        name: file.name.slice(-100),
        base64: await base64Of(file),
      })
    }
    return this.attempt(send())
  }

  private chooser(): TemplateResult {
    const { structures } = this.settings
    const fromFile = async (file: File): Promise<void> => {
      const read = await this.read(file)
      if (read) this.begin(read.data, {}, read.text)
    }
    const copies = this.structureChoices.map(
      ({ id, name }) =>
        html`<button @click=${() => this.begin({ ...structures[id], name: '' })}>
          Another like ${name}
        </button>`,
    )
    return card(
      'A new structure',
      html`<div class="choices">
          <button class="primary" @click=${() => this.begin(BLANK)}>Type in the engineer’s levels</button>
          ${fileButton('Open a structure file', fromFile)} ${copies}
        </div>
        ${this.problemText()}
        <h3>Or start from a template, and put in your own figures</h3>
        ${this.choices.value ? nothing : html`<p class="muted">${this.choices.problem ?? 'Loading…'}</p>`}
        <div class="choices">
          ${this.choices.value?.templates.map(
            ({ title, data }) =>
              html`<button @click=${() => this.begin(data, { template: data })}>${title}</button>`,
          )}
        </div>
        ${copies.length > 0 ? html`<button @click=${() => (this.choosing = false)}>Cancel</button>` : nothing}`,
    )
  }

  private editor(form: Form): TemplateResult {
    const { before, values, file, template } = form
    const { units } = this.context.site
    const sensors = rowsOf(this.settings.site, 'sensors').map(({ id, name = id }) => ({
      id: String(id),
      name: String(name),
    }))
    const replace = async (chosen: File): Promise<void> => {
      const read = await this.read(chosen)
      if (read) this.form = { ...form, file: { ...file, ...read } }
    }
    const fields = html`${template ? html`<p class="notice" data-tone="standby">These figures are an example’s. Put your engineer’s in place of every one, each with its unit.</p>` : nothing}
      <div class="fields">
        ${textField('Name', 'name' in values ? values : file.data, 'name', { hint: 'What the crew calls it', required: true, wide: true })}
        ${file.data.kind === 'table' ? textField(`Height of its top (${units.length})`, file.data, 'top', { tidy: withUnit(units.length) }) : nothing}
        ${before ? fileButton('Replace from a file', replace) : nothing}
      </div>
      ${someOf('Anemometers. The worst of them governs', values, 'sensors', sensors)}
      ${structureFields(file.data, units)}`
    const submit = (): unknown => {
      const data = filledIn(file.data)
      const isChanged = file.text !== undefined || !isSame(data, file.before && filledIn(file.before))
      const edit = {
        part: 'structures',
        before,
        values: filledIn(values),
        file: isChanged ? { ...file, data } : undefined,
      }
      return this.check(edit, isChanged ? 'Confirm, and put it in force' : 'Save')
    }
    const heading = before ? String(values.name ?? file.before?.name) : 'A new structure'
    return card(heading, this.formOf(fields, 'Check the plan', submit, this.rowButtons('structures', before)))
  }
}
