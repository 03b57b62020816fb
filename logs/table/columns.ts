// A table's columns, with all that the file says of each.
import type { SpeedUnit } from '../../core/units.ts'
import { OptionError } from '../types.ts'
import { isMissing, withUnit } from './cells.ts'
import type { Dialect } from './dialects.ts'
import type { Table } from './header.ts'
import { declaredUnit, legendOf, roleInLegend, scaleIn } from './legend.ts'
import { roleOf, unitIn, wordsOf, type Role } from './names.ts'

export interface Column {
  index: number
  name: string
  /** The name, with what the rows under it add. */
  heading: string
  role: Role | undefined
  /** Its name is a code, explained by a legend or a dialect. */
  coded: boolean
  unit: SpeedUnit | undefined
  /** 0.1 where it counts tenths of its unit. */
  scale: number | undefined
  /** Its first cells that hold anything. */
  values: string[]
  /** In a table with a row for each quantity, the rows that it stands for. */
  quantity?: string
}

/** A figure's quality mark may repeat its heading, unit and all. */
const isMark = (below: string): boolean => /^(quality|flag|qc)$|品質|均質/i.test(below)

/** Such as `onshore` or `light breeze`, which would rival the real speed. One word over and over may mark a fault. */
function isProse(values: string[]): boolean {
  return new Set(values).size > 1 && !values.some((cell) => /\d|^calm$/i.test(cell))
}

export function listColumns({ headings, samples, above, title }: Table, dialect: Dialect): Column[] {
  const declared = declaredUnit(above)
  return headings.map(({ name, below }, index) => {
    const heading = `${name} ${below}`.trim()
    const values = samples.map((cells) => cells[index] ?? '').filter((cell) => !isMissing(cell))
    const [, knownRole, knownUnit] = dialect.columns?.find(([pattern]) => pattern.test(name)) ?? []
    const legend = legendOf(name, title)
    const written = unitIn(below) ?? unitIn(name) ?? withUnit(values[0] ?? '')?.unit ?? unitIn(legend)
    const ownRole = roleOf(heading)
    const said = knownRole === undefined ? (ownRole ?? roleInLegend(legend)) : (knownRole ?? undefined)
    const role = said === 'speed' && isProse(values) ? undefined : said
    return {
      index,
      name: name || `${index + 1}`,
      heading,
      role,
      coded: role !== ownRole,
      unit: isMark(below) ? undefined : (written ?? knownUnit ?? (role ? declared : undefined)),
      scale: scaleIn(`${heading} ${legend}`),
      values,
    }
  })
}

export function isLikeWind({ role, unit }: Column): boolean {
  return role !== 'direction' && (role ?? unit) !== undefined
}

export function quoted(columns: Column[]): string {
  const names = columns.slice(0, 40).map(({ name }) => `"${name.slice(0, 60)}"`)
  return names.join(', ') + (columns.length > names.length ? ' and more' : '')
}

export function columnCalled(columns: Column[], pattern: RegExp): Column | undefined {
  return columns.find(({ name }) => pattern.test(wordsOf(name)))
}

/** The column that a person means by a name or a number. */
export function named(columns: Column[], wanted: string, option: 'column' | 'time'): Column {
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
    option,
    `${problem}. Give --${option} one of these, or its number: ${quoted(columns)}.`,
  )
}
