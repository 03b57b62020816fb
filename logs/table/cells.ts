import type { Skip } from '../../core/log.ts'
import { isPossibleMph, parseSpeedUnit, toMph, type SpeedUnit } from '../../core/units.ts'
import { plainDecimal } from '../decimal.ts'

export type Splitter = (line: string) => string[]

/** Several times as quick as `split` on a short line. */
function plainCells(line: string, separator: string): string[] {
  const cells: string[] = []
  for (let i = 0, from = 0; from <= line.length; i++) {
    const found = line.indexOf(separator, from)
    const to = found < 0 ? line.length : found
    cells[i] = line.slice(from, to)
    from = to + 1
  }
  return cells
}

function quotedCells(line: string, cell: RegExp): string[] {
  const cells: string[] = []
  for (let from = 0; from <= line.length; from++) {
    cell.lastIndex = from
    const [whole = '', inside] = cell.exec(line) ?? []
    from += whole.length
    cells.push(inside?.replaceAll('""', '"') ?? whole)
  }
  return cells
}

/** Cells come with any padding still on, since few of a wide row are ever looked at. */
function delimited(separator: string): Splitter {
  const cell = new RegExp(` *"((?:[^"]|"")*)" *(?=[${separator}]|$)|[^${separator}]*`, 'y')
  return (line) => (line.includes('"') ? quotedCells(line, cell) : plainCells(line, separator))
}

/** A word, with any bracketed unit, AM or PM that follows it. */
export const WORD = /"[^"]*"|\S+(?: [AP]M\b| [([][^\s)\]]*[)\]])?/gi
const STAMP_OR_WORD = new RegExp(`\\d[\\d/.-]{5,9} +\\d\\d?:\\S+(?: [AP]M\\b)?|${WORD.source}`, 'gi')

function spaced(pattern: RegExp): Splitter {
  return (line) => (line.replace(/^\s*#/, '').match(pattern) ?? []).map((word) => word.replace(/^"|"$/g, ''))
}

export const DELIMITED = ['\t', ';', '|', ','].map(delimited)
/** A date and the time after it may stand under two headings or one. */
export const SPACED = [spaced(WORD), spaced(STAMP_OR_WORD)]

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
const MISSING = /^(|m+|-+(\.-+)?|[–—*?/]+|nan|#?n\/?a|null|none|nil|\\n|missing|no data)$/i

/** NaN for anything but a number with a decimal point or comma. `Number` alone would read a blank as zero. */
export function parseNumber(cell: string): number {
  const plain = plainDecimal(cell)
  if (!Number.isNaN(plain)) return plain
  const text = cell.trim().replace(/^'/, '').replace('−', '-').replace(',', '.')
  return NUMBER.test(text) ? Number(text) : NaN
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim())
}

/** Splits `12.5 mph`. */
export function withUnit(cell: string): { digits: string; unit: SpeedUnit } | undefined {
  const [, digits, written = ''] = /^\s*([\d.,]+)[\s°]*(\D.*)$/.exec(cell) ?? []
  const unit = parseSpeedUnit(written)
  return digits && unit ? { digits, unit } : undefined
}

/** Loggers mark a gap with nines. A figure that could be a real wind, such as 99 km/h, is never taken for one. */
function isMissingMark(value: number, unit: SpeedUnit): boolean {
  if (unit === 'ft/min') return value === 9999 || value <= -99
  return (
    (value >= 99 || value < 0) &&
    /^-?(99+(\.9+)?|[67]999)$/.test(String(value)) &&
    (unit === 'm/s' || value < 0 || value >= 999)
  )
}

/** `>120`, `95*`, or `88 E` for estimated and `45s` for suspect. It is the highest winds that get such marks. */
const MARKED = /^\s*[>≥~]?=? ?(\d+(?:[.,]\d+)?) ?[*+?†Es]?\s*$/

export function parseWind(cell: string, unit: SpeedUnit, scale = 1): number | Skip {
  // Only in feet a minute does a wind run to thousands.
  const value = parseNumber(unit === 'ft/min' ? cell.replace(/,(?=\d{3}\b)/, '') : cell)
  if (Number.isNaN(value)) {
    const own = withUnit(cell)
    if (own) return parseWind(own.digits, own.unit)
    const [, marked] = MARKED.exec(cell) ?? []
    if (marked) return parseWind(marked, unit, scale)
    if (/^\s*calm\s*$/i.test(cell)) return 0
    return isMissing(cell) ? 'no wind value' : 'unreadable wind value'
  }
  if (isMissingMark(value, unit) && (scale === 1 || value < 0 || value >= 999)) return 'no wind value'
  const mph = toMph(value * scale, unit)
  return isPossibleMph(mph) ? mph : 'impossible wind value'
}

/** The size of a speed that may be below zero. A mark for a gap is still one. */
export function parseComponent(cell: string, unit: SpeedUnit, scale?: number): number | Skip {
  const wind = parseWind(cell, unit, scale)
  return wind === 'impossible wind value' ? parseWind(cell.replace(/[-−]/, ''), unit, scale) : wind
}

/** The highest possible wind among the figures in a cell that cannot be read, such as `22 G 48`. */
export function mostIn(cell: string, unit: SpeedUnit, scale?: number): number {
  const winds = (cell.match(/-?\d+([.,]\d+)?/g) ?? []).map((figure) => parseWind(figure, unit, scale))
  return Math.max(0, ...winds.filter((wind) => typeof wind === 'number'))
}

const POINTS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ')

export function parseDirection(cell: string): number | undefined {
  let degrees = parseNumber(cell)
  if (Number.isNaN(degrees)) {
    const text = cell.trim().toUpperCase()
    const point = POINTS.indexOf(text.replace(/^([NSEW])(ORTH|OUTH|AST|EST)$/, '$1'))
    degrees = point < 0 ? parseNumber(text.replace('°', '')) : point * 22.5
  }
  return degrees >= 0 && degrees <= 360 ? degrees : undefined
}
