import { html, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { card } from '../page.ts'
import { Step } from './step.ts'

/** A simulated storm is played as a replay, which is marked as one, keeps no record and alerts nobody. */
@customElement('hwap-rehearsal')
export class Rehearsal extends Step {
  override render(): TemplateResult {
    const structures = this.structureChoices
    return card(
      'Rehearse with a simulated storm',
      html`<p>
          Three minutes that pass every level of a plan, with no anemometer needed. It is marked as not live,
          stays out of the record and alerts nobody.
        </p>
        ${structures.length > 0 ? '' : html`<p class="muted">It can be played here once there is a structure.</p>`}
        <div class="buttons">
          ${structures.map(({ id, name }) => html`<button @click=${() => this.attempt(this.play(id))}>Rehearse ${name}</button>`)}
        </div>
        ${this.problemText()}`,
    )
  }

  private async play(structure: string): Promise<void> {
    const { api } = this.context
    const storm = await fetch(api.url('/api/settings/storm.csv', { structure }))
    if (!storm.ok) throw new Error((await storm.json()).error)
    await api.upload('/api/replay', await storm.blob(), { name: 'Rehearsal: simulated storm', structure })
    location.hash = '#/replay/live'
  }
}
