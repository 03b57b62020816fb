import { durationText } from '../../core/display.ts'
import { InputError } from '../../core/errors.ts'
import { GUST_MS } from '../../core/gust.ts'
import type { Basis } from '../../core/messages.ts'
import { likelyUnderRead } from '../../core/monitor/quality.ts'
import { asos } from './formats/asos.ts'
import { capture } from './formats/capture.ts'
import { metar } from './formats/metar.ts'
import { table } from './formats/table.ts'
import { spreadOverStamps, withGusts } from './gusts.ts'
import { sortByTime } from './sort.ts'
import { Survey } from './survey.ts'
import { openText } from './text.ts'
import { OptionError } from './types.ts'
import type { Layout, Log, LogFormat, LogOptions, LogReading, LogText, Row } from './types.ts'

export { parseLogOptions } from './options.ts'
export { OptionError } from './types.ts'
export type { Log, LogDescription, LogOptions, LogReading, SkippedRows } from './types.ts'

/** Tried in turn. What none of them knows is read as a table. */
const FORMATS: LogFormat[] = [capture, asos, metar]
/** Jitter must not brand a 3-second log slow. */
const FAST_MS = 1.2 * GUST_MS

async function layoutOf(text: LogText, options: LogOptions): Promise<Layout> {
  for (const format of FORMATS) {
    const layout = await format(text, options)
    if (layout) return layout
  }
  return table(text, options)
}

async function* readRows(text: LogText, layout: Layout, { sensor }: LogOptions): AsyncGenerator<Row[]> {
  const parse = layout.newParser()
  let lineNumber = 0
  for await (const lines of (layout.pieces ?? text.lines)()) {
    const rows: Row[] = []
    for (const line of lines) {
      const row = parse(line, ++lineNumber)
      if (typeof row === 'object' && (sensor === undefined || row.sensorId === sensor)) rows.push(row)
    }
    yield rows
  }
}

async function surveyRows(text: LogText, layout: Layout, { sensor }: LogOptions): Promise<Survey> {
  const survey = new Survey()
  const parse = layout.newParser()
  const others = new Set<string>()
  let lineNumber = 0
  for await (const lines of (layout.pieces ?? text.lines)()) {
    for (const line of lines) {
      const row = parse(line, ++lineNumber)
      if (typeof row === 'string') survey.skip(row, lineNumber, line)
      else if (row && (sensor === undefined || row.sensorId === sensor)) survey.add(row)
      else if (row && others.size < 20) others.add(row.sensorId)
    }
  }
  if (survey.rows > 0) return survey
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

function remarks(
  layout: Layout,
  survey: Survey,
  basis: Basis,
  intervalMs: number | null,
): Pick<Log, 'notes' | 'warnings'> {
  const { newestFirst, turns } = survey.order()
  const skipped = [...survey.skipped.values()].reduce((sum, { rows }) => sum + rows, 0)
  const gustless = survey.rows - survey.rowsWithGust
  const holds = basis === 'spot' ? 'spot samples' : 'means'
  const shortfall = intervalMs
    ? ` With one every ${durationText(intervalMs)}, real 3-second gusts were likely higher: it reads about ${Math.round(100 * likelyUnderRead(intervalMs))}% low in steady wind, and more in a storm.`
    : ''
  const notes = [
    newestFirst && 'The log runs newest first, and is replayed oldest first.',
    survey.sensors.size > 1 &&
      `The worst of ${survey.sensors.size} sensors governs (${[...survey.sensors.keys()].join(', ')}). --sensor picks one.`,
  ]
  const warnings = [
    (basis === 'mean' || basis === 'spot') && `The log holds only ${holds}, not gusts.${shortfall}`,
    survey.rowsWithGust > 0 &&
      gustless > 0 &&
      `${gustless} of ${survey.rows} rows have no gust, so their mean speed counts, which reads low.`,
    turns > 0 &&
      !layout.finalGust &&
      `The time runs the wrong way at ${turns} of the rows, so they were put in order. If the clocks changed for daylight saving, give --zone.`,
    skipped > survey.rows / 10 &&
      `${skipped} of ${skipped + survey.rows} rows were skipped, so the wind may have been higher than is shown.`,
  ]
  const said = (sentences: (string | false)[]): string[] => sentences.filter((each) => each !== false)
  return { notes: said([...layout.notes, ...notes]), warnings: said([...layout.warnings, ...warnings]) }
}

/**
 * Works out how to read a wind log, and checks all of it. Memory does not grow with the file.
 * Throws OptionError where an option would settle the matter, and otherwise InputError.
 */
export async function openLog(path: string, options: LogOptions = {}): Promise<Log> {
  const text = await openText(path)
  const layout = await layoutOf(text, options)
  const survey = await surveyRows(text, layout, options)

  const steps = [...survey.sensors].map(([id, timing]) => ({ id, ...timing.steps() }))
  const sensors = steps.map(({ id, intervalMs = null }) => ({ id, intervalMs }))
  const intervalMs = Math.max(...sensors.map((sensor) => sensor.intervalMs ?? 0)) || null
  const slowBasis = survey.rowsWithGust > 0 ? 'peak' : layout.slowSpeed
  const basis = intervalMs !== null && intervalMs <= FAST_MS ? 'gust' : slowBasis
  const sharedStampMs = steps.find((step) => step.intervalMs !== step.stampMs)?.stampMs
  const { newestFirst } = survey.order()

  const batches = (): AsyncGenerator<LogReading[]> => {
    let rows = readRows(text, layout, options)
    if (newestFirst) rows = sortByTime(rows, true)
    if (sharedStampMs && !layout.finalGust) rows = spreadOverStamps(rows, sharedStampMs)
    // Gusts come before the last sort, which would mix the speeds of an hour that the clock went through twice.
    const readings = withGusts(rows, layout.finalGust ?? false)
    const inOrder = newestFirst || !survey.unordered
    return inOrder ? readings : (sortByTime(readings, false) as AsyncGenerator<LogReading[]>)
  }

  const { format, columns, unit, zone, timeZone, hasClock } = layout
  const { firstMs, lastMs } = survey
  return {
    description: {
      format,
      columns,
      unit,
      zone,
      timeZone,
      hasClock,
      intervalMs,
      basis,
      sensors,
      firstMs,
      lastMs,
    },
    readings: survey.rows,
    skipped: [...survey.skipped.values()].map(({ reason, rows, firstLine }) => ({ reason, rows, firstLine })),
    ...remarks(layout, survey, basis, intervalMs),
    batches,
  }
}
