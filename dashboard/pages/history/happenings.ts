import { html, nothing, type TemplateResult } from 'lit'
import { durationText, localText } from '../../../core/display.ts'
import type { HistoryView } from '../../../core/view.ts'
import { dateText } from '../page.ts'

const MOST_LISTED = 200
const KINDS = { order: '▼ Order', confirmation: '△ Confirmed', 'all-clear': '◇ All-clear' }

/** What the chart marks, as a list. */
export function happenings(
  { marks, gaps }: HistoryView,
  timeZone: string,
  open: (atMs: number, lastedMs: number) => void,
): TemplateResult {
  const rows = [
    ...gaps.map(({ fromMs, toMs }) => ({
      atMs: fromMs,
      lastedMs: toMs - fromMs,
      kind: 'Gap',
      tone: 'unknown',
      text: `No wind data for ${durationText(toMs - fromMs)}`,
    })),
    ...marks.map(({ atMs, kind, stage, text }) => ({
      atMs,
      lastedMs: 0,
      kind: KINDS[kind],
      tone: (kind === 'order' && stage) || 'normal',
      text,
    })),
  ]
    .sort((a, b) => a.atMs - b.atMs)
    .reverse()
  if (rows.length === 0) return html`<p class="muted">None in this time.</p>`
  return html`<ul class="list">
      ${rows.slice(0, MOST_LISTED).map(
        ({ atMs, lastedMs, kind, tone, text }) =>
          html`<li>
            <button class="happening" @click=${() => open(atMs, lastedMs)}>
              <span
                ><span class="muted">${dateText(atMs, timeZone)}</span
                ><br />${localText(atMs, timeZone).slice(11)}</span
              >
              <span class="tag" data-tone=${tone}>${kind}</span>
              <span>${text}</span>
            </button>
          </li>`,
      )}
    </ul>
    ${rows.length > MOST_LISTED ? html`<p class="muted">${rows.length - MOST_LISTED} earlier ones are not listed. Zoom in to see them.</p>` : nothing}`
}
