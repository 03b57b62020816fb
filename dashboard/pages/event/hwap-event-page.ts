import { html, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { card, PagePart } from '../page.ts'
import './hwap-event-card.ts'
import './hwap-holds.ts'
import './hwap-paperwork.ts'
import './hwap-standing.ts'

@customElement('hwap-event-page')
export class EventPage extends PagePart {
  override render(): TemplateResult {
    const { context } = this
    return html`<div class="columns">
      <div class="stack">
        <hwap-holds .context=${context}></hwap-holds>
        <hwap-event-card .context=${context}></hwap-event-card>
        <hwap-standing .context=${context}></hwap-standing>
      </div>
      <div class="stack">
        <hwap-paperwork .context=${context}></hwap-paperwork>
        ${card(
          'Plan and record',
          html`<div class="buttons">
              <a class="button" href="/plan" target="_blank">Plan to post ↗</a>
              <a class="button" href="/report" target="_blank">Event report ↗</a>
            </div>
            <div class="buttons">
              <a class="button" href="/api/readings.csv?local=true" download>Wind readings (CSV)</a>
              <a class="button" href="/api/events.csv?local=true" download>Journal (CSV)</a>
            </div>`,
        )}
      </div>
    </div>`
  }
}
