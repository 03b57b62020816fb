// An airport's past reports, played beside a log through the code that reads live ones.
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { parse } from 'csv-parse/sync'
import { sniffEncoding } from '../core/encoding.ts'
import { InputError, messageOf } from '../core/errors.ts'
import type { SiteInput } from '../core/monitor/site.ts'
import { SECOND_MS } from '../core/time.ts'
import { fromMph, toMph } from '../core/units.ts'
import { readMetar } from './airport.ts'
import { combine, forecastInput } from './combine.ts'
import { FeedError, type Answer } from './feed.ts'
import { REPORT_CURRENT_MS, REPORT_DELAY_MS } from './observed.ts'
import type { WeatherSettings } from './settings.ts'
import type { LogDescription } from '../core/log.ts'
import type { ForecastView } from '../core/weather/view.ts'

const MAX_BYTES = 200 * 1024 * 1024
const COLUMNS = ['time', 'station', 'report']
const TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?\s?(Z|[+-]\d\d:?\d\d)?$/
const WIND = /\s(?:\d{3}|VRB)(\d{2,3})(?:G(\d{2,3}))?(KT|MPS)\b/

interface Report {
  atMs: number
  station: string
  text: string
}

/** One airport's, in time order. */
interface ReportLog {
  reports: Report[]
  thunder: WeatherSettings['thunder']
}

function rowsOf(path: string): { record: string[]; info: { lines: number } }[] {
  try {
    const file = readFileSync(path)
    const bytes =
      file[0] === 0x1f && file[1] === 0x8b ? gunzipSync(file, { maxOutputLength: MAX_BYTES }) : file
    const text = new TextDecoder(sniffEncoding(bytes.subarray(0, 4096))).decode(bytes).replace(/\r\n?/g, '\n')
    const delimiter = /[,;\t]/.exec(text)?.[0]
    const lenient = { relax_column_count: true, relax_quotes: true, skip_records_with_empty_values: true }
    return parse(text, { delimiter, info: true, ...lenient }) as never
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT'
    throw new InputError(
      `Cannot read ${path}: ${missing ? 'there is no such file' : messageOf(error).slice(0, 100)}.`,
    )
  }
}

/** Reads a table of `time,station,report`, which may be gzipped. A time with no zone is UTC, as a report's own is. */
export function readReportLog(path: string, { airport, thunder }: WeatherSettings = {}): ReportLog {
  const [head, ...rows] = rowsOf(path)
  const columns = COLUMNS.map(
    (name) => head?.record.findIndex((cell) => cell.trim().toLowerCase() === name) ?? -1,
  )
  if (columns.includes(-1))
    throw new InputError(`${path}: expected the headings ${COLUMNS.join()} on the first line.`)
  const all = rows.map(({ record, info }): Report => {
    const [time = '', station = '', text = ''] = columns.map((column) => record[column]?.trim())
    const match = TIME.exec(time)
    const atMs = match ? Date.parse(match[3] ? time : `${time}Z`) : NaN
    if (Number.isNaN(atMs) || !station || !text)
      throw new InputError(
        `${path}, line ${info.lines}: expected a time such as 2009-06-10T23:53Z, a station and its report.`,
      )
    return { atMs, station: station.toUpperCase(), text }
  })
  const stations = [...new Set(all.map(({ station }) => station))]
  if (stations.length === 0) throw new InputError(`${path} has no reports.`)
  const chosen =
    stations.length === 1 ? stations[0] : stations.find((id) => id === String(airport).toUpperCase())
  if (!chosen)
    throw new InputError(
      `${path} has reports from ${stations.length} stations. Keep one, or give --site with its airport under weather.`,
    )
  return { reports: all.filter(({ station }) => station === chosen).sort((a, b) => a.atMs - b.atMs), thunder }
}

/** As the live service would have given it. */
function asServed({ atMs, station, text }: Report): object {
  const [, mean, gust, unit] = WIND.exec(text) ?? []
  const knots = (figure?: string): number | null =>
    figure === undefined ? null : fromMph(toMph(Number(figure), unit === 'KT' ? 'kt' : 'm/s'), 'kt')
  return {
    icaoId: station.slice(0, 8),
    lat: 0,
    lon: 0,
    obsTime: atMs / SECOND_MS,
    rawOb: text,
    wspd: knots(mean),
    wgst: knots(gust),
  }
}

/** Goes forward only. */
export class ReportPlayer {
  /** When the next report arrives, or the last goes out of date. */
  dueMs = -Infinity
  view: ForecastView | null = null
  private next = 0
  private answer: Answer = {}

  constructor(private readonly log: ReportLog) {}

  /** Gives what to tell the monitor. */
  playTo(nowMs: number): SiteInput {
    const { reports, thunder } = this.log
    const arrivesMs = (): number => (reports[this.next]?.atMs ?? Infinity) + REPORT_DELAY_MS
    while (arrivesMs() <= nowMs) this.next++
    try {
      const body = reports.slice(Math.max(0, this.next - 1), this.next).map(asServed)
      this.answer = readMetar(body, nowMs, { latitude: 0, longitude: 0 }, this.answer)
    } catch (error) {
      if (!(error instanceof FeedError)) throw error
    }
    const { airport, report } = this.answer
    const endsMs = [airport, report].map((each) => (each?.atMs ?? Infinity) + REPORT_CURRENT_MS)
    this.dueMs = Math.min(arrivesMs(), ...endsMs.filter((ms) => ms > nowMs))
    const { expected, ...picture } = combine([this.answer], nowMs, { thunder })
    this.view = { ...picture, notes: [], lightning: null, services: [] }
    return forecastInput(expected)
  }
}

/** How many of the reports fall within a log. It throws where none does, since the replay would pass for one with them. */
export function reportsNote({ reports }: ReportLog, { firstMs, lastMs, hasClock }: LogDescription): string {
  if (!hasClock) throw new InputError('--metar needs a log that has dates and times.')
  const within = reports.filter(
    ({ atMs }) => atMs + REPORT_CURRENT_MS > firstMs && atMs + REPORT_DELAY_MS <= lastMs,
  )
  const day = (ms = 0): string => new Date(ms).toISOString().slice(0, 10)
  if (!within[0])
    throw new InputError(
      `No airport report falls within the log, which runs from ${day(firstMs)} to ${day(lastMs)}. The reports run from ${day(reports[0]?.atMs)} to ${day(reports.at(-1)?.atMs)}.`,
    )
  return `Airport reports: ${within.length} from ${within[0].station}, each taking effect 5 minutes after its time.`
}
