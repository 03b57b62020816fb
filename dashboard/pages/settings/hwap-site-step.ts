import { html, nothing, type PropertyValues } from 'lit'
import { customElement } from 'lit/decorators.js'
import { DISPLAY_LENGTHS, DISPLAY_SPEEDS, limitText } from '../../../core/display.ts'
import './weather/hwap-weather-settings.ts'
import { card } from '../page.ts'
import { isSame, partOf, withUnit, type Data } from './data.ts'
import { choiceField, more, textField, tick } from './fields.ts'
import { Step } from './step.ts'

const KEYS = [
  'name',
  'units',
  'time_zone',
  'open_to_network',
  'weather',
  'hold',
  'ease_margin',
  'lowering_time',
]

const USUAL_MARGIN_MPH = 3

function proposals(): Data {
  const { region } = new Intl.Locale(navigator.language).maximize()
  const speed =
    region === 'US' || region === 'GB' ? 'mph' : /^(CA|AU|NZ)$/.test(region ?? '') ? 'km/h' : 'm/s'
  return {
    units: { speed, length: region === 'US' ? 'ft' : 'm' },
    time_zone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  }
}

@customElement('hwap-site-step')
export class SiteStep extends Step<{ before: Data; values: Data; touched?: boolean }> {
  private readonly zones = Intl.supportedValuesOf?.('timeZone') ?? []

  protected override get isUnsaved(): boolean {
    return this.form?.touched === true
  }

  override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed)
    const { site } = this.settings
    // Until something is typed, it follows what others save.
    if (this.form && (this.form.touched || isSame(this.form.before, site))) return
    this.form = {
      before: site,
      values: { ...(site.setting_up ? proposals() : {}), ...structuredClone(site) },
    }
  }

  override render(): unknown {
    const { form } = this
    if (!form) return nothing
    const { values } = form
    const { units, timeZone } = this.context.site
    const chosen = partOf(values, 'units')
    const shown = { ...units, ...chosen }
    const unit = (label: string, key: 'speed' | 'length', all: readonly string[]): unknown =>
      choiceField(
        label,
        chosen,
        key,
        chosen[key] ? [...all] : [['', shown[key]], ...all.filter((each) => each !== shown[key])],
      )
    const touch = (): void => {
      form.touched = true
      this.requestUpdate()
    }
    const fields = html`<div class="stack" @input=${touch} @change=${touch}>
      <div class="fields">
        ${textField('Name of the site', values, 'name', { hint: 'As messages will give it', wide: true })}
        ${unit('Wind speed in', 'speed', DISPLAY_SPEEDS)} ${unit('Heights in', 'length', DISPLAY_LENGTHS)}
        ${textField('Time zone', values, 'time_zone', { hint: timeZone, list: 'zones', wide: true })}
      </div>
      <datalist id="zones">${this.zones.map((zone) => html`<option value=${zone}></option>`)}</datalist>
      ${this.network(values)} ${this.weather(values, shown)}
      ${more(
        'How long orders stand',
        html`<div class="fields">
          ${textField('An order stands for (min)', values, 'hold', { hint: '30 min', tidy: withUnit('min') })}
          ${textField(`It ends this far under its limit (${shown.speed})`, values, 'ease_margin', { hint: limitText(USUAL_MARGIN_MPH, units), tidy: withUnit(shown.speed) })}
          ${textField('Time to lower a screen (min)', values, 'lowering_time', { hint: '5 min', tidy: withUnit('min') })}
        </div>`,
      )}
    </div>`
    const isNew = !!this.settings.site.setting_up
    const submit = async (): Promise<void> => {
      if ((await this.saveKeys(form.before, values, KEYS)) && isNew) location.hash = '#/settings/sensors'
    }
    const reset =
      form.touched && !isNew && html`<button type="button" @click=${() => (this.form = null)}>Cancel</button>`
    return card('The site', this.formOf(fields, isNew ? 'Save and go on' : 'Save', submit, reset || nothing))
  }

  private network(values: Data): unknown {
    const { byFlag, open } = this.settings.network
    if (byFlag)
      return html`<p class="muted">
        Tablets on the network ${open ? 'may' : 'cannot'} connect, as hwap was started with --host.
      </p>`
    const label =
      'Let tablets and phones on this network connect. Anyone there may watch; only those who sign in may act.'
    return tick(label, values.open_to_network === true, (on) => (values.open_to_network = on || undefined))
  }

  private weather(values: Data, units: object): unknown {
    const changed = ({ detail }: CustomEvent<Data | null>): unknown => (values.weather = detail ?? undefined)
    return more(
      `Forecasts, warnings and lightning: ${values.weather ? 'on' : 'off'}`,
      html`<hwap-weather-settings
        .value=${values.weather}
        .units=${units}
        .sensors=${this.context.site.sensors}
        @change=${changed}
      ></hwap-weather-settings>`,
    )
  }
}
