// Any table of times and wind speeds, whoever wrote it.
import { InputError } from '../../core/errors.ts'
import { isPossibleMph, parseSpeedUnit } from '../../core/units.ts'
import { startsWithDigit } from '../decimal.ts'
import { isMissing, mostIn, parseDirection, parseNumber } from '../table/cells.ts'
import { columnCalled, listColumns, quoted, type Column } from '../table/columns.ts'
import { dialectOf } from '../table/dialects.ts'
import { findTable } from '../table/header.ts'
import { declaredUnit } from '../table/legend.ts'
import { findLongTable } from '../table/long-table.ts'
import { isOtherFigure, isTimeName, periodMsIn, roleOf, unitIn, wordsOf } from '../table/names.ts'
import { joinQuotedBreaks } from '../table/quoted-breaks.ts'
import { windReader, withAverage } from '../table/row-wind.ts'
import { SensorColumns } from '../table/sensor-columns.ts'
import { chooseTime } from '../table/time-columns.ts'
import { unnamedGusts } from '../table/unnamed-gusts.ts'
import { chooseWind, ownAverage } from '../table/wind-columns.ts'
import { OTHER_QUANTITY, type Layout, type LogOptions, type LogText } from '../types.ts'
import { settleScale, settleUnit } from '../unit.ts'

