// Any table of times and wind speeds, whoever wrote it.
import type { Skip } from '../../../core/log.ts'
import { InputError } from '../../../core/errors.ts'
import { isPossibleMph, parseSpeedUnit, type SpeedUnit } from '../../../core/units.ts'
import { isMissing, parseDirection, parseNumber, parseWind } from '../table/cells.ts'
import { dialectOf } from '../table/dialects.ts'
import { findTable } from '../table/header.ts'
import { isTimeName, roleOf, unitIn, wordsOf } from '../table/names.ts'
import { chooseTime } from '../table/time-columns.ts'
import { chooseWind, listColumns, type Column } from '../table/wind-columns.ts'
import { ONLY_SENSOR, type Layout, type LineParser, type LogOptions, type LogText } from '../types.ts'
import { settleUnit } from '../unit.ts'

const SENSOR = /^(sensor|stations?|device|anemometer)( id| name)?$/
/** Names that may as well head a row number or a speed. */
const MAYBE_SENSOR =
  /^(id|(location|site|mast|tower|structure|node|logger|channel|source|topic|serial)( id| name| number| no)?)$/
const UNIT = /^(wind )?(speed |gust )?units?$/
const NOT_A_ROW = /^\s*(#|```|<br>|[\s,;|"=-]*$)/

/** Read as one, a windy sensor and a sheltered one whose rows alternate would be averaged together. */
function takesTurns({ name, values }: Column): boolean {
  const names = new Set(values).size
  const changes = values.filter((value, i) => i > 0 && value !== values[i - 1]).length
  return MAYBE_SENSOR.test(wordsOf(name)) && names > 1 && changes >= 2 * names
}

export async function table(text: LogText, options: LogOptions): Promise<Layout> {
  const found = findTable(text.head)
  const { split, spaced, above, samples } = found
  const dialect = dialectOf(above.join('\n'))
  const columns = listColumns(found, dialect)
  const called = (pattern: RegExp): Column | undefined =>
    columns.find(({ name }) => pattern.test(wordsOf(name)))
  const { main, isGust, mean, direction, notes } = chooseWind(columns, options)
  const sensor = called(SENSOR) ?? columns.find((column) => column !== main && takesTurns(column))
  const factor = dialect.finalGust ? called(/^gust factor$/) : undefined
  const rowUnit = parseSpeedUnit(called(UNIT)?.values[0] ?? '')
  const unitColumn = rowUnit && !main.unit ? called(UNIT) : undefined
  const unit = settleUnit(main.unit ?? rowUnit, options, `Column "${main.name}"`)
  const others = columns.filter((column) => column !== main && column !== mean)
  const time = await chooseTime(others, { text, table: found, dialect, options })

  const width = spaced ? (samples[0]?.length ?? 0) : columns.length
  // An extra or a lacking cell shifts the rest, and a neighbour's value would be read as the wind.
  const isShifted = (cells: string[]): boolean =>
    spaced ? cells.length !== width : cells.length > width && !cells.slice(width).every(isMissing)
  const windIn = (cells: string[], column: Column, own: SpeedUnit): number | Skip => {
    const inForce = unitColumn ? parseSpeedUnit(cells[unitColumn.index] ?? '') : own
    return inForce ? parseWind(cells[column.index] ?? '', inForce) : 'unreadable wind value'
  }

  // Exports joined end to end repeat their header. Under another, the same column may hold anything.
  const repeatsHeader = (line: string, lineNumber: number): boolean => {
    if (above.includes(line.replace('\ufeff', ''))) return true
    const cells = split(line).map((cell) => cell.trim())
    const own = cells[main.index] ?? ''
    const isHeader = /^\D/.test(own) && cells.length > 1 && !cells.some((cell) => /^\d/.test(cell))
    const otherUnit = (unitIn(own) ?? unit) !== unit
    const otherName = cells.some(isTimeName) && cells.some(roleOf) && !main.heading.includes(own)
    if (!isHeader || !(otherUnit || otherName) || (line.startsWith('#') && cells.length !== width))
      return false
    throw new InputError(
      `Line ${lineNumber} starts a table with other headings or units. Save each table as a file of its own.`,
    )
  }

  const newParser = (): LineParser => {
    const timeOf = time.newReader()
    let lastMph = 0
    return (line, lineNumber) => {
      if (lineNumber <= above.length) return undefined
      if (NOT_A_ROW.test(line)) return void repeatsHeader(line, lineNumber)
      const cells = split(line)
      let wind = windIn(cells, main, unit)
      if (typeof wind === 'string' && repeatsHeader(line, lineNumber)) return undefined
      const atMs = timeOf(cells)
      if (cells.length !== width && isShifted(cells)) return 'wrong number of cells'
      if (!(Math.abs(atMs) < 1e13)) return 'unreadable time'

      const beside = mean && windIn(cells, mean, mean.unit ?? unit)
      const meanMph = typeof beside === 'number' ? beside : undefined
      const meanStandsIn = wind === 'no wind value' && meanMph !== undefined && !dialect.finalGust
      if (typeof wind === 'string' && !meanStandsIn) return wind
      if (factor && typeof wind === 'number') {
        wind *= parseNumber(cells[factor.index]?.trim() || '1')
        if (!isPossibleMph(wind)) return 'impossible wind value'
      }
      const mainMph = typeof wind === 'number' ? wind : undefined
      // A row that stops at its wind may have lost digits. That can only lower it, so a rise is still believed.
      const stopsAtWind = cells.length === main.index + 1 && cells.length < (samples[0]?.length ?? 0)
      if (stopsAtWind && (mainMph ?? 0) < lastMph / 2) return 'wrong number of cells'
      lastMph = mainMph ?? lastMph
      return {
        atMs,
        sensorId: (sensor && cells[sensor.index]?.trim()) || ONLY_SENSOR,
        gustMph: isGust ? mainMph : undefined,
        speedMph: isGust ? meanMph : mainMph,
        directionDeg: direction && parseDirection(cells[direction.index] ?? ''),
      }
    }
  }

  return {
    format: dialect.name,
    columns: {
      time: time.name,
      gust: isGust ? main.name : undefined,
      speed: isGust ? mean?.name : main.name,
      direction: direction?.name,
    },
    unit,
    ...time.clock,
    slowSpeed: dialect.spot || /\bSmp$/.test(main.heading) ? 'spot' : 'mean',
    finalGust: dialect.finalGust,
    notes: [...notes, ...(time.note ? [time.note] : [])],
    warnings: [
      ...(time.warning ? [time.warning] : []),
      ...(found.rowsAbove > 0 ? [`${found.rowsAbove} rows above the headings were not read.`] : []),
    ],
    newParser,
  }
}
