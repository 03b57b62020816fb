import { html, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import { gustText } from '../../core/display.ts'
import type { SensorView } from '../../core/view.ts'
import { onSubmit } from '../form.ts'
import { icon } from '../icons.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared } from '../styles.ts'
import { cardSummary } from './card-summary.ts'
import { sensorDoubts, StructurePart } from './watched.ts'
import { healthText } from './wind-words.ts'

/** A line under the gust that says how good the feed is. A tap on the card opens each sensor's details. */
@customElement('hwap-sensors')
export class Sensors extends StructurePart {
  @state() private open = false

  static override styles = [shared, cardSummary]

  override render(): TemplateResult {
    const { sensors } = this.watched.state
    const warnings = sensorDoubts(this.watched.state).length
    const live = sensors.filter((sensor) => sensor.live).length
    const troubled = warnings > 0 || live < sensors.length
    const count =
      sensors.length > 1 ? `${live} of ${sensors.length} sensors live` : `Sensor ${live ? 'live' : 'silent'}`
    return html`<button class="summary ${troubled ? 'warning' : ''}" @click=${() => (this.open = true)}>
        ${troubled ? icon('standby') : nothing}
        ${warnings > 0 ? `${warnings} sensor warning${warnings > 1 ? 's' : ''}` : count}
      </button>
      ${
        this.open
          ? sheet(
              'Sensors',
              () => (this.open = false),
              html`<div class="stack">${sensors.map((sensor) => this.sensor(sensor))}</div>`,
            )
          : nothing
      }`
  }

  private sensor(sensor: SensorView): TemplateResult {
    const { id, name, status, intervalMs, problem, warnings, doubtfulGustMph } = sensor
    const setAside = onSubmit(({ note }) => this.act('set-aside', { sensorId: id, note }))
    return html`<h3>
        ${name}
        <span class="muted">
          · ${healthText(sensor)}${intervalMs ? `, a reading every ${intervalMs / 1000} s` : ''}
        </span>
      </h3>
      ${status && html`<p class="muted">${status}</p>`}
      ${[...(problem ? [problem] : []), ...warnings].map((text) => html`<p class="warning">${icon('standby')} ${text}</p>`)}
      ${
        doubtfulGustMph === null
          ? nothing
          : // Keyed, so that a reason typed for one gust cannot set aside another that took its place.
            keyed(
              doubtfulGustMph,
              html`<form class="stack" @submit=${setAside}>
                <label class="field">
                  This gust counts until the responsible person sets it aside, on the record. Why is it not
                  real wind?
                  <input name="note" required maxlength="500" />
                </label>
                <button>Set aside ${gustText(doubtfulGustMph, this.watched.units)}</button>
              </form>`,
            )
      }`
  }
}
