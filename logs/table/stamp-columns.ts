// Finds the column, or the columns, that together spell out a row's date and time.
import { hasDate, splitStamp, type Stamp } from '../stamp.ts'
import { parseOffsetMin, zoneInName } from '../zone.ts'
import type { Column } from './columns.ts'
import { cellOf, clockInParts, dateInParts, partsByName, partsInOrder, type Piece } from './date-parts.ts'
import { isTimeName, wordsOf } from './names.ts'
import { GUST } from './words.ts'

export interface StampSource {
  columns: Column[]
  name: string
  heading: string
  hasTime: boolean
  /** It carries its zone. */
  isAbsolute: boolean
  textOf: (cells: string[]) => string
}

/** The time of something other than the row. */
const OTHER_TIME = /\b(max|min|peak|gust|tmx|tmn|last|start|stop|sunrise|sunset|duration)\b|最大|최대/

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
  return { columns, name: columns.map(({ name }) => name).join(' + '), heading, hasTime, isAbsolute, textOf }
}

/** `stated` is for columns that a person named as the time, whatever their headings. */
export function findStamps(all: Column[], stated: boolean): StampSource | undefined {
  const own = all.filter(({ heading }) => stated || !OTHER_TIME.test(wordsOf(heading)))
  const ofGust = ({ heading }: Column): number => Number(GUST.test(wordsOf(heading)))
  const ofOthers = all.filter((column) => !own.includes(column) && isTimeName(column.heading))
  const columns = [...own, ...ofOthers.sort((a, b) => ofGust(b) - ofGust(a))]
  // A bare run of digits is a date only under a name that says so, or where no name does and the digits change.
  // It is none where it is Unix time by chance.
  const unnamed = !all.some(({ heading }) => isTimeName(heading))
  const trusted = ({ heading, values }: Column): boolean =>
    !/^\d+$/.test(values[0] ?? '') ||
    ((stated || heading === '' || isTimeName(heading) || (unnamed && new Set(values).size > 1)) &&
      values.filter((cell) => hasDate(splitStamp(cell))).length >= 0.9 * (values.length - 1))
  const holding = (test: (stamp: Stamp) => boolean): Column[] =>
    columns.filter((column) => mostly(column, (cell) => test(splitStamp(cell))) && trusted(column))

  const dated = holding(hasDate)
  const [time] = holding((stamp) => stamp.date === '' && stamp.timeMs !== undefined)
  const half = columns.find((column) => mostly(column, (cell) => /^[ap]m$/i.test(cell)))
  const undated = own.filter((column) => !dated.includes(column))
  const named = partsByName(all)
  const parts = stated && !dateInParts(named) ? partsInOrder(undated, dated.length > 0) : named
  const inParts = clockInParts(parts, undated)
  const ofDay: Piece | undefined = time && { columns: [time], textOf: (cells) => cellOf(cells, time) }
  const ownClock = time && own.includes(time) ? ofDay : inParts
  const clock = ownClock ?? ofDay
  // A spreadsheet may write a date as its midnight, with the time of day beside it.
  const full = holding((stamp) => hasDate(stamp) && stamp.timeMs !== undefined).filter(
    ({ values }) => !ownClock || values.some((cell) => splitStamp(cell).timeMs),
  )
  // It also leaves the time off at midnight, which is read as it is meant.
  const sources = full.map((column) => sourceOf([column], true, (cells) => cellOf(cells, column)))
  const day = dated.find((column) => !full.includes(column))
  const date: Piece | undefined = day
    ? { columns: [day], textOf: (cells) => cellOf(cells, day).replace(/[T ]0?0:00\S*$/, '') }
    : dateInParts(parts)
  if (date && clock) {
    const zone = columns.find((column) =>
      mostly(column, (cell) => /^[A-Z]{3}/.test(cell) && parseOffsetMin(cell) !== undefined),
    )
    const after = [half, zone].filter((column) => column !== undefined)
    const split = sourceOf([...date.columns, ...clock.columns, ...(zone ? [zone] : [])], true, (cells) => {
      const written = clock.textOf(cells)
      const words = [date.textOf(cells), written, ...after.map((column) => cellOf(cells, column))]
      return written.includes(':') ? words.join(' ') : ''
    })
    const isAbsolute = split.isAbsolute || zone !== undefined
    sources.splice(full.some((column) => own.includes(column)) ? sources.length : 0, 0, {
      ...split,
      isAbsolute,
    })
  }
  const dateAlone = date && sourceOf(date.columns, false, date.textOf)
  return sources.find(({ isAbsolute }) => isAbsolute) ?? sources[0] ?? dateAlone
}
