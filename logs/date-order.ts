import { DAY_MS } from '../core/time.ts'
import { parseDate, splitStamp } from './stamp.ts'
import { OptionError, type DateOrder, type LogOptions, type LogText } from './types.ts'

const IN_WORDS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }
const OPEN_TO_DOUBT = /^\D*\d\d?[/. -]+\d\d?[/. -]+\d{2,4}\D*$/
/** So many dates that can be read only one way are no garbled line. */
const PROOF = 20

/**
 * Tells 01/02 from 02/01 by a day past the 12th, or else by rows that run on through midnight.
 * The note is absent where the dates leave no doubt.
 */
export async function settleDateOrder(
  text: LogText,
  stampOf: (line: string) => string,
  { dateOrder }: LogOptions,
): Promise<{ order: DateOrder; note?: string }> {
  const settled = (order: DateOrder): { order: DateOrder; note: string } => ({
    order,
    note: `Dates are read ${IN_WORDS[order]}.`,
  })
  if (dateOrder) return settled(dateOrder)
  const dateOf = (line: string): string => splitStamp(stampOf(line)).date
  if (!text.head.some((line) => OPEN_TO_DOUBT.test(dateOf(line)))) return { order: 'mdy' }

  // Each is positive for day first and negative for month first.
  let possible = 0
  let continuous = 0
  let doubtful: string | undefined
  let last = { date: '', dmy: NaN, mdy: NaN }
  for await (const lines of text.lines()) {
    for (const date of lines.map(dateOf).filter((each) => OPEN_TO_DOUBT.test(each))) {
      const { dmy, mdy } =
        date === last.date ? last : { dmy: parseDate(date, 'dmy'), mdy: parseDate(date, 'mdy') }
      possible += Number(Number.isNaN(mdy)) - Number(Number.isNaN(dmy))
      continuous += Number(Math.abs(dmy - last.dmy) === DAY_MS) - Number(Math.abs(mdy - last.mdy) === DAY_MS)
      if (Math.abs(dmy - mdy) > 0) doubtful ??= date
      last = { date, dmy, mdy }
    }
    if (Math.abs(possible) >= PROOF) break
  }
  const evidence = possible || continuous
  if (evidence) return settled(evidence > 0 ? 'dmy' : 'mdy')
  // No country puts the month first between dots.
  if (doubtful === undefined || /\d\.\d+\./.test(doubtful)) return settled('dmy')
  throw new OptionError(
    'date-order',
    `The date ${doubtful} could be day-first or month-first. Say which with --date-order dmy or --date-order mdy.`,
  )
}
