// What a person should be told of a log, once its rows have been seen.
import { durationText } from '../core/display.ts'
import { InputError } from '../core/errors.ts'
import type { Log, SkippedRows } from '../core/log.ts'
import type { Basis } from '../core/messages.ts'
import { likelyUnderRead } from '../core/monitor/warnings.ts'
import type { Survey } from './survey.ts'
import { OptionError, type Layout, type LogOptions } from './types.ts'

export function refuseIfEmpty(layout: Layout, survey: Survey, { sensor }: LogOptions): void {
  if (survey.rows > 0) return
  const others = survey.otherSensors
  if (others.size > 0)
    throw new OptionError(
      'sensor',
      `The log has no sensor "${sensor}". Give --sensor one of: ${[...others].join(', ')}.`,
    )
  const [worst] = [...survey.skipped.values()].sort((a, b) => b.rows - a.rows)
  const column = layout.columns.gust ?? layout.columns.speed
  const why = worst
    ? ` Line ${worst.firstLine} is typical (${worst.reason}): ${JSON.stringify(worst.text)}`
    : ''
  throw new InputError(`No row gives a reading of "${column}".${why}`)
}

/** So few odd rows are a fault of the logger, not of the reading. */
const FEW_ROWS = 2
const MANY_ROWS = 10

/** A result that cannot be right. Stating the matter in doubt lifts the refusal. */
export function refuseIfImplausible(layout: Layout, survey: Survey, options: LogOptions): void {
  if (!layout.isTable || layout.finalGust) return
  const [read, { skipped }] = [survey.rows, survey.counts()]
  const { time, gust, speed } = layout.columns
  const share = ({ rows, firstLine }: SkippedRows): string =>
    `${rows} of ${read + skipped} rows (the first is line ${firstLine})`
  const impossible = survey.skipped.get('impossible wind value')
  if (impossible && !options.scale && impossible.rows > Math.max(FEW_ROWS, (read + skipped) / 10)) {
    throw new OptionError(
      'scale',
      `In ${layout.unit}, "${gust ?? speed}" is an impossible wind in ${share(impossible)}, so the unit or column is likely wrong, or it counts tenths. Give --scale 0.1 for tenths, or --scale 1 if those rows are faults.`,
    )
  }
  const timeless = survey.skipped.get('unreadable time')
  if (timeless && !options.time && timeless.rows > Math.max(MANY_ROWS, (read + skipped) / 4)) {
    throw new OptionError(
      'time',
      `"${time}" gives no time in ${share(timeless)}, so the dates likely change their form or order. Check any --date-order, or name the time's columns with --time to skip those rows.`,
    )
  }
  if (read > MANY_ROWS * survey.sensors.size && survey.firstMs === survey.lastMs) {
    throw new OptionError(
      'time',
      `By "${time}", all ${read} rows are at one instant, so it is likely not the time of each row. Name the time's columns with --time.`,
    )
  }
}

function higherWarnings(survey: Survey): string[] {
  const higher = survey
    .higherColumns()
    .map(({ name, peakMph, peakLine }) => `"${name}" (up to ${peakMph.toFixed(1)} mph, line ${peakLine})`)
  if (higher.length === 0) return []
  return [`Not used, but at times higher than the wind that was: ${higher.join(', ')}. --column picks one.`]
}

export function remarks(
  layout: Layout,
  survey: Survey,
  basis: Basis,
  /** The time that each reading stands for. */
  spanMs: number | null,
): Pick<Log, 'notes' | 'warnings'> {
  const { newestFirst, turns } = survey.order()
  const { skipped } = survey.counts()
  const gustless = survey.rows - survey.rowsWithGust
  const holds = basis === 'spot' ? 'spot samples' : 'means'
  const shortfall = spanMs
    ? ` With ${spanMs === layout.speedOverMs ? 'each over' : 'one every'} ${durationText(spanMs)}, real 3-second gusts were likely higher: it reads about ${Math.round(100 * likelyUnderRead(spanMs))}% low in steady wind, and more in a storm.`
    : ''
  const notes = [
    newestFirst && 'The log runs newest first, and is replayed oldest first.',
    survey.sensors.size > 1 &&
      `The worst of ${survey.sensors.size} sensors governs (${[...survey.sensors.keys()].join(', ')}). --sensor picks one.`,
  ]
  const lost = survey.higherSkipped()
  const warnings = [
    lost !== undefined &&
      `Line ${lost.line} was skipped, yet may hold a wind of ${lost.mph.toFixed(1)} mph, which is more than any that was read.`,
    (basis === 'mean' || basis === 'spot') && `The log holds only ${holds}, not gusts.${shortfall}`,
    survey.rowsWithGust > 0 &&
      gustless > 0 &&
      `${gustless} of ${survey.rows} rows have no gust, so their mean speed counts, which reads low.`,
    turns > 0 &&
      !layout.finalGust &&
      `The time runs the wrong way at ${turns} of the rows, so they were put in order. If the clocks changed for daylight saving, give --zone. If it holds several stations, head their column "station".`,
    survey.isInterleaved() &&
      'The wind leaps to and fro between rows, as if two sensors took turns. Read as one, they are averaged and read low. Name the sensor of each row in a column headed "station".',
    skipped > survey.rows / 10 &&
      `${skipped} of ${skipped + survey.rows} rows were skipped, so the wind may have been higher than is shown.`,
  ]
  const said = (sentences: (string | false)[]): string[] => sentences.filter((each) => each !== false)
  return {
    notes: said([...layout.notes, ...notes]),
    warnings: said([...higherWarnings(survey), ...layout.warnings, ...warnings]),
  }
}
