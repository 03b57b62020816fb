import { css, html, type TemplateResult } from 'lit'
import type { LogPreview } from '../../../core/log.ts'

export const previewStyles = css`
  .preview {
    contain: inline-size;
    overflow-x: auto;
  }
  .preview table {
    border-collapse: collapse;
    white-space: nowrap;
  }
  .preview :is(th, td) {
    padding: 0.3rem 0.5rem;
    border: 1px solid var(--line);
    text-align: left;
    vertical-align: top;
  }
  .preview small {
    display: block;
  }
  .preview .used {
    background: var(--well);
    font-weight: bold;
  }
`

/** A log's first rows. `pick` is given the number of a tapped column, counting from 1. */
export function previewTable(
  { columns, rows, unit }: LogPreview,
  pick: (column: number) => void,
): TemplateResult {
  const useText = (use: string): string => (use === 'time' ? use : `${use}, ${unit ?? 'unit unknown'}`)
  const marked = (i: number): string => (columns[i]?.use ? 'used' : '')
  // A narrow screen shows three columns, and the gust may be the twentieth.
  const rank = ({ use, likeWind }: LogPreview['columns'][number]): number =>
    [use === 'gust', use === 'mean', likeWind, use === 'time', true].indexOf(true)
  const shown = columns.map((column, i) => ({ ...column, i })).sort((a, b) => rank(a) - rank(b))
  return html`<p class="muted">
      The first rows of ${columns.length} columns, with the likeliest on the left. Tap a heading to take the
      wind from that column.
    </p>
    <div class="preview" tabindex="0" role="group" aria-label="The log’s first rows">
      <table>
        <tr>
          ${shown.map(
            ({ name, use, i }) =>
              html`<th class=${marked(i)}>
                <button ?disabled=${use === 'time'} @click=${() => pick(i + 1)}>${name}</button>
                <small>${i + 1}${use ? `: ${useText(use)}` : ''}</small>
              </th>`,
          )}
        </tr>
        ${rows.map(
          (cells) =>
            html`<tr>
              ${shown.map(({ i }) => html`<td class=${marked(i)}>${cells[i]}</td>`)}
            </tr>`,
        )}
      </table>
    </div>`
}
