// Dates and times of day as people and loggers write them.
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { plainDecimal } from './decimal.ts'
import type { DateOrder } from './types.ts'
import { parseOffsetMin } from './zone.ts'

const TIME =
  /(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m?\.?(?![a-z]))?\s*((?:UTC|GMT)?\s*[+-]\d\d?(?::?\d\d)?(?= [(A-Z]|\[|$)|[a-z]{1,4}\b)?/i
const COMPACT =
  /^((?:19|20)\d\d[01]\d[0-3]\d)(?:[T :_-]?([0-2]\d)(?::?(\d\d)(\d\d(?:\.\d+)?)?)?(Z|[+-]\d{4})?)?(?:\.0+)?$/
const DOTTED_TIME = /^(\S{6,10},? \d\d?)\.(\d\d)(?:\.(\d\d))?/
/** Strict, so that neither 1,020.9 nor a version number passes for a date. */
const IN_FIGURES = /^\D*(\d{8}|\d{4}\D+\d\d?\D+\d\d?|\d\d?([/. -]+)\d\d?\2(\d\d|\d{4}))\D*$/
const MONTHS = [
  'jan|ene',
  'feb|fév',
  'mar|mär|mrz',
  'apr|avr|abr',
  'may|mai',
  'jun|juin',
  'jul|juil',
  'aug|aoû|ago',
  'sep',
  'oct|okt',
  'nov',
  'dec|dez|déc|dic',
].map((names) => new RegExp(`(?<!\\p{L})(${names})`, 'iu'))

/** A two-digit year is from 1970 to 2069. */
export function fullYear(year: number): number {
  return year < 100 ? year + (year < 70 ? 2000 : 1900) : year
}

/** NaN for a day that does not exist. */
export function dateMs(writtenYear: number, month: number, day: number): number {
  const year = fullYear(writtenYear)
  const ms = Date.UTC(year, month - 1, day)
  const real = year >= 1900 && year <= 2200 && month >= 1 && month <= 12
  return real && new Date(ms).getUTCDate() === day ? ms : NaN
}

export function parseDate(text: string, order: DateOrder): number {
  const numbers = (/^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1) ?? text.match(/\d+/g) ?? []).map(Number)
  const [a = NaN, b = NaN, c = NaN] = numbers
  if (numbers.length === 2) {
    // Last, so that the weekday of `mar. 4 juin` is not taken for March.
    const month = MONTHS.findLastIndex((name) => name.test(text)) + 1
    return a > 31 ? dateMs(a, month, b) : dateMs(b, month, a)
  }
  if (numbers.length !== 3 || !IN_FIGURES.test(text)) return NaN
  if (a > 31 || order === 'ymd') return dateMs(a, b, c)
  return order === 'dmy' ? dateMs(c, b, a) : dateMs(c, a, b)
}

export interface Stamp {
  /** Empty where there is only a time of day. */
  date: string
  /** Undefined where there is only a date; NaN for a time that does not exist. */
  timeMs: number | undefined
  offsetMin: number | undefined
}

export function splitStamp(written: string): Stamp {
  const text = written
    .replace(COMPACT, (_, date, hour, minute = '00', second = '00', zone = '') =>
      hour ? `${date} ${hour}:${minute}:${second}${zone}` : date,
    )
    .replace(DOTTED_TIME, (_, start, minute, second = '00') => `${start}:${minute}:${second}`)
  const match = TIME.exec(text)
  if (!match) return { date: text, timeMs: undefined, offsetMin: undefined }
  const [whole, hourText, minuteText, secondText = '0', half, zone = ''] = match
  const [hour, minute, second] = [Number(hourText), Number(minuteText), Number(secondText.replace(',', '.'))]
  const hours = half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour
  const real = hour <= (half ? 12 : 24) && minute < 60 && second < 61
  const offsetMin = parseOffsetMin(zone.trim())
  // A word that is no zone may be the month.
  const after = text.slice(match.index + whole.length - (offsetMin === undefined ? zone.length : 0))
  const date = `${text.slice(0, match.index).replace(/[T_]$/, '')} ${after}`.trim()
  return {
    date: /\d/.test(date) ? date : '',
    timeMs: real ? hours * HOUR_MS + minute * MINUTE_MS + Math.round(second * SECOND_MS) : NaN,
    offsetMin,
  }
}

/** A time of day on the day that puts it nearest another time, which carries a log through midnight. */
export function onNearestDay(timeMs: number, nearMs: number): number {
  return timeMs + Math.round((nearMs - timeMs) / DAY_MS) * DAY_MS
}

export function hasDate({ date }: Stamp): boolean {
  return !Number.isNaN(parseDate(date, 'dmy')) || !Number.isNaN(parseDate(date, 'mdy'))
}

/**
 * Reads stamp after stamp into Unix time, or NaN. `fromLocal` places those that carry no offset.
 * Rows of one minute differ only in their seconds, so the rest is worked out once.
 */
export function stampReader(
  order: DateOrder,
  fromLocal: (localMs: number) => number,
): (text: string) => number {
  let minute = { start: '\n', end: '', atMs: NaN }
  let day = { date: '', ms: NaN }
  return (text) => {
    const from = minute.start.length
    const to = text.length - minute.end.length
    if (to - from >= 2 && text.indexOf(minute.start) === 0 && text.endsWith(minute.end)) {
      const seconds = plainDecimal(text, from, to)
      if (seconds < 60) return minute.atMs + Math.round(seconds * SECOND_MS)
    }
    const { date, timeMs = 0, offsetMin } = splitStamp(text)
    if (date !== day.date) day = { date, ms: parseDate(date, order) }
    const localMs = day.ms + timeMs
    if (Number.isNaN(localMs)) return NaN
    const atMs = offsetMin === undefined ? fromLocal(localMs) : localMs - offsetMin * MINUTE_MS
    const [, start, end = ''] = /^([^:]*:\d\d:)[0-5]\d(?:\.\d+)?([^,\d].*)?$/.exec(text) ?? []
    minute = { start: start ?? '\n', end, atMs: atMs - (timeMs % MINUTE_MS) }
    return atMs
  }
}
