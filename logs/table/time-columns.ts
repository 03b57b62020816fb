import { FixedOffsetZone, type Zone } from 'luxon'
import { durationText } from '../../core/display.ts'
import type { LogClock } from '../../core/log.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { settleDateOrder } from '../date-order.ts'
import { hasDate, onNearestDay, splitStamp, stampReader, type Stamp } from '../stamp.ts'
import { OptionError, type LogOptions, type LogText } from '../types.ts'
import { describeClock, givenZone, localClock, NO_CLOCK, zoneInName } from '../zone.ts'
import { parseNumber } from './cells.ts'
import { named, quoted, type Column } from './columns.ts'
import type { Dialect } from './dialects.ts'
import type { Table } from './header.ts'
import { isTimeName, wordsOf } from './names.ts'
import { findStamps, mostly, type StampSource } from './stamp-columns.ts'
import { DATE_PARTS } from './words.ts'

interface TimeColumns {
  name: string
  /** Those that it is read from, where their cells may come round again. */
  columns?: Column[]
  clock: LogClock
  note?: string | undefined
  warning?: string | undefined
  /** Gives each row's time in turn, or NaN. */
  newReader: () => (cells: string[]) => number
}

/** Spreadsheets count days from 30 December 1899. */
const SPREADSHEET_EPOCH_MS = Date.UTC(1899, 11, 30)
const ELAPSED_UNITS: [RegExp, number][] = [
  [/\b(ms|msec|millis\w*)\b/, 1],
  [/\b(s|secs?|seconds?)\b/, SECOND_MS],
  [/\b(mins?|minutes?)\b/, MINUTE_MS],
  [/\b(h|hrs?|hours?)\b/, HOUR_MS],
]

function runsBackward(timesMs: number[]): boolean {
  return timesMs.reduce((sum, ms, i) => sum + (Math.sign(ms - (timesMs[i - 1] ?? ms)) || 0), 0) < 0
}

async function stamped(
  source: StampSource,
  { text, table, dialect, options }: Context,
): Promise<TimeColumns> {
  const { order, note } = await settleDateOrder(text, (line) => source.textOf(table.split(line)), options)
  const stamps = table.samples.map(source.textOf)
  const offsetMin = stamps.map(splitStamp).find(hasDate)?.offsetMin
  const headed: Zone | undefined =
    zoneInName(source.heading) ?? (dialect.utc ? FixedOffsetZone.utcInstance : undefined)
  const newestFirst = runsBackward(stamps.map(stampReader(order, (localMs) => localMs)))
  return {
    name: source.name,
    columns: source.columns,
    clock: describeClock(offsetMin === undefined ? headed : FixedOffsetZone.instance(offsetMin), options),
    note,
    newReader: () => {
      const read = stampReader(order, localClock(headed ?? givenZone(options), newestFirst))
      return (cells) => read(source.textOf(cells))
    },
  }
}

function counted(column: Column, options: LogOptions): TimeColumns | undefined {
  const { index, name } = column
  const valueOf = (cells: string[]): number => parseNumber(cells[index] ?? '')
  const within = (least: number, most: number): boolean =>
    mostly(column, (cell) => parseNumber(cell) >= least && parseNumber(cell) < most)
  // Unix time in seconds, or in thousandths, millionths or billionths of one.
  const perSecond = [1, 1e3, 1e6, 1e9].find((scale) => within(6e8 * scale, 4e9 * scale))
  if (perSecond) {
    const clock = describeClock(FixedOffsetZone.utcInstance, options)
    const read = (cells: string[]): number => {
      const seconds = valueOf(cells) / perSecond
      return seconds >= 6e8 && seconds < 4e9 ? Math.round(seconds * SECOND_MS) : NaN
    }
    return { name: `${name} (Unix time)`, clock, newReader: () => read }
  }
  const words = wordsOf(column.heading)
  const unitMs = ELAPSED_UNITS.find(([pattern]) => pattern.test(words))?.[1]
  if (!unitMs && !/elapsed/.test(words) && within(32_000, 70_000)) {
    const zone = zoneInName(column.heading)
    return {
      name: `${name} (spreadsheet days)`,
      clock: describeClock(zone, options),
      newReader: () => {
        const fromLocal = localClock(zone ?? givenZone(options), runsBackward(column.values.map(parseNumber)))
        return (cells) => fromLocal(SPREADSHEET_EPOCH_MS + Math.round((valueOf(cells) * DAY_MS) / 10) * 10)
      },
    }
  }
  if (!within(0, 6e8) || (!unitMs && options.intervalMs)) return undefined
  return {
    name: `${name} (time elapsed)`,
    clock: NO_CLOCK,
    warning: unitMs
      ? undefined
      : `"${name}" has no unit and is taken as seconds. If it is not, give --interval.`,
    newReader: () => (cells) => Math.round(valueOf(cells) * (unitMs ?? SECOND_MS)),
  }
}

