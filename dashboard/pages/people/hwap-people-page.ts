import { html, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import { PagePart } from '../page.ts'
import './hwap-drill.ts'
import './hwap-sign-ins.ts'

@customElement('hwap-people-page')
export class PeoplePage extends PagePart {
  override render(): TemplateResult {
    const { context } = this
    // Made anew for each person, so that no link stays on screen for whoever has the tablet next.
    const signIns = keyed(
      JSON.stringify(context.person),
      html`<hwap-sign-ins .context=${context}></hwap-sign-ins>`,
    )
    return html`<div class="columns"><hwap-drill .context=${context}></hwap-drill> ${signIns}</div>`
  }
}
