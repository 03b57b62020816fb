import { SLOW_MS } from '../../core/gust.ts'
import { quantile } from '../../core/quantile.ts'
import { MINUTE_MS } from '../../core/time.ts'
import { OptionError, type LogOptions } from '../types.ts'
import { isLikeWind, named, quoted, type Column } from './columns.ts'
import { componentsIn } from './components.ts'
import { heightM, periodMsIn, sensorIn, wordsOf, type Role } from './names.ts'

const USUAL_MEAN_MS = 10 * MINUTE_MS

export interface WindColumns {
  /** The gust where there is one, or else the speed. */
  main: Column
  /** Where `main` is one component of the wind, the other. */
  across: Column | undefined
  isGust: boolean
  /** The same sensor's other gusts. The highest in each row governs. */
  peers: Column[]
  /** The mean that goes with a gust. */
  mean: Column | undefined
  direction: Column | undefined
  /** The same sensor's means that say what time they are over, shortest first. */
  averages: Column[]
  /** All else that looks like a wind speed, those means included. */
  unused: Column[]
  notes: string[]
}

const sensorOf = ({ name, coded }: Column): string => (coded ? '' : sensorIn(name))

/** Two columns of one name are two sensors. */
function isPeer(main: Column, other: Column): boolean {
  const bothGusts = main.role === 'gust' && other.role === 'gust'
  const comparable = Boolean(main.unit) === Boolean(other.unit) && main.quantity === undefined
  return bothGusts && comparable && main.name !== other.name && sensorOf(main) === sensorOf(other)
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
  const isRead = (column: Column): boolean => !!first && isPeer(first, column) && first.unit === column.unit
  const empty = candidates.filter((column) => column.values.length === 0 && !isRead(column))
  if (first?.values.length && empty.length > 0)
    notes.push(`Passed over for being empty in the first rows: ${quoted(empty)}.`)
  if (!first || others.every((other) => isPeer(first, other))) return first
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
      `Several columns could be the wind: ${quoted(all)}. Name one with --column. If two are the components of one wind, head them u and v.`,
    )
  }
  const tie =
    equals.length > 0 ? `, and the first by name at that height (${quoted(equals)} may have read more)` : ''
  notes.push(`"${highest.name}" is the highest of ${all.length} sensors${tie}. --column picks another.`)
  return highest
}

export function chooseWind(columns: Column[], options: LogOptions): WindColumns {
  const notes: string[] = []
  const components = componentsIn(columns)
  const pairs = components.map(({ along, across }) => [along, across])
  const axes = components.flatMap(({ along, across, upright }) => [along, across, upright])
  const having = (role: Role): Column[] =>
    columns.filter((column) => column.role === role && !axes.includes(column))
  const alongs = components.map(({ along }) => along)
  const bareList = columns.length === 1 && columns[0]?.heading === '' ? columns[0] : undefined
  const main =
    options.column === undefined
      ? (choose(having('gust'), notes) ?? choose(having('speed'), notes) ?? choose(alongs, notes) ?? bareList)
      : named(columns, options.column, 'column')
  if (!main) {
    const likeliestFirst = columns.toSorted((a, b) => Number(isLikeWind(b)) - Number(isLikeWind(a)))
    throw new OptionError(
      'column',
      `No column is named as a wind speed or gust. Name one with --column, or give its number: ${quoted(likeliestFirst)}.`,
    )
  }
  if (main.role === 'direction')
    throw new OptionError('column', `"${main.name}" is a direction. Give --column a speed or a gust.`)

  const isGust = options.holds ? options.holds === 'gust' : main.role === 'gust'
  const across = pairs.find((pair) => pair.includes(main))?.find((column) => column !== main)
  if (!main.role && !across && !options.holds && main.heading !== '')
    notes.push(`"${main.name}" is taken as a speed. If it holds gusts, say so with --holds gust.`)
  // The same figure in another unit differs only by its rounding.
  const peers = having('gust').filter(
    (other) => isGust && options.column === undefined && isPeer(main, other) && other.unit === main.unit,
  )
  // Only a mean that is plainly from the same sensor, and in a known unit, may stand in for its gust.
  const isAlongside = (column: Column): boolean =>
    column !== main && heightM(column.name) === heightM(main.name) && (!!column.unit || !main.unit)
  const means = freshest(having('speed')).filter(isAlongside)
  const alone =
    means.length === 1 &&
    (options.column === undefined || having('gust').every((gust) => gust === main || isPeer(main, gust)))
  const namesakes = means.filter((column) => sensorOf(main) !== '' && sensorOf(column) === sensorOf(main))
  const own =
    means.find(({ name }) => main.name.startsWith(name)) ??
    (alone ? means[0] : namesakes.length === 1 ? namesakes[0] : undefined)
  const mean = isGust ? own : undefined
  const directions = having('direction').filter(
    ({ name, quantity }) => quantity === undefined && !/10'?s deg/.test(name),
  )
  const direction = directions.find(({ name }) => /true|deg/i.test(name)) ?? directions[0]
  const averages = having('speed')
    .filter((column) => mean && means.length === 1 && isAlongside(column) && column.values.length > 0)
    .filter(({ heading }) => periodMsIn(heading))
    .sort((a, b) => (periodMsIn(a.heading) ?? 0) - (periodMsIn(b.heading) ?? 0))
  const unused = columns.filter(
    (column) => isLikeWind(column) && ![main, across, mean, ...peers].includes(column),
  )
  return { main, across, isGust, peers, mean, averages, direction, unused, notes }
}

/** A speed that is written down only now and then misses the wind in between, which the logger's own mean has. */
export function ownAverage({ mean, averages }: WindColumns, timesMs: number[]): Column | undefined {
  const gapsMs = timesMs.slice(1).map((atMs, i) => Math.abs(atMs - (timesMs[i] ?? NaN)))
  const paceMs = quantile(
    gapsMs.filter((ms) => ms > 0),
    0.5,
  )
  const longestMs = Math.max(USUAL_MEAN_MS, paceMs)
  const covers = ({ heading }: Column): boolean => {
    const periodMs = periodMsIn(heading) ?? NaN
    return periodMs >= 0.9 * paceMs && periodMs <= longestMs
  }
  const average = paceMs > SLOW_MS ? averages.find(covers) : undefined
  return average === mean ? undefined : average
}
