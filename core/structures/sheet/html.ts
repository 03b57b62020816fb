import { Markup, markup } from '../../markup.ts'
import { drawStructure } from '../drawing.ts'
import type { Structure } from '../index.ts'
import { unitsOf } from '../units-of.ts'
import { factorChart } from './chart.ts'
import type { Sheet } from './index.ts'
import {
  CAVEAT,
  planTable,
  ratingTable,
  remarks,
  resultTable,
  speedsNote,
  valueText,
  verdict,
} from './tables.ts'
import type { Line } from './workings.ts'

const STYLE = new Markup(`
@page { margin: 14mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif } }
body { font: 9pt/1.3 system-ui, sans-serif; color: #111; background: #fff; max-width: 190mm; margin: 0 auto }
@media screen { body { padding: 24px 16px } }
header { display: grid; grid-template-columns: 1fr 1fr; gap: 8mm; align-items: center }
header svg { max-height: 66mm; overflow: visible }
h1 { font-size: 22pt; line-height: 1.1; margin: 4px 0; overflow-wrap: anywhere }
h2 { font-size: 11.5pt; margin: 14px 0 3px; padding-bottom: 2px; border-bottom: 1.5px solid; break-after: avoid }
svg { display: block; width: 100% }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 2px 8px 2px 0; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd }
section, tr, li { break-inside: avoid }
ul { margin: 4px 0; padding-left: 18px }
.plan td:not(:last-child) { width: 24%; overflow-wrap: anywhere }
.worked { table-layout: fixed }
.worked th { font-weight: 400 }
.value { text-align: right; font-weight: 600 }
.source { padding-left: 6px; font-size: 8pt }
.source, .quiet { color: #555 }
.verdict { padding: 6px 10px; border: 2px solid; font-size: 13pt; font-weight: 700 }
.fail { color: #b91c1c; font-weight: 700 }
footer { display: flex; gap: 8mm; margin-top: 16mm; break-inside: avoid; break-before: avoid }
footer span { flex: 1; border-top: 1px solid; font-size: 8pt }
`)

function section(title: string, body: Markup): Markup {
  return markup`<section><h2>${title}</h2>${body}</section>\n`
}

function table([heading = [], ...rows]: string[][]): Markup {
  const body = rows.map(
    (row) =>
      markup`<tr${row.at(-1) === 'FAIL' && markup` class="fail"`}>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  )
  return markup`<table><thead><tr>${heading.map((cell) => markup`<th>${cell}</th>`)}</tr></thead><tbody>${body}</tbody></table>`
}

function worked(lines: Line[]): Markup {
  const rows = lines.map((line) => {
    const cells =
      line.value === null
        ? markup`<td colspan="3">${line.working}</td>`
        : markup`<td>${line.working}</td><td class="value">${valueText(line)}</td><td class="source">${line.source}</td>`
    return markup`<tr><th scope="row">${line.name}</th>${cells}</tr>`
  })
  return markup`<table class="worked"><col style="width:23%"><col><col style="width:15%"><col style="width:20%">${rows}</table>`
}

/** One page with nothing to fetch, laid out for A4 or Letter. `origin` says which file and version it came from. */
export function sheetHtml(structure: Structure, sheet: Sheet, origin: string): Markup {
  const position = structure.plan.heights[0]?.heightFt ?? null
  const units = unitsOf(structure)
  const ratings = ratingTable(sheet, structure.plan, units)
  const chart = factorChart(structure, sheet, units)
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${sheet.name}: calculation sheet</title><style>${STYLE}</style></head><body>
<header><div><div class="quiet">Calculation sheet</div><h1>${sheet.name}</h1><p>${sheet.title}. ${speedsNote(structure.plan)}</p>
<p class="verdict${sheet.passed === false && ' fail'}">${verdict(sheet)}</p>
<p class="quiet">Read it with the list of what was not checked. ${CAVEAT}</p><p class="quiet">${origin}</p></div>
${drawStructure(structure, { position, requiredHeightFt: null, units })}</header>
${section('Action plan', markup`<div class="plan">${table(planTable(structure.plan, units))}</div>`)}
${ratings.length > 0 && section('Ratings', table(ratings))}
${chart && section('Factor against gust', chart)}
${sheet.results.length > 0 && section('Results', table(resultTable(sheet)))}
${remarks(sheet).map(([title, items]) => section(title, markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`))}
${sheet.sections.map(({ title, lines }) => section(title, worked(lines)))}
<footer><span>Reviewed by</span><span>Licence number</span><span>Date</span></footer>
</body></html>
`
}
