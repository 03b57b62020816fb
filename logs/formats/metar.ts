// Airport reports, one a line. A report has only the day of the month, so a full date must stand before it.
import { FixedOffsetZone } from 'luxon'
import { InputError } from '../../core/errors.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.ts'
import { isPossibleMph, parseSpeedUnit, toMph } from '../../core/units.ts'
import { settleDateOrder } from '../date-order.ts'
import { stampReader } from '../stamp.ts'
import { DELIMITED } from '../table/cells.ts'
import { isTimeName, roleOf } from '../table/names.ts'
import type { DateOrder, Layout, LineParser, LogOptions, LogText } from '../types.ts'
import { describeClock } from '../zone.ts'

const REPORT = /(?:(?:METAR|SPECI) +)?(?:COR +)?\b([A-Z][A-Z\d]{3}) (\d\d)([01]\d|2[0-3])([0-5]\d)Z /
/** Only the group that follows the time is an observation; a later one is a forecast. */
const WIND = /^(?:(?:AUTO|COR|RTD|CC[A-Z]) )*(\d{3}|VRB|\/{3})P?(\d{2,3})(?:GP?(\d{2,3}))?(KT|MPS|KMH)\b/
const STAMP = /\d{12}|\d{1,4}[/.-]\d\d?[/.-]\d{2,4}(?:[ T]\d\d?:\d\d)?/
/** With no date anywhere, reports are placed in a month of 31 days. */
const UNDATED_MS = Date.UTC(1970, 0, 15)

function stampOf(line: string): string {
  return STAMP.exec(line.slice(0, REPORT.exec(line)?.index))?.[0] ?? ''
}

/** The start of the nearest day with that number. */
function nearestDay(nearMs: number, day: number): number {
  const start = new Date(nearMs)
  const candidates = [-1, 0, 1]
    .map((months) => Date.UTC(start.getUTCFullYear(), start.getUTCMonth() + months, day))
    .filter((ms) => new Date(ms).getUTCDate() === day)
  return candidates.sort((a, b) => Math.abs(a - nearMs) - Math.abs(b - nearMs))[0] ?? NaN
}

function newParser(order: DateOrder): LineParser {
  const readStamp = stampReader(order, (localMs) => localMs)
  let nearMs = NaN
  return (line) => {
    // The date may also stand on a line of its own.
    nearMs = readStamp(stampOf(line)) || nearMs
    const report = REPORT.exec(line)
    if (!report && (line.startsWith('#') || !/\d/.test(line.replace(STAMP, '')))) return undefined
    if (!report) return /\d{3}(KT|MPS)|METAR/.test(line) ? 'garbled line' : 'not a report'
    if (/\bTAF\b/.test(line.slice(0, report.index))) return 'not a report'
    const [whole, sensorId = '', day, hour, minute] = report
    const dayMs = Number.isNaN(nearMs)
      ? UNDATED_MS + (Number(day) - 15) * DAY_MS
      : nearestDay(nearMs, Number(day))
    const atMs = dayMs + Number(hour) * HOUR_MS + Number(minute) * MINUTE_MS
    if (Number.isNaN(atMs)) return 'unreadable time'
    nearMs = atMs

    const [, direction, speed, gust, written = ''] = WIND.exec(line.slice(report.index + whole.length)) ?? []
    const unit = parseSpeedUnit(written)
    if (!unit) return 'no wind value'
    const speedMph = toMph(Number(speed), unit)
    const gustMph = gust === undefined ? undefined : toMph(Number(gust), unit)
    if (!isPossibleMph(Math.max(speedMph, gustMph ?? 0))) return 'impossible wind value'
    return { atMs, sensorId, gustMph, speedMph, directionDeg: Number(direction) || undefined }
  }
}

function headsWindTable(line: string): boolean {
  const isWind = (cell: string): boolean => cell === 'sknt' || /gust|speed/.test(roleOf(cell) ?? '')
  const rows = REPORT.test(line) ? [] : DELIMITED.map((split) => split(line))
  return rows.some((cells) => cells.length > 2 && cells.some(isTimeName) && cells.some(isWind))
}

export async function metar(text: LogText, options: LogOptions): Promise<Layout | undefined> {
  const reports = text.head.filter((line) => REPORT.test(line))
  // A table may carry the report beside columns of its own, which say more.
  if (reports.length === 0 || text.head.some(headsWindTable)) return undefined
  const unit = parseSpeedUnit(/\d(KT|MPS|KMH)\b/.exec(reports.join('\n'))?.[1] ?? '')
  if (!unit) return undefined
  if (options.column !== undefined) throw new InputError('METAR reports have no columns: leave out --column.')
  const { order } = await settleDateOrder(text, stampOf, options)
  const dated = text.head.some((line) => stampOf(line) !== '')
  return {
    format: 'METAR',
    columns: { time: 'time of the report', gust: 'G group', speed: 'mean wind' },
    unit,
    ...describeClock(FixedOffsetZone.utcInstance, options),
    slowSpeed: 'mean',
    notes: dated ? [] : ['The reports carry no month or year, so they are shown from January 1970.'],
    warnings: [
      'A METAR covers only the 10 minutes before it, and PK WND remarks are not read: gusts between reports are missing.',
    ],
    newParser: () => newParser(order),
  }
}
