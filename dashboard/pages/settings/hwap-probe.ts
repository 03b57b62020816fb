import { html, nothing, type PropertyValues, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { gustText } from '../../../core/display.ts'
import type { ProbeView } from '../../../core/settings-view.ts'
import type { ApiError } from '../../api.ts'
import { PagePart } from '../page.ts'
import { settingsStyles } from './styles.ts'

const ASK_EVERY_MS = 700

/** What an anemometer that is not saved yet is sending. */
@customElement('hwap-probe')
export class Probe extends PagePart {
  /** The sensor's keys, as JSON. */
  @property({ attribute: false }) values = ''
  @state() private heard: Partial<ProbeView> = {}
  private timer: ReturnType<typeof setTimeout> | undefined

  static override styles = settingsStyles

  override willUpdate(changed: PropertyValues): void {
    if (!changed.has('values')) return
    this.heard = {}
    void this.ask()
  }

  override render(): TemplateResult {
    const { gustMph = null, recognised, problem, needs } = this.heard
    const speed = gustMph === null ? null : gustText(gustMph, this.context.site.units)
    return html`<div class="well" role="group" aria-label="What it is sending">
      ${speed ? html`<p><span class="figure">${speed}</span> now${recognised ? `, as ${recognised}` : ''}</p>` : nothing}
      ${speed || problem ? nothing : html`<p>Listening…</p>`}
      ${needs === 'unit' ? html`<p class="warning">It sends figures with no unit. Choose the unit from its manual, below.</p>` : problem && html`<p class="warning">${problem}</p>`}
    </div>`
  }

  private async ask(): Promise<void> {
    const { values } = this
    clearTimeout(this.timer)
    if (!this.isConnected) return
    const heard = await this.context.api
      .post<ProbeView>('/api/settings/probe', { values: JSON.parse(values) })
      .catch(({ message }: ApiError) => ({ problem: message.replace(/^.*?sensors > row 1 > /gm, '') }))
    if (values !== this.values) return
    this.heard = heard
    this.timer = setTimeout(() => this.ask(), ASK_EVERY_MS)
  }
}
