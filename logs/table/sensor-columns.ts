// Which columns tell a table's sensors apart. Read as one, a windy sensor and a sheltered one would be averaged together.
import { groupBy } from '../../core/group-by.ts'
import { columnCalled, isLikeWind, type Column } from './columns.ts'
import { wordsOf } from './names.ts'
import { SENSOR } from './words.ts'

/** Names that may as well head a row number or a speed. */
const MAYBE_SENSOR =
  /^(id|(location|site|spot|place|mast|tower|structure|node|logger|channel|source|topic|serial)( id| name| number| no)?)$/
/** How many standard deviations from chance a column's changes must be. */
const BEYOND_CHANCE = 3
const FEWEST_ROWS = 8

/** One of the first rows that give a wind. */
export interface Sample {
  cells: string[]
  atMs: number
  mph: number
}

type Labelled = Sample & { label: string }

const hasLetter = (text: string): boolean => /\p{L}/u.test(text)

function changesIn(values: string[]): number {
  return values.filter((value, i) => i > 0 && value !== values[i - 1]).length
}

function isNamedAndTakesTurns({ name, values }: Column): boolean {
  const names = new Set(values).size
  const changes = changesIn(values)
  // Any other id may be a code for the weather, which changes only now and then.
  const mayBe =
    MAYBE_SENSOR.test(wordsOf(name)) || (/ id$/.test(wordsOf(name)) && changes > 0.8 * values.length)
  return mayBe && names > 1 && changes >= 2 * names
}

/** The weather stays as it was more often than chance would have it, and sensors that take turns less often. */
function takesTurns(rows: Labelled[], series: Labelled[][]): boolean {
  const changes = changesIn(rows.map(({ label }) => label))
  const steps = rows.length - 1
  const share = 1 - series.reduce((sum, own) => sum + (own.length / rows.length) ** 2, 0)
  const spread = Math.sqrt(steps) * Math.min(share, Math.sqrt(share * (1 - share)))
  return (changes === steps && rows.length >= FEWEST_ROWS) || changes > steps * share + BEYOND_CHANCE * spread
}

/** Rows share their times, but hardly ever with one of the same label. */
function sharesTimes(rows: Labelled[]): boolean {
  const times = new Set(rows.map(({ atMs }) => atMs)).size
  const turns = new Set(rows.map(({ atMs, label }) => `${atMs} ${label}`)).size
  return turns - times >= Math.max(2, 0.1 * times, 0.9 * (rows.length - times))
}

/** How far the wind moves from one row to the next of the same series. */
function usualStepMph(series: Sample[][]): number {
  const steps = series.flatMap((own) =>
    own.slice(1).map(({ mph }, i) => Math.abs(mph - (own[i]?.mph ?? mph))),
  )
  return steps.reduce((sum, step) => sum + step, 0) / steps.length
}

/** Goes by the rows alone, whatever the heading. */
function partsTheWind({ index }: Column, samples: Sample[]): boolean {
  const rows = samples.map((sample) => ({ ...sample, label: sample.cells[index]?.trim() ?? '' }))
  const series = [...groupBy(rows, ({ label }) => label).values()]
  if (series.length < 2 || series.length > rows.length / 2) return false
  // One sensor's wind is most like that of the row before. So a number that counts the samples of a second is no sensor.
  const isApart = usualStepMph(series) < 0.8 * usualStepMph([rows])
  const isText = series.every(([first]) => hasLetter(first?.label ?? ''))
  return sharesTimes(rows) ? isText || isApart : isApart && takesTurns(rows, series)
}

/** Those that together name a row's sensor, such as its station and its height. `ofTime` give the row's time. */
export function sensorColumns(columns: Column[], ofTime: Column[], samples: Sample[]): Column[] {
  const named = columnCalled(columns, SENSOR) ?? columns.find(isNamedAndTakesTurns)
  const [first = []] = groupBy(samples, ({ cells }) => cells[named?.index ?? -1]).values()
  const byRows = columns.filter(
    (column) =>
      !ofTime.includes(column) && !column.role && !isLikeWind(column) && partsTheWind(column, first),
  )
  // A name says more than the latitude beside it.
  const other = byRows.find(({ values }) => values.every(hasLetter)) ?? byRows[0]
  return [named, other].filter((column) => column !== undefined)
}
