// Finds the separator, the headings and the first row of data among a file's first lines.
import { InputError } from '../../core/errors.ts'
import { parseSpeedUnit } from '../../core/units.ts'
import { hasDate, splitStamp } from '../stamp.ts'
import { DELIMITED, isMissing, parseNumber, SPACED, withUnit, WORD, type Splitter } from './cells.ts'
import { isTimeName, roleOf, unitIn } from './names.ts'

/** Units, processing and a rule may stand between the names and the data. */
const MOST_HEADER_ROWS = 6
/** Such a name is only the lower half of one that starts in the row above. */
const HALF_A_NAME = /^(speed|dir|direction|gust|avg|mean|max)$/i
/** A unit or statistic, as found under a name. Anything else there is a row that could not be read. */
const NOT_A_HEADING = /^\s*\d+[/.:-]\d+[/.:-]/

/** InfluxDB's notes on each column, which look like headings. */
const ANNOTATION = /^#(group|datatype|default),/

/** `# Col. 2 : Wind speed (m/s)`. */
const NUMBERED = /^\W*col(?:umn|onne)?[. ]*\d+ *[:=](.+)/i

interface Heading {
  /** As a person would name the column. */
  name: string
  /** What the rows under the name add: its unit, or `Max`. */
  below: string
}

export interface Table {
  split: Splitter
  spaced: boolean
  headings: Heading[]
  /** The lines above the data. */
  above: string[]
  /** Those of them that stand above the headings too. */
  title: string[]
  /** How many of those look like readings themselves. */
  rowsAbove: number
  /** The first rows of data, trimmed. */
  samples: string[][]
}

interface Line {
  index: number
  text: string
  cells: string[]
  filled: number
  isData: boolean
}

function isStamp(cell: string): boolean {
  if (!/^([a-z]{3,9}[ ,.]+){0,2}\d/i.test(cell)) return false
  const stamp = splitStamp(cell)
  return hasDate(stamp) || (stamp.date === '' && stamp.timeMs !== undefined)
}

function readLine(text: string, index: number, split: Splitter): Line {
  const cells = split(text).map((cell) => cell.trim())
  const filled = cells.filter((cell) => cell !== '')
  const numbers = filled.filter((cell) => !Number.isNaN(parseNumber(cell)) || withUnit(cell)).length
  const words = filled.filter((cell) => !isMissing(cell)).length - numbers
  // A title may mention a date too, but far along a line only a row has figures beside it.
  const stamped = filled.slice(0, numbers > 1 ? undefined : 6).some(isStamp)
  const isData = !/^\s*#/.test(text) && (stamped || (numbers > 0 && numbers >= words))
  return { index, text, cells, filled: filled.length, isData }
}

/** Where the words of a line do not match the data one for one, each goes to the value that it stands over. */
function align(line: Line, data: Line): string[] {
  if (line.cells.length === data.cells.length) return line.cells
  const spans = [...data.text.matchAll(WORD)].map(
    ({ 0: word, index }) => [index, index + word.length] as const,
  )
  const cells = spans.map(() => '')
  for (const { 0: word, index } of line.text.matchAll(WORD)) {
    const overlaps = spans.map(([from, to]) => Math.min(to, index + word.length) - Math.max(from, index))
    const column = overlaps.indexOf(Math.max(...overlaps))
    cells[column] = `${cells[column]} ${word}`.trim()
  }
  return cells
}

