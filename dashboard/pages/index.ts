import { html, type TemplateResult } from 'lit'
import './event/hwap-event-page.ts'
import './history/hwap-history-page.ts'
import './people/hwap-people-page.ts'
import type { PageContext } from './page.ts'
import './replay/hwap-replay-page.ts'
import './what-if/hwap-what-if-page.ts'

/** A page beside the live view, at `#/<id>` and in the menu. The shell draws its title and the way back. */
export interface Page {
  id: string
  title: string
  render(context: PageContext): TemplateResult
}

export const PAGES: Page[] = [
  {
    id: 'event',
    title: 'Event and holds',
    render: (context) => html`<hwap-event-page .context=${context}></hwap-event-page>`,
  },
  {
    id: 'history',
    title: 'History',
    render: (context) => html`<hwap-history-page .context=${context}></hwap-history-page>`,
  },
  {
    id: 'what-if',
    title: 'What if',
    render: (context) => html`<hwap-what-if-page .context=${context}></hwap-what-if-page>`,
  },
  {
    id: 'replay',
    title: 'Replay a log',
    render: (context) => html`<hwap-replay-page .context=${context}></hwap-replay-page>`,
  },
  {
    id: 'people',
    title: 'People and drill',
    render: (context) => html`<hwap-people-page .context=${context}></hwap-people-page>`,
  },
]
