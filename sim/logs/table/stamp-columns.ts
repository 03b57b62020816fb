// Finds the column, or the columns, that together spell out a row's date and time.
import { hasDate, splitStamp, type Stamp } from '../stamp.ts'
import { zoneInName } from '../zone.ts'
import { isTimeName, wordsOf } from './names.ts'
import type { Column } from './wind-columns.ts'

export interface StampSource {
  name: string
  heading: string
  hasTime: boolean
  /** It carries its zone. */
  isAbsolute: boolean
  textOf: (cells: string[]) => string
}

const PARTS = [
  /^(yy|yyyy|year|yr|jahr)$/,
  /^(mm|mo|month|monat)$/,
  /^(dd|dy|day|tag)$/,
  /^(hh|hr|hour|stunde)$/,
]
const FINER_PARTS = [/^(mm|mn|mi|min|minute)$/, /^(ss|sec|second)$/]
/** The time of something other than the row. */
const OTHER_TIME = /\b(max|min|peak|gust|tmx|tmn|last|start|sunrise|sunset|duration)\b/

export function mostly({ values }: Column, test: (cell: string) => boolean): boolean {
  const some = values.slice(0, 50)
  return some.filter(test).length > some.length / 2
}

function sourceOf(columns: Column[], hasTime: boolean, textOf: StampSource['textOf']): StampSource {
  const heading = columns.map((column) => column.heading).join(' ')
  const hasOffset = columns.some((column) =>
    mostly(column, (cell) => splitStamp(cell).offsetMin !== undefined),
  )
  const isAbsolute = hasOffset || zoneInName(heading) !== undefined
  return { name: columns.map(({ name }) => name).join(' + '), heading, hasTime, isAbsolute, textOf }
}

/** Year, month, day, hour and so on, a column each. `MM` is both month and minute, so each is taken once. */
function inParts(columns: Column[]): StampSource | undefined {
  const found: Column[] = []
  for (const pattern of [...PARTS, ...FINER_PARTS]) {
    const column = columns.find((each) => pattern.test(wordsOf(each.name)) && !found.includes(each))
    if (!column) break
    found.push(column)
  }
  if (found.length < PARTS.length) return undefined
  return sourceOf(found, true, (cells) => {
    const [year = '', month, day, hour, minute = '00', second = '00'] = found.map(({ index }) =>
      (cells[index] ?? '?').trim().padStart(2, '0'),
    )
    const century = year.length > 2 ? '' : year < '70' ? '20' : '19'
    return `${century}${year}-${month}-${day} ${hour}:${minute}:${second}`
  })
}

export function findStamps(all: Column[]): StampSource | undefined {
  const own = all.filter(({ heading }) => !OTHER_TIME.test(wordsOf(heading)))
  const columns = [...own, ...all.filter((column) => !own.includes(column) && isTimeName(column.heading))]
  // A bare run of digits is a date only under a name that says so, and not where it is Unix time by chance.
  const trusted = ({ heading, values }: Column): boolean =>
    !/^\d+$/.test(values[0] ?? '') ||
    ((heading === '' || isTimeName(heading)) &&
      values.filter((cell) => hasDate(splitStamp(cell))).length >= 0.9 * (values.length - 1))
  const holding = (test: (stamp: Stamp) => boolean): Column[] =>
    columns.filter((column) => mostly(column, (cell) => test(splitStamp(cell))) && trusted(column))
  const cellOf = (cells: string[], { index }: Column): string => cells[index]?.trim() ?? ''

  const dated = holding(hasDate)
  const full = holding((stamp) => hasDate(stamp) && stamp.timeMs !== undefined)
  const sources = full.map((column) =>
    // A spreadsheet leaves the time off at midnight, which is read as it is meant.
    sourceOf([column], true, (cells) => cellOf(cells, column)),
  )
  const date = dated.find((column) => !full.includes(column))
  const [time] = holding((stamp) => stamp.date === '' && stamp.timeMs !== undefined)
  const half = columns.find((column) => mostly(column, (cell) => /^[ap]m$/i.test(cell)))
  const digits = columns.find(
    (column) =>
      /time|hhmm|hrmn/i.test(column.name) && mostly(column, (cell) => /^([0-2]\d[0-5]\d)(\d\d)?$/.test(cell)),
  )
  const clock = time ?? digits
  if (date && clock) {
    const split = sourceOf([date, clock], true, (cells) => {
      const written = cellOf(cells, clock)
      const ofDay = time ? written : written.replace(/(\d\d)(?=\d)/g, '$1:')
      return ofDay.includes(':') ? `${cellOf(cells, date)} ${ofDay}${half ? cellOf(cells, half) : ''}` : ''
    })
    sources.splice(full.some((column) => own.includes(column)) ? sources.length : 0, 0, split)
  }
  const dateAlone = date && sourceOf([date], false, (cells) => cellOf(cells, date))
  return sources.find(({ isAbsolute }) => isAbsolute) ?? sources[0] ?? inParts(all) ?? dateAlone
}