/** A unit alone may head a column, but more often stands in the row under the names. */
function namesWind(cell: string): boolean {
  return /gust|speed/.test(roleOf(cell) ?? '') && !parseSpeedUnit(cell.replace(/[()[\],;"]/g, ''))
}

function likeness(names: Line, data: Line): number {
  const hasWind = names.cells.some(namesWind)
  const fits = data.cells.length >= names.filled && data.filled <= names.cells.length
  // A title padded with separators fits too, but leaves most of its cells empty.
  const covers = Math.min(1, names.filled / data.filled)
  return 2 * Number(hasWind) + Number(names.cells.some(isTimeName)) + Number(fits) + 2 * covers
}

function tableBy(head: string[], split: Splitter): (Table & { score: number }) | undefined {
  const spaced = SPACED.includes(split)
  if (!spaced && head.every((text) => split(text).length < 2)) return undefined
  const lines = head
    .map((text, index) => readLine(text, index, split))
    .filter(({ filled, text }) => filled > 0 && !ANNOTATION.test(text))
  const widths = lines.filter(({ isData }) => isData).map(({ cells }) => cells.length)
  const usualWidth = widths.sort((a, b) => a - b)[widths.length >> 1] ?? 0
  const isRow = ({ isData, cells }: Line): boolean => isData && cells.length > usualWidth / 2
  let first = lines.find(isRow)
  if (!first || (usualWidth < 2 && !spaced)) return undefined

  let best: { at: number; score: number; data: Line } | undefined
  for (const [at, line] of lines.entries()) {
    const data = line.isData ? undefined : lines.slice(at + 1, at + 1 + MOST_HEADER_ROWS).find(isRow)
    if (!data) continue
    const score = likeness(line, data)
    // A remark or a repeat among the rows is no better a header than having none.
    if (score > (best?.score ?? (line.index > first.index ? 3 : 1.5))) best = { at, score, data }
  }
  first = best?.data ?? first
  const start = first
  const cellsOf = (line: Line | undefined): string[] =>
    line && spaced ? align(line, start) : (line?.cells ?? [])
  const below = (best ? lines.slice(best.at + 1, lines.indexOf(start)) : [])
    .filter(({ text, filled }) => !NOT_A_HEADING.test(text) && (filled > 1 || unitIn(text)))
    .map(cellsOf)
  const names = best ? cellsOf(lines[best.at]) : start.cells.map(() => '')
  const overLine = best && lines[best.at - 1]
  const over = overLine && overLine.filled > 2 && !overLine.isData ? cellsOf(overLine) : []
  const headings = names.map((name, i) => ({
    name: HALF_A_NAME.test(name) ? `${over[i] ?? ''} ${name}`.trim() : name.replace(/^#\s*(?=\w)/, ''),
    below: below
      .map((cells) => cells[i] ?? '')
      .join(' ')
      .trim(),
  }))
  const samples = lines.filter((line) => line.index >= start.index && isRow(line)).map(({ cells }) => cells)
  const rowsAbove = lines.filter(
    ({ index, cells, filled }) =>
      index < start.index && filled >= start.filled && cells.some(isStamp) && filled > 1,
  ).length
  // Any other separator found in a row is more likely part of a value than spaces are to be the separator.
  const score = (best?.score ?? 0) - (spaced ? 1.5 : 0) + Math.min(1, samples.length / lines.length)
  const title = head.slice(0, (best && lines[best.at]?.index) ?? start.index)
  return { split, spaced, headings, title, above: head.slice(0, start.index), rowsAbove, samples, score }
}

/** From a numbered list with a line for each column, unless a row of names does the job. */
function numberedHeadings({ above, title, samples, headings }: Table): Heading[] | undefined {
  const names = above.flatMap((line) => NUMBERED.exec(line)?.[1]?.trim() ?? [])
  const hasNames = !NUMBERED.test(above[title.length] ?? '') && headings.some(({ name }) => namesWind(name))
  if (hasNames || names.length !== samples[0]?.length) return undefined
  return names.map((name) => ({ name, below: '' }))
}

export function findTable(head: string[]): Table {
  const tables = [...DELIMITED, ...SPACED].flatMap((split) => tableBy(head, split) ?? [])
  const [table] = tables.sort((a, b) => b.score - a.score)
  if (table) return { ...table, headings: numberedHeadings(table) ?? table.headings }
  throw new InputError(
    'Found no rows of readings. Expected a table with a time and a wind speed in each row.',
  )
}
