import { html, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { localText } from '../../core/display.ts'
import type { EventList } from '../../core/settings-view.ts'
import { Fetched } from './fetched.ts'
import { card, PagePart } from './page.ts'

/** Every event in the record, with its report and exports. */
@customElement('hwap-events-page')
export class EventsPage extends PagePart {
  private readonly events = new Fetched(
    this,
    () => this.context.api.get<EventList>('/api/events'),
    () => false,
  )

  override render(): TemplateResult {
    const { value, problem } = this.events
    const content = value?.length
      ? html`<ul class="list">
          ${value.map((event) => this.item(event))}
        </ul>`
      : html`<p class=${problem ? 'problem' : 'muted'}>
          ${problem ?? (value ? 'No event has been started yet.' : 'Loading…')}
        </p>`
    return card('Events in the record', content, 'Newest first')
  }

  private item({ id, name, fromMs, toMs, running }: EventList[number]): TemplateResult {
    const { site, api } = this.context
    const time = (atMs: number): string => localText(atMs, site.timeZone).slice(0, 16)
    const link = (label: string, path: string, local?: string): TemplateResult =>
      html`<a
        class="button"
        target="_blank"
        aria-label="${label}: ${name}"
        href=${api.url(path, { eventId: id, local })}
        >${label}</a
      >`
    return html`<li class="item">
      <div>
        <h3>${name}</h3>
        <p class="muted">${time(fromMs)} to ${running ? 'now' : time(toMs)}</p>
      </div>
      <div class="buttons">
        ${link('Report', '/report')} ${link('Wind CSV', '/api/readings.csv', 'true')}
        ${link('Journal CSV', '/api/events.csv', 'true')}
      </div>
    </li>`
  }
}
