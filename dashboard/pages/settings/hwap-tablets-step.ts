import { html, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { Alarm } from '../../shell/alarm.ts'
import { SOUNDS, type SoundName } from '../../shell/sounds.ts'
import { card } from '../page.ts'
import '../people/hwap-drill.ts'
import '../people/hwap-sign-ins.ts'
import './hwap-rehearsal.ts'
import { Step } from './step.ts'

@customElement('hwap-tablets-step')
export class TabletsStep extends Step {
  private readonly alarm = new Alarm(() => {})

  override disconnectedCallback(): void {
    super.disconnectedCallback()
    this.alarm.disarm()
  }

  override render(): TemplateResult {
    const { context, settings } = this
    return html`<div class="columns">
      <div class="stack">
        ${settings.network.open ? '' : this.closed()}
        <hwap-sign-ins
          .context=${context}
          .shown=${settings.network.open ? 'crew' : null}
          .url=${settings.network.url}
        ></hwap-sign-ins>
      </div>
      <div class="stack">
        ${card(
          'Sound test',
          html`<p>
              On each tablet, tap “Turn on and test” and turn the volume up. The crew should know these:
            </p>
            <div class="buttons">
              ${Object.entries(SOUNDS).map(([name, { label }]) => html`<button @click=${() => this.alarm.test(name as SoundName)}>${label}</button>`)}
            </div>`,
        )}
        <hwap-drill .context=${context}></hwap-drill>
        <hwap-rehearsal .context=${context} .settings=${settings}></hwap-rehearsal>
      </div>
    </div>`
  }

  private closed(): TemplateResult {
    const { site, network } = this.settings
    const open = (): unknown => this.saveKeys(site, { open_to_network: true }, ['open_to_network'])
    return card(
      'Only this computer can connect',
      network.byFlag
        ? html`<p>
            hwap was started with --host. For tablets, start it with --host 0.0.0.0, or with no --host.
          </p>`
        : html`<p>Tablets and phones cannot open these links yet.</p>
            <button class="primary" @click=${open}>Let this network connect</button> ${this.problemText()}`,
    )
  }
}
