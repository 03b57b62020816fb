import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import { PagePart } from '../page.ts'
import './hwap-drill.ts'
import './hwap-recipients.ts'
import './hwap-sign-ins.ts'

@customElement('hwap-people-page')
export class PeoplePage extends PagePart {
  override render(): TemplateResult {
    const { context } = this
    // Made anew for each person, so that no link stays on screen for whoever has the tablet next.
    const page = html`<div class="columns">
      <div class="stack">
        <hwap-recipients .context=${context}></hwap-recipients>
        ${context.person?.role === 'responsible' && context.view.mode !== 'demo' ? html`<a class="button" href="#/settings/people">Add or change people</a>` : nothing}
      </div>
      <div class="stack">
        <hwap-drill .context=${context}></hwap-drill>
        <hwap-sign-ins .context=${context}></hwap-sign-ins>
      </div>
    </div>`
    return html`${keyed(JSON.stringify(context.person), page)}`
  }
}
