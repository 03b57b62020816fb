import { parseSpeedUnit, type SpeedUnit } from '../../../core/units.ts'
import { OptionError, type LogOptions } from '../types.ts'
import { isMissing, withUnit } from './cells.ts'
import type { Dialect } from './dialects.ts'
import type { Table } from './header.ts'
import { heightM, roleOf, unitIn, wordsOf, type Role } from './names.ts'

export interface Column {
  index: number
  name: string
  /** The name, with what the rows under it add. */
  heading: string
  role: Role | undefined
  unit: SpeedUnit | undefined
  /** Its first cells that hold anything. */
  values: string[]
}

interface WindColumns {
  /** The gust where there is one, or else the speed. */
  main: Column
  isGust: boolean
  /** The mean that goes with a gust. */
  mean: Column | undefined
  direction: Column | undefined
  notes: string[]
}

/** A line such as `Wind units: km/h` above the table. */
function declaredUnit(above: string[]): SpeedUnit | undefined {
  const written = above.map((line) => /^\W*(?:wind ?)?(?:speed ?)?units?\W+(.*?)\W*$/i.exec(line)?.[1] ?? '')
  return written.map(parseSpeedUnit).find((unit) => unit !== undefined)
}

export function listColumns({ headings, samples, above }: Table, dialect: Dialect): Column[] {
  const declared = declaredUnit(above)
  return headings.map(({ name, below }, index) => {
    const heading = `${name} ${below}`.trim()
    const values = samples.map((cells) => cells[index] ?? '').filter((cell) => !isMissing(cell))
    const known = dialect.columns?.find(([pattern]) => pattern.test(name))
    const unit = unitIn(below) ?? unitIn(name) ?? withUnit(values[0] ?? '')?.unit ?? known?.[2] ?? declared
    const role = known ? (known[1] ?? undefined) : roleOf(heading)
    return { index, name: name || `${index + 1}`, heading, role, unit, values }
  })
}

export function quoted(columns: Column[]): string {
  const names = columns.slice(0, 40).map(({ name }) => `"${name.slice(0, 60)}"`)
  return names.join(', ') + (columns.length > names.length ? ' and more' : '')
}

function named(columns: Column[], wanted: string): Column {
  const same = (name: string): boolean => wordsOf(name) !== '' && wordsOf(name) === wordsOf(wanted)
  const tries = [
    columns.filter(({ name }) => name === wanted),
    columns.filter(({ name, heading }) => same(name) || same(heading) || same(name.replace(/[([].*/, ''))),
    columns.filter(({ index }) => `${index + 1}` === wanted),
  ]
  const [column, twin] = tries.find((found) => found.length > 0) ?? []
  if (column && !twin) return column
  const problem = twin ? `Several columns are named "${wanted}"` : `There is no column "${wanted}"`
  throw new OptionError(
    'column',
    `${problem}. Give --column one of these, or its number: ${quoted(columns)}.`,
  )
}

/** A mean or peak over some minutes says less than the figure of the row's own interval beside it. */
function freshest(columns: Column[]): Column[] {
  const without = (list: Column[], pattern: RegExp): Column[] => {
    const rest = list.filter(({ name }) => !pattern.test(wordsOf(name)))
    return rest.length > 0 ? rest : list
  }
  const filled = columns.filter(({ values }) => values.length > 0)
  const current = without(
    filled.length > 0 ? filled : columns,
    /\d (min|mins|minutes?|h|hr|hours?)\b|avg \d+ m$/,
  )
  return current.some(({ name }) => heightM(name)) ? current : without(current, /\b(avg|average|mean)\b/)
}

function choose(candidates: Column[], notes: string[]): Column | undefined {
  const [first, ...others] = freshest(candidates)
  const empty = candidates.filter(({ values }) => values.length === 0)
  if (first?.values.length && empty.length > 0)
    notes.push(`Passed over for being empty in the first rows: ${quoted(empty)}.`)
  if (!first || others.length === 0) return first
  const all = [first, ...others]
  // One quantity, given in several units.
  const stem = ({ name }: Column): string | undefined =>
    wordsOf(name).split(/ (?:mph|km|k[nt]|m s|ms|mps)/)[0]
  const units = new Set(all.map(({ unit }) => unit))
  if (
    units.size === all.length &&
    !units.has(undefined) &&
    others.every((other) => stem(other) === stem(first))
  )
    return first

  const top = Math.max(...all.map(({ name }) => heightM(name) ?? NaN))
  const [highest, ...equals] = all
    .filter(({ name }) => heightM(name) === top)
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
  if (!highest) {
    throw new OptionError(
      'column',
      `Several columns could be the wind: ${quoted(all)}. Name one with --column.`,
    )
  }
  const tie =
    equals.length > 0 ? `, and the first by name at that height (${quoted(equals)} may have read more)` : ''
  notes.push(`"${highest.name}" is the highest of ${all.length} sensors${tie}. --column picks another.`)
  return highest
}

export function chooseWind(columns: Column[], options: LogOptions): WindColumns {
  const notes: string[] = []
  const having = (role: Role): Column[] => columns.filter((column) => column.role === role)
  const bareList = columns.length === 1 && columns[0]?.heading === '' ? columns[0] : undefined
  const main =
    options.column === undefined
      ? (choose(having('gust'), notes) ?? choose(having('speed'), notes) ?? bareList)
      : named(columns, options.column)
  if (!main) {
    throw new OptionError(
      'column',
      `No column is named as a wind speed or gust. Name one with --column, or give its number: ${quoted(columns)}.`,
    )
  }
  if (main.role === 'direction')
    throw new OptionError('column', `"${main.name}" is a direction. Give --column a speed or a gust.`)

  const isGust = main.role === 'gust'
  // Only a mean that is plainly from the same sensor, and in a known unit, may stand in for its gust.
  const means = freshest(having('speed')).filter(
    ({ name, unit }) => heightM(name) === heightM(main.name) && (unit || !main.unit),
  )
  const alone = means.length === 1 && (options.column === undefined || having('gust').length === 1)
  const mean = means.find(({ name }) => main.name.startsWith(name)) ?? (alone ? means[0] : undefined)
  const directions = having('direction')
  const direction = directions.find(({ name }) => /true|deg/i.test(name)) ?? directions[0]
  return { main, isGust, mean: isGust ? mean : undefined, direction, notes }
}
