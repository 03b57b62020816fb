// Dates and times of day that are spread over columns of numbers.
import { DAY_MS } from '../../core/time.ts'
import { fullYear } from '../stamp.ts'
import type { Column } from './columns.ts'
import { isTimeName, wordsOf } from './names.ts'
import { DATE_PARTS } from './words.ts'

type Part = keyof typeof DATE_PARTS
type Parts = Partial<Record<Part, Column>>

/** Half of a stamp, as text. Empty where a row's cells do not make one. */
export interface Piece {
  columns: Column[]
  textOf: (cells: string[]) => string
}

export const cellOf = (cells: string[], { index }: Column): string => cells[index]?.trim() ?? ''

const WHOLE = /^\d{1,6}(\.0+)?$/
const HHMM = /^(([01]?\d|2[0-4])?[0-5])?\d( ?UTC)?$|^[0-2]\d[0-5]\d[0-5]\d$/

function holds({ values }: Column, pattern: RegExp): boolean {
  return values.filter((cell) => pattern.test(cell)).length > 0.9 * values.length - 1 && values.length > 0
}

function numberOf(cells: string[], column: Column): number {
  const cell = cellOf(cells, column)
  return WHOLE.test(cell) ? Number(cell) : NaN
}

/** `MM` is both month and minute, so each column is taken once. A minute is sought only after an hour. */
export function partsByName(columns: Column[]): Parts {
  const parts: Parts = {}
  for (const [part, pattern] of Object.entries(DATE_PARTS) as [Part, RegExp][]) {
    if (part === 'month' && !parts.year) continue
    parts[part] = columns.find(
      (column) =>
        pattern.test(wordsOf(column.name.replace(/[([].*|\b(UTC|GMT|LST)\b/, ''))) &&
        holds(column, WHOLE) &&
        !Object.values(parts).includes(column),
    )
  }
  return parts
}

/** Columns that a person listed, from the year down, or from the hour where another column has the date. */
export function partsInOrder(columns: Column[], hasDate: boolean): Parts {
  const numbers = columns.filter((column) => holds(column, WHOLE))
  const byDayOfYear = numbers[1]?.values.some((cell) => Number(cell) > 12) || partsByName(columns).dayOfYear
  const date: Part[] = byDayOfYear ? ['year', 'dayOfYear'] : ['year', 'month', 'day']
  const order: Part[] = [...(hasDate ? [] : date), 'hour', 'minute', 'second']
  return Object.fromEntries(order.map((part, i) => [part, numbers[i]]))
}

export function dateInParts({ year, month, day, dayOfYear }: Parts): Piece | undefined {
  if (!year) return undefined
  const yearOf = (cells: string[]): number => fullYear(numberOf(cells, year))
  if (month && day) {
    return {
      columns: [year, month, day],
      textOf: (cells) => `${yearOf(cells)}-${numberOf(cells, month)}-${numberOf(cells, day)}`,
    }
  }
  const count = dayOfYear ?? (day?.values.some((cell) => Number(cell) > 31) ? day : undefined)
  return (
    count && {
      columns: [year, count],
      textOf: (cells) => {
        const date = new Date(Date.UTC(yearOf(cells), 0, 0) + numberOf(cells, count) * DAY_MS)
        return date.getUTCFullYear() === yearOf(cells) ? date.toISOString().slice(0, 10) : ''
      },
    }
  )
}

/** An hour, minute and second in a column each, or `HHMM` in one, which may have lost its leading zeros. */
export function clockInParts({ hour, minute, second }: Parts, columns: Column[]): Piece | undefined {
  const isPacked = (column: Column): boolean =>
    holds(column, HHMM) && (/hhmm|hrmn/i.test(column.name) || column.values.some((cell) => cell.length > 2))
  const packed = (hour ? [hour] : columns.filter(({ name }) => isTimeName(name))).find(isPacked)
  if (packed) {
    const digits = packed.values.some((cell) => /^\d{6}$/.test(cell)) ? 6 : 4
    return {
      columns: [packed],
      textOf: (cells) => {
        const [, written, zone] = /^(\d{1,6})( ?UTC)?$/.exec(cellOf(cells, packed)) ?? []
        return written ? written.padStart(digits, '0').replace(/(\d\d)(?=\d)/g, '$1:') + (zone ?? '') : ''
      },
    }
  }
  // `HR` is also relative humidity.
  if (!hour || !holds(hour, /^([01]?\d|2[0-4])(\.0+)?$/)) return undefined
  const used = minute ? [hour, minute, ...(second ? [second] : [])] : [hour]
  return {
    columns: used,
    textOf: (cells) => {
      const [hours, minutes = '00', seconds = '00'] = used.map((each) =>
        cellOf(cells, each).replace(/\.0+$/, ''),
      )
      if (!hours || !minutes || !seconds) return ''
      return `${hours}:${minutes.padStart(2, '0')}:${seconds.replace(/^\d(?!\d)/, '0$&')}`
    },
  }
}
