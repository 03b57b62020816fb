import type { Structure } from '../index.ts'
import type { Sheet } from './index.ts'
import { CAVEAT, planTable, ratingTable, remarks, resultTable, valueText, verdict } from './tables.ts'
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
  const block = (title: string, lines: string[]): string => [title.toUpperCase(), ...lines].join('\n')
  return [
    `${sheet.name}: calculation sheet\n${sheet.title}. Speeds are 3-second gusts.`,
    block('Action plan', columns(planTable(structure.plan))),
    ...sheet.sections.map(({ title, lines }) => block(title, workedLines(lines))),
    block('Ratings', columns(ratingTable(sheet))),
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