function timeOfDay(column: Column): TimeColumns {
  const { index, name } = column
  return {
    name: `${name} (time of day)`,
    columns: [column],
    clock: NO_CLOCK,
    newReader: () => {
      let lastMs: number | undefined
      return (cells) => {
        const { timeMs = NaN } = splitStamp(cells[index]?.trim() ?? '')
        if (Number.isNaN(timeMs)) return NaN
        return (lastMs = onNearestDay(timeMs, lastMs ?? timeMs))
      }
    },
  }
}

function evenlySpaced(intervalMs: number): TimeColumns {
  return {
    name: `none: a row every ${intervalMs < SECOND_MS ? `${intervalMs} ms` : durationText(intervalMs)}, as given`,
    clock: NO_CLOCK,
    newReader: () => {
      let row = 0
      return () => Math.round(row++ * intervalMs)
    },
  }
}

interface Context {
  text: LogText
  table: Table
  dialect: Dialect
  options: LogOptions
}

/** Without its dates, a log's days would be folded into one. */
function refuseLostDates(columns: Column[], used: TimeColumns): void {
  const { year, month, day, dayOfYear } = DATE_PARTS
  const dates = columns.filter(
    (column) =>
      column.values.length > 0 &&
      !used.name.startsWith(`${column.name} (`) &&
      ([year, month, day, dayOfYear, /^(date|datum|fecha)$/].some((each) =>
        each.test(wordsOf(column.name)),
      ) ||
        mostly(column, (cell) => /\D/.test(cell) && hasDate(splitStamp(cell)))),
  )
  if (dates.length === 0) return
  throw new OptionError(
    'time',
    `No date and time can be made of ${quoted(dates)} and "${used.name}". List the time's columns with --time, from the year down, or name only the clock to do without dates: ${quoted(columns)}.`,
  )
}

export async function chooseTime(all: Column[], context: Context): Promise<TimeColumns> {
  const { time, intervalMs } = context.options
  if (time !== undefined) {
    const names = all.some(({ name }) => name === time) ? [time] : time.split(/[,+]/)
    return bestTime(
      names.map((name) => named(all, name.trim(), 'time')),
      context,
    )
  }
  const chosen = await bestTime(all, context)
  if (!chosen.clock.hasClock && !intervalMs) refuseLostDates(all, chosen)
  return chosen
}

/** Takes the columns that say most: a full date and time, then a count of time, then a time of day alone. */
async function bestTime(columns: Column[], context: Context): Promise<TimeColumns> {
  const { options } = context
  const stated = options.time !== undefined
  const source = findStamps(columns, stated)
  if (source?.hasTime && (source.isAbsolute || !columns.some(isUnixTime))) return stamped(source, context)
  const numbered = columns.filter(({ heading }) => stated || heading === '' || isTimeName(heading))
  const counts = numbered
    .filter((column) => !source?.columns.includes(column))
    .flatMap((column) =>
      stated || column.heading || isUnixTime(column) ? (counted(column, options) ?? []) : [],
    )
  const count = counts.find(({ clock }) => clock.hasClock) ?? counts[0]
  if (count) return count
  const isTime = ({ date, timeMs }: Stamp): boolean => date === '' && timeMs !== undefined
  const time = columns.find((column) => mostly(column, (cell) => isTime(splitStamp(cell))))
  if (time) return timeOfDay(time)
  if (options.intervalMs) return evenlySpaced(options.intervalMs)
  if (source)
    return { ...(await stamped(source, context)), warning: 'The log has dates but no times of day.' }

  const unread = numbered.find(({ heading, values }) => heading && values.length > 0)
  const problem = unread
    ? `The time "${unread.values[0]?.slice(0, 40)}" in column "${unread.name}" is not in a known form, such as 2026-06-13 19:04:16`
    : 'No column holds a time'
  throw new OptionError(
    'interval',
    `${problem}. If it is spread over several columns, list them with --time, from the year down. If the rows are evenly spaced, say how far apart with --interval, such as 1s.`,
  )
}

function isUnixTime(column: Column): boolean {
  const plausible = (cell: string): boolean =>
    /^1\d{9}(\d{3})?([.,]\d+)?$/.test(cell) && !hasDate(splitStamp(cell))
  return (column.heading === '' || isTimeName(column.heading)) && mostly(column, plausible)
}