const UNIT = /^(wind )?(speed |gust )?units?( of measurement)?$/
const RUNNING = /\b(rolling|running|moving|gleitend\w*|glissante?)\b/
const NOT_A_ROW = /^\s*(#|```|<br>|end data\W*$|[\s,;|"=-]*$)/

export async function table(file: LogText, options: LogOptions): Promise<Layout> {
  const text = await joinQuotedBreaks(file)
  const found = findTable(text.head)
  const { split, spaced, above, samples } = found
  const dialect = dialectOf(above.join('\n'))
  const columns = listColumns(found, dialect)
  const called = (pattern: RegExp): Column | undefined => columnCalled(columns, pattern)
  const long = await findLongTable(text, found, columns, called(UNIT))
  // To name the column of values is not yet to say which quantity is the wind.
  const namesValues = long && [long.value.name, `${long.value.index + 1}`].includes(options.column ?? '')
  const only = long?.quantities.length === 1 ? long.quantities[0]?.name : undefined
  const windOptions = { ...options, column: namesValues ? only : options.column }
  const chosen = chooseWind(long?.quantities ?? columns, windOptions)
  const { main, across, isGust, peers, mean, direction, notes } = chosen
  const others = columns.filter((column) => ![main, across, mean, long?.key, long?.value].includes(column))
  const [factor, heightScale] = dialect.finalGust ? [called(/^gust factor$/), called(/^height scale$/)] : []
  const rowUnit = long ? main.unit : parseSpeedUnit(called(UNIT)?.values[0] ?? '')
  const unitColumn = rowUnit && (long || !main.unit) ? called(UNIT) : undefined
  const unit = settleUnit(main.unit ?? rowUnit ?? declaredUnit(above), options, `Column "${main.name}"`)
  const scale = settleScale(main.scale, options, `Column "${main.name}"`)
  const time = await chooseTime(others, { text, table: found, dialect, options })
  const sensors = new SensorColumns(others, dialect.finalGust ? others : (time.columns ?? []))
  const average = long ? undefined : ownAverage(chosen, samples.map(time.newReader()))
  const speedHeading = (isGust ? (average ?? mean) : main)?.heading ?? ''
  const speedOverMs = periodMsIn(speedHeading)
  const unnamed = isGust || long ? [] : unnamedGusts(main, others, samples)
  const unused = [...chosen.unused, ...unnamed]
  // A running peak is often above the row's wind, so it and its like are set only against the peak of the log.
  const rowByRow = new Set(long ? [] : unused.filter(({ role, heading }) => role ?? !isOtherFigure(heading)))

  const width = spaced ? (samples[0]?.length ?? 0) : columns.length
  // An extra or a lacking cell shifts the rest, and a neighbour's value would be read as the wind.
  const isShifted = (cells: string[]): boolean =>
    spaced ? cells.length !== width : cells.length > width && !cells.slice(width).every(isMissing)
  const isRowOf = (cells: string[], { quantity }: Column): boolean =>
    !long || cells[long.key.index]?.trim() === quantity
  const { windIn, highestIn } = windReader(chosen, { average, unit, unitColumn, scale: options.scale })

  // Exports joined end to end repeat their header. Under another, the same column may hold anything.
  const repeatsHeader = (line: string, lineNumber: number): boolean => {
    if (above.includes(line.replace('\ufeff', ''))) return true
    const cells = split(line).map((cell) => cell.trim())
    const own = cells[main.index] ?? ''
    const isHeader = /^\D/.test(own) && cells.length > 1 && !cells.some((cell) => /^\d/.test(cell))
    const otherUnit = (unitIn(own) ?? unit) !== unit
    const otherName =
      cells.some(isTimeName) && cells.some(roleOf) && !(long?.value ?? main).heading.includes(own)
    if (!isHeader || !(otherUnit || otherName) || (line.startsWith('#') && cells.length !== width))
      return false
    throw new InputError(
      `Line ${lineNumber} starts a table with other headings or units. Save each table as a file of its own.`,
    )
  }

  const newParser: Layout['newParser'] = (onlooker) => {
    const timeOf = time.newReader()
    let lastMph = 0
    return (line, lineNumber) => {
      if (lineNumber <= above.length) return undefined
      if (!startsWithDigit(line) && NOT_A_ROW.test(line)) return void repeatsHeader(line, lineNumber)
      const cells = split(line)
      let wind = highestIn(cells)
      if (typeof wind === 'string' && repeatsHeader(line, lineNumber)) return undefined
      const atMs = timeOf(cells)
      const sensorId = sensors.sensorIn(cells)
      const told = sensorId === (options.sensor ?? sensorId) ? onlooker : undefined
      const fault =
        cells.length !== width && isShifted(cells)
          ? 'wrong number of cells'
          : !(Math.abs(atMs) < 1e13) && 'unreadable time'
      if ((fault || wind === 'unreadable wind value') && isRowOf(cells, main))
        told?.onSkipped(
          typeof wind === 'number' ? wind : mostIn(cells[main.index] ?? '', unit, scale),
          lineNumber,
        )
      if (fault) return fault
      if (onlooker && typeof wind === 'number' && isRowOf(cells, main))
        sensors.watch(sensorId, cells, atMs, wind)

      const beside = mean && isRowOf(cells, mean) && windIn(cells, mean)
      const meanMph = typeof beside === 'number' ? beside : undefined
      if (told) {
        const usedMph = typeof wind === 'number' ? Math.max(wind, meanMph ?? 0) : (meanMph ?? 0)
        for (const rival of unused) {
          const mph = isRowOf(cells, rival) && windIn(cells, rival)
          if (typeof mph === 'number')
            told.onUnused(rival.name, mph, rowByRow.has(rival) ? usedMph : undefined, lineNumber)
        }
      }
      if (!isRowOf(cells, main)) {
        if (!mean || meanMph === undefined) return OTHER_QUANTITY
        // It may have no gust to go with.
        told?.onUnused(mean.name, meanMph, undefined, lineNumber)
        return { atMs, sensorId, gustMph: undefined, speedMph: meanMph, directionDeg: undefined }
      }
      const meanStandsIn = wind === 'no wind value' && meanMph !== undefined && !dialect.finalGust
      if (typeof wind === 'string' && !meanStandsIn) return wind
      if (factor && typeof wind === 'number') {
        for (const by of [factor, heightScale]) wind *= parseNumber((by && cells[by.index]?.trim()) || '1')
        if (!isPossibleMph(wind)) return 'impossible wind value'
      }
      const mainMph = typeof wind === 'number' ? wind : undefined
      // A row that stops at its wind may have lost digits. That can only lower it, so a rise is still believed.
      const stopsAtWind = cells.length === main.index + 1 && cells.length < (samples[0]?.length ?? 0)
      if (stopsAtWind && (mainMph ?? 0) < lastMph / 2) return 'wrong number of cells'
      lastMph = mainMph ?? lastMph
      const row = {
        atMs,
        sensorId,
        gustMph: isGust ? mainMph : undefined,
        speedMph: isGust ? meanMph : mainMph,
        directionDeg: direction && parseDirection(cells[direction.index] ?? ''),
      }
      return average ? withAverage(row, windIn(cells, average)) : row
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
    unusedColumns: unused.filter((column) => column !== average).map(({ name }) => name),
    unit,
    speedOverMs,
    isTable: true,
    pieces: text.lines,
    ...time.clock,
    slowSpeed: dialect.spot || /\bSmp$/.test(main.heading) ? 'spot' : 'mean',
    finalGust: dialect.finalGust,
    gustsStand: average !== undefined,
    meansApart: mean?.quantity !== undefined,
    notes: [
      ...notes,
      ...(heightScale ? [`Each gust is multiplied by "${heightScale.name}", for a low sensor.`] : []),
      ...(peers.length > 0 ? [`The highest of ${quoted([main, ...peers])} in each row is its gust.`] : []),
      ...(average ? [`A limit on the mean goes by "${average.name}".`] : []),
      ...(across ? [`The speed is that of ${quoted([main, across])} together.`] : []),
      ...(scale === 1 ? [] : [`"${main.name}" counts in steps of ${scale} ${unit}.`]),
      ...(unnamed.length > 0
        ? [
            `${quoted(unnamed)} may hold gusts, going by the figures. If so, give it to --column with --holds gust.`,
          ]
        : []),
      ...(time.note ? [time.note] : []),
    ],
    warnings: [
      ...(!speedOverMs && RUNNING.test(wordsOf(speedHeading))
        ? [
            `"${speedHeading}" is averaged again for any limit on the mean, which reads late and low. Put its time in its heading, as in "10 min".`,
          ]
        : []),
      ...(time.warning ? [time.warning] : []),
      ...(found.rowsAbove > 0 ? [`${found.rowsAbove} rows above the headings were not read.`] : []),
    ],
    newParser,
    learn: () => sensors.learn(),
  }
}
