// The report's building blocks.
import { count, durationText, localText, type Locale } from '../../../core/display.ts'
import { markup, type Markup } from '../../../core/markup.ts'
import { DAY_MS, HOUR_MS, SECOND_MS } from '../../../core/time.ts'
import type { Period } from '../period.ts'
import type { Logged, Reader } from '../reader.ts'
import type { Setup } from '../setup.ts'

/** A longer table says how much it leaves to the CSV export. */
export const MAX_ROWS = 300

export interface Context extends Locale {
  reader: Reader
  setup: Setup
  period: Period
  /** The whole journal but its seals, and the part of it that is in the period. */
  journal: Logged[]
  events: Logged[]
}

/** A part of the page, with the sentences that it puts in the summary. */
export interface Section {
  body: Markup
  findings: string[]
}

export type Cell = Markup | string | number | false | null | undefined

/** To the second for as long as seconds matter. */
export function lengthText(ms: number): string {
  const seconds = Math.round(Math.max(0, ms) / SECOND_MS)
  if (ms >= 2 * DAY_MS) return `${Math.floor(ms / DAY_MS)} days ${Math.floor((ms % DAY_MS) / HOUR_MS)} h`
  if (ms >= HOUR_MS) return durationText(ms)
  if (seconds < 60) return `${seconds} s`
  return `${Math.floor(seconds / 60)} min${seconds % 60 ? ` ${seconds % 60} s` : ''}`
}

export function when(atMs: number, { timeZone }: Locale): Markup {
  return markup`<time datetime="${new Date(atMs).toISOString()}">${localText(atMs, timeZone)}</time>`
}

export function flagged(text: Cell): Markup {
  return markup`<span class="flag">${text}</span>`
}

/** A cell with a second, quieter line. */
export function noted(text: Cell, note: Cell): Markup {
  return markup`${text}${note && markup` <small>${note}</small>`}`
}

/** `total` is for a list of which only some rows are given. */
export function table(
  titles: string[],
  rows: Cell[][],
  { empty = 'None.', total = rows.length } = {},
): Markup {
  if (rows.length === 0) return markup`<p class="muted">${empty}</p>`
  const more = total - rows.length
  return markup`<table><thead><tr>${titles.map((title) => markup`<th>${title}</th>`)}</tr></thead><tbody>
${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</tbody></table>
${more > 0 && markup`<p class="note">${count(more, 'more row is', 'more rows are')} left out here; the CSV exports hold everything.</p>`}`
}

/** A table of the first MAX_ROWS items. */
export function listing<T>(titles: string[], items: T[], row: (item: T) => Cell[], empty?: string): Markup {
  return table(titles, items.slice(0, MAX_ROWS).map(row), { empty, total: items.length })
}
