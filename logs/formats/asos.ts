// NCEI DSI-6405, page 1: an airport's wind, a fixed-width line a minute.
import { FixedOffsetZone } from 'luxon'
import type { Row, Skip } from '../../core/log.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.ts'
import { isPossibleMph, toMph } from '../../core/units.ts'
import { dateMs } from '../stamp.ts'
import { ONLY_SENSOR, type Layout, type LogOptions, type LogText } from '../types.ts'
import { settleUnit } from '../unit.ts'
import { describeClock } from '../zone.ts'

const START = /^"?\d{5}[A-Z\d]{4} [A-Z\d]{3}(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)/
/** Direction and speed of the 2-minute mean, then of the gust. Garbled lines are shifted, so each must be in its place. */
const WIND = /^ +(\d{1,3}|M) +(\d{1,3}|M) +(\d{1,3}|M) +(\d{1,3}|M)(?: |$)/
const WIND_FROM = 67
const WIND_TO = 91

/** A line has local standard time, and UTC as a time of day alone. */
function timeOf(line: string): { atMs: number; offsetMin: number } | undefined {
  const fields = START.exec(line)?.slice(1).map(Number)
  if (!fields) return undefined
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, utcHour = 0, utcMinute = 0] = fields
  if (hour > 23 || minute > 59 || utcHour > 23 || utcMinute !== minute) return undefined
  const behindMs = ((utcHour - hour) * HOUR_MS + DAY_MS) % DAY_MS
  const offsetMs = behindMs > DAY_MS / 2 ? DAY_MS - behindMs : -behindMs
  const atMs = dateMs(year, month, day) + hour * HOUR_MS + minute * MINUTE_MS - offsetMs
  return Number.isNaN(atMs) ? undefined : { atMs, offsetMin: offsetMs / MINUTE_MS }
}

function parseLine(line: string): Row | Skip | undefined {
  if (line.trim() === '') return undefined
  const time = timeOf(line)
  const wind = WIND.exec(line.slice(WIND_FROM, WIND_TO))?.slice(1)
  if (!time || !wind) return 'garbled line'
  const [directionDeg, speedKt, , gustKt] = wind.map((field) => (field === 'M' ? undefined : Number(field)))
  if (gustKt === undefined) return 'no wind value'
  const gustMph = toMph(gustKt, 'kt')
  const speedMph = speedKt === undefined ? undefined : toMph(speedKt, 'kt')
  if (!isPossibleMph(gustMph) || !isPossibleMph(speedMph ?? 0)) return 'impossible wind value'
  return { atMs: time.atMs, sensorId: ONLY_SENSOR, gustMph, speedMph, directionDeg }
}

export function asos({ head }: LogText, options: LogOptions): Layout | undefined {
  const first = head.map(timeOf).find((time) => time !== undefined)
  if (!first) return undefined
  return {
    format: 'ASOS one-minute',
    columns: { time: 'local standard time', gust: 'peak of the minute', speed: '2-minute mean' },
    unit: settleUnit('kt', options, 'An ASOS file'),
    ...describeClock(FixedOffsetZone.instance(first.offsetMin), options),
    slowSpeed: 'mean',
    // The mean covers the minute before too, so it may top this minute's gust without saying anything of it.
    finalGust: true,
    notes: [],
    warnings: [],
    newParser: () => parseLine,
  }
}
