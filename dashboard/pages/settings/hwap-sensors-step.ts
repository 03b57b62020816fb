import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import type { ChoicesView } from '../../../core/settings-view.ts'
import { Fetched } from '../fetched.ts'
import { card } from '../page.ts'
import { asNumber, filledIn, isData, isSame, labelOf, rowsOf, withUnit, type Data } from './data.ts'
import { choiceField, formButton, lines, more, someOf, textField } from './fields.ts'
import './hwap-probe.ts'
import './hwap-rehearsal.ts'
import { Step } from './step.ts'

interface Form {
  before: Data | null
  values: Data
  governs?: string[]
  /** The keys that are being listened to. They follow a field only once it is left, so that no half-typed address is tried. */
  probed?: string
}

const UNITS = ['m/s', 'km/h', 'mph', 'kt', 'ft/s', 'ft/min']
const NOT_PROBED = ['id', 'name', 'height', 'distance', 'gust_factor', 'interval']

/** A gateway's own app gives its address bare, which would be taken for a serial port. */
function asSource(text: string): string {
  return /^(\d+\.){3}\d+$/.test(text.trim()) ? `http://${text.trim()}` : text
}

/** For a sensor that watches the weather and no structure. */
function outpostText({ weather }: Data, id: unknown): string | undefined {
  if (!isData(weather)) return undefined
  if (rowsOf(weather, 'lookouts').some(({ sensor }) => sensor === id)) return 'A lookout'
  const detectors: unknown[] = isData(weather.lightning) ? rowsOf(weather.lightning, 'detectors') : []
  return detectors.includes(id) ? 'A lightning detector' : undefined
}

@customElement('hwap-sensors-step')
export class SensorsStep extends Step<Form> {
  protected override readonly list = 'sensors'
  private readonly choices = new Fetched(
    this,
    () => this.context.api.get<ChoicesView>('/api/settings/choices'),
    () => this.form !== null,
  )

  override render(): unknown {
    if (this.form) return this.checkCard() ?? this.editor(this.form)
    const rows = rowsOf(this.settings.site, 'sensors')
    const add = (): unknown => (this.form = { before: null, values: {} })
    const skip = async (): Promise<void> => {
      if (await this.save({ part: 'sensors', before: null, values: { name: 'Anemometer' } }))
        location.hash = '#/settings/structures'
    }
    const without = html`<p class="muted">
        With none to hand, you can still enter the plans and rehearse them. The screen says that there is no
        wind data until you give it a port here.
      </p>
      <button @click=${skip}>Go on without one for now</button> ${this.problemText()}`
    return html`<div class="stack">
      ${card(
        'Anemometers',
        html`<ul class="list">
            ${rows.map((row) => this.item(row))}
          </ul>
          <button class=${rows.length > 0 ? '' : 'primary'} @click=${add}>Add an anemometer</button>
          ${rows.length > 0 ? nothing : without}`,
      )}
      <hwap-rehearsal .context=${this.context} .settings=${this.settings}></hwap-rehearsal>
    </div>`
  }

  private item(row: Data): TemplateResult {
    const { view } = this.context
    const name = String(row.name ?? row.id)
    const sensor = view.structures.flatMap(({ sensors }) => sensors).find(({ id }) => id === row.id)
    const wind = sensor?.live ? 'Wind is coming in' : 'No wind data'
    const place =
      typeof row.source === 'string'
        ? row.source
        : row.source
          ? 'At a secret address'
          : `No port or address: give it one, or send its wind with hwap device --sensor ${row.id}`
    return html`<li class="item">
      <div>
        <h3>${name}</h3>
        <p class="muted">${place}${row.height ? `, ${row.height} up` : ''}</p>
        ${lines(this.settings.sensorNotes[String(row.id)] ?? [], 'warning')}
      </div>
      <span class="tag" data-tone=${sensor && !sensor.live ? 'unknown' : 'normal'}
        >${sensor ? wind : (outpostText(this.settings.site, row.id) ?? 'No structure uses it yet')}</span
      >
      <button
        aria-label="Change ${name}"
        @click=${() => (this.form = { before: row, values: structuredClone(row) })}
      >
        Change
      </button>
    </li>`
  }

  private editor(form: Form): TemplateResult {
    const { before, values } = form
    const { length } = this.context.site.units
    const { ports = [], protocols = [] } = this.choices.value ?? {}
    const listen = (): void => {
      const keys = Object.entries(filledIn(values)).filter(([key]) => !NOT_PROBED.includes(key))
      const isNew = values.source && !isSame(values.source, before?.source)
      form.probed = isNew ? JSON.stringify(Object.fromEntries(keys)) : undefined
    }
    const fields = html`<div class="stack" @change=${listen}>
      ${
        ports.length > 0
          ? html`<div class="choices">
              ${ports.map(({ path, steadyPath, description }) => formButton(`${path} ${description}`, () => (values.source = steadyPath ?? path)))}
            </div>`
          : html`<p class="muted">No serial port is found. Plug in its adapter, and it will show here.</p>`
      }
      <div class="fields">
        ${textField('Port or address', values, 'source', { hint: 'COM3, /dev/ttyUSB0, udp://:50222, http://192.168.1.20', tidy: asSource, wide: true })}
        ${formButton('Listen', listen)}
      </div>
      ${form.probed ? html`<hwap-probe .context=${this.context} .values=${form.probed}></hwap-probe>` : nothing}
      <div class="fields">
        ${textField('Name', values, 'name', { hint: 'Where it is, such as Roof', required: !before })}
        ${textField(`Height above the ground (${length})`, values, 'height', { tidy: withUnit(length) })}
        ${choiceField('Unit, if it sends none', values, 'unit', [['', 'It sends its own'], ...UNITS])}
      </div>
      <p class="muted">
        One that stands lower than a structure reads low. With its height, its wind is scaled up; with none,
        it is not.
      </p>
      ${before ? nothing : someOf('Its wind counts for', form as unknown as Data, 'governs', this.structureChoices)}
      ${more(
        'More, for one that is not recognised',
        html`<div class="fields">
            ${choiceField('Protocol', values, 'protocol', [['', 'Recognise it'], ...protocols.slice(1)])}
            ${['baud', 'register', 'scale', 'gust_factor'].map((key) => textField(labelOf(key), values, key, { tidy: asNumber }))}
            ${['address', 'topic', 'pick', 'field', 'gust_field'].map((key) => textField(labelOf(key), values, key))}
            ${textField('Time between readings (s)', values, 'interval', { tidy: withUnit('s') })}
            ${textField(`Distance from the structure (${length})`, values, 'distance', { tidy: withUnit(length) })}
          </div>
          <p class="muted">With no port or address, it is left for a separate hwap device to send.</p>`,
      )}
    </div>`
    const governs = form.governs?.length ? form.governs : undefined
    const submit = (): unknown => this.save({ part: 'sensors', before, values: filledIn(values), governs })
    const heading = before ? String(before.name ?? before.id) : 'A new anemometer'
    return card(heading, this.formOf(fields, 'Save', submit, this.rowButtons('sensors', before)))
  }
}
