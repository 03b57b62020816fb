import { SLOW_MS } from '../core/gust.ts'
import type { Log, LogReading, Row } from '../core/log.ts'
import { asos } from './formats/asos.ts'
import { capture } from './formats/capture.ts'
import { isd } from './formats/isd.ts'
import { metar } from './formats/metar.ts'
import { table } from './formats/table.ts'
import { spreadOverStamps, withGusts } from './gusts.ts'
import { fillRunningMeans, withMeans } from './means.ts'
import { refuseIfEmpty, refuseIfImplausible, remarks } from './remarks.ts'
import { sortByTime } from './sort.ts'
import { Survey } from './survey.ts'
import { openText } from './text.ts'
import {
  OptionError,
  OTHER_QUANTITY,
  type Layout,
  type LogFormat,
  type LogOptions,
  type LogText,
} from './types.ts'

export { parseLogOptions } from './options.ts'
export { previewLog } from './preview.ts'
export { OptionError } from './types.ts'
export type { LogOptions } from './types.ts'

/** Tried in turn. What none of them knows is read as a table. */
const FORMATS: LogFormat[] = [capture, asos, isd, metar]
const FIRST_ROWS = 30_000
/** Where V8 finds most new rows still in use, it takes them all for long-lived, and memory grows by half. */
const BATCH_LINES = 250

interface Source {
  text: LogText
  layout: Layout
  options: LogOptions
}

async function openSource(path: string, options: LogOptions): Promise<Source> {
  const text = await openText(path)
  for (const format of FORMATS) {
    const layout = await format(text, options)
    if (!layout) continue
    const needless = (['holds', 'scale', 'time'] as const).find((option) => options[option] !== undefined)
    if (needless)
      throw new OptionError(needless, `This is ${layout.format}, not a table. Leave out --${needless}.`)
    return { text, layout, options }
  }
  return { text, layout: await table(text, options), options }
}

/** One pass over the file. A survey, if given, is told of every line. */
async function* readRows({ text, layout, options }: Source, survey?: Survey): AsyncGenerator<Row[]> {
  const parse = layout.newParser(survey)
  let lineNumber = 0
  const rowsOf = (lines: string[]): Row[] => {
    const rows: Row[] = []
    for (const line of lines) {
      const row = parse(line, ++lineNumber)
      if (survey) survey.lines++
      if (row === undefined) {
        if (survey) survey.headings++
      } else if (row === OTHER_QUANTITY) survey?.passOver()
      else if (typeof row === 'string') survey?.skip(row, lineNumber, line)
      else if (options.sensor !== undefined && row.sensorId !== options.sensor) survey?.passOver(row.sensorId)
      else {
        if (!layout.meansApart || row.gustMph !== undefined) survey?.add(row)
        else if (survey) survey.meanRows++
        rows.push(row)
      }
    }
    return rows
  }
  for await (const lines of (layout.pieces ?? text.lines)())
    for (let at = 0; at < lines.length; at += BATCH_LINES) yield rowsOf(lines.slice(at, at + BATCH_LINES))
}

async function surveyOf(source: Source, enoughRows = Infinity): Promise<Survey> {
  const survey = new Survey()
  for await (const rows of readRows(source, survey)) if (rows.length > 0 && survey.rows >= enoughRows) break
  if (source.layout.learn?.()) return surveyOf(source, enoughRows)
  if (survey.rows < enoughRows) refuseIfImplausible(source.layout, survey, source.options)
  refuseIfEmpty(source.layout, survey, source.options)
  return survey
}

function logOf(source: Source, survey: Survey, watcher?: Survey): Log {
  const { layout } = source
  const steps = survey.steps()
  const sensors = steps.map(({ id, intervalMs = null }) => ({ id, intervalMs }))
  const intervalMs = Math.max(...sensors.map((sensor) => sensor.intervalMs ?? 0)) || null
  const slowBasis = survey.rowsWithGust > 0 ? 'peak' : layout.slowSpeed
  // However often a long mean is written down, it is no gust.
  const spanMs = Math.max(intervalMs ?? 0, survey.rowsWithGust > 0 ? 0 : (layout.speedOverMs ?? 0)) || null
  const basis = spanMs !== null && spanMs <= SLOW_MS ? 'gust' : slowBasis
  const sharedStampMs = steps.find((step) => step.intervalMs !== step.stampMs)?.stampMs
  const { newestFirst } = survey.order()

  const batches = (): AsyncGenerator<LogReading[]> => {
    let rows = readRows(source, watcher)
    if (newestFirst || layout.meansApart) rows = sortByTime(rows, newestFirst)
    if (layout.meansApart) rows = withMeans(rows)
    if (sharedStampMs && !layout.finalGust) rows = spreadOverStamps(rows, sharedStampMs)
    // Gusts come before the last sort, which would mix the speeds of an hour that the clock went through twice.
    const readings = withGusts(rows, layout.finalGust ?? layout.gustsStand ?? false)
    const inOrder = newestFirst || layout.meansApart || !survey.unordered
    const sorted = inOrder ? readings : (sortByTime(readings, false) as AsyncGenerator<LogReading[]>)
    return layout.speedOverMs ? fillRunningMeans(sorted, layout.speedOverMs) : sorted
  }

  const { format, columns, unusedColumns, unit, speedOverMs, zone, timeZone, hasClock } = layout
  const { firstMs, lastMs } = survey
  const written = { format, columns, unusedColumns, unit, speedOverMs, zone, timeZone, hasClock }
  const { notes, warnings } = remarks(layout, survey, basis, spanMs)
  return {
    description: { ...written, intervalMs, basis, sensors, firstMs, lastMs },
    readings: survey.rows,
    skipped: [...survey.skipped.values()].map(({ reason, rows, firstLine }) => ({ reason, rows, firstLine })),
    lines: survey.counts(),
    notes,
    warnings: [...source.text.warnings, ...warnings],
    batches,
  }
}

/**
 * Works out how to read a wind log, and checks all of it. Memory does not grow with the file.
 * Throws OptionError where an option would settle the matter, and otherwise InputError.
 */
export async function openLog(path: string, options: LogOptions = {}): Promise<Log> {
  const source = await openSource(path, options)
  return logOf(source, await surveyOf(source))
}

/**
 * For work that shows nothing until it is done, which saves a long log its first pass. `work` reads the batches once,
 * of a log that is described by its first rows alone. Should the rest prove unlike them, it is run again.
 */
export async function workThrough<T>(
  path: string,
  options: LogOptions,
  work: (log: Log) => Promise<T>,
): Promise<{ log: Log; result: T }> {
  const source = await openSource(path, options)
  const start = await surveyOf(source, FIRST_ROWS)
  let whole = start
  if (start.rows >= FIRST_ROWS && start.unordered) whole = await surveyOf(source)
  else if (start.rows >= FIRST_ROWS) {
    whole = new Survey()
    const result = await work(logOf(source, start, whole))
    if (source.layout.learn?.()) whole = await surveyOf(source)
    else {
      refuseIfImplausible(source.layout, whole, options)
      if (whole.isLike(start)) return { log: logOf(source, whole), result }
    }
  }
  const log = logOf(source, whole)
  return { log, result: await work(log) }
}
