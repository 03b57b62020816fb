import { html, type TemplateResult } from 'lit'
import { until } from 'lit/directives/until.js'
import './event/hwap-event-page.ts'
import type { PageContext } from './page.ts'

/** A page beside the live view, at `#/<id>` and in the menu. The shell draws its title and the way back. */
export interface Page {
  id: string
  title: string
  render(context: PageContext): TemplateResult
}

/** A page whose code is fetched when it is first opened, so that the live view stays light. */
function later(load: () => Promise<unknown>, render: Page['render']): Page['render'] {
  let loading: Promise<Page['render']> | undefined
  let ready: Page['render'] | undefined
  const failed = html`<div class="card stack" role="alert">
    <p>This page could not be fetched.</p>
    <button @click=${() => location.reload()}>Try again</button>
  </div>`
  return (context) => {
    loading ??= load().then(
      () => (ready = render),
      () => (ready = () => failed),
    )
    // An element that is made before its code has come is connected without its properties.
    return html`${until(ready ? ready(context) : loading.then((show) => show(context)), '')}`
  }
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
    render: later(
      () => import('./history/hwap-history-page.ts'),
      (context) => html`<hwap-history-page .context=${context}></hwap-history-page>`,
    ),
  },
  {
    id: 'what-if',
    title: 'What if',
    render: later(
      () => import('./what-if/hwap-what-if-page.ts'),
      (context) => html`<hwap-what-if-page .context=${context}></hwap-what-if-page>`,
    ),
  },
  {
    id: 'replay',
    title: 'Replay a log',
    render: later(
      () => import('./replay/hwap-replay-page.ts'),
      (context) => html`<hwap-replay-page .context=${context}></hwap-replay-page>`,
    ),
  },
  {
    id: 'people',
    title: 'People and drill',
    render: later(
      () => import('./people/hwap-people-page.ts'),
      (context) => html`<hwap-people-page .context=${context}></hwap-people-page>`,
    ),
  },
  {
    id: 'events',
    title: 'Earlier events',
    render: later(
      () => import('./hwap-events-page.ts'),
      (context) => html`<hwap-events-page .context=${context}></hwap-events-page>`,
    ),
  },
  {
    id: 'settings',
    title: 'Settings',
    render: later(
      () => import('./settings/hwap-settings-page.ts'),
      (context) => html`<hwap-settings-page .context=${context}></hwap-settings-page>`,
    ),
  },
]
