import type { Structure } from '../index.ts'
import { unitsOf } from '../units-of.ts'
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

const PAGE_COLUMNS = 110

function columns(rows: string[][]): string[] {
  const width = (i: number): number => Math.max(...rows.map((row) => row[i]?.length ?? 0))
  return rows.map((row) => `  ${row.map((cell, i) => cell.padEnd(width(i))).join('  ')}`.trimEnd())
}

/** Breaks text at spaces, hanging it after `lead`. */
function hang(lead: string, text: string): string {
  const room = Math.max(40, PAGE_COLUMNS - lead.length)
  const lines = text.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S+`, 'g')) ?? []
  return (lead + lines.join(`\n${' '.repeat(lead.length)}`)).trimEnd()
}

/** The last column is a person's own text, of any length. */
function planBlock(rows: string[][]): string[] {
  const leads = columns(rows.map((row) => [...row.slice(0, -1), '|']))
  return rows.map((row, i) => hang(leads[i]?.slice(0, -1) ?? '', row.at(-1) ?? ''))
}

function workedLines(lines: Line[]): string[] {
  const nameWidth = Math.max(...lines.map((line) => line.name.length))
  const valueWidth = Math.max(...lines.map((line) => valueText(line).length))
  return lines.map((line) => {
    const value = line.value === null ? '' : `${valueText(line).padEnd(valueWidth)}  `
    return hang(
      `  ${line.name.padEnd(nameWidth)}  ${value}`,
      `${line.working}${line.source && `  [${line.source}]`}`,
    )
  })
}

export function sheetText(structure: Structure, sheet: Sheet): string {
  const { plan } = structure
  const units = unitsOf(structure)
  const ratings = ratingTable(sheet, plan, units)
  const block = (title: string, lines: string[]): string => [title.toUpperCase(), ...lines].join('\n')
  return [
    `${sheet.name}: calculation sheet\n${sheet.title}. ${speedsNote(plan)}`,
    block('Action plan', planBlock(planTable(plan, units))),
    ...sheet.sections.map(({ title, lines }) => block(title, workedLines(lines))),
    ...(ratings.length > 0 ? [block('Ratings', columns(ratings))] : []),
    ...(sheet.results.length > 0 ? [block('Results', columns(resultTable(sheet)))] : []),
    ...remarks(sheet).map(([title, items]) =>
      block(
        title,
        items.map((item) => hang('  - ', item)),
      ),
    ),
    `${verdict(sheet)} ${CAVEAT}`,
  ].join('\n\n')
}
