// NOAA's Integrated Surface Database: a fixed-width line a report, with speeds in tenths of a metre a second.
import { FixedOffsetZone } from 'luxon'
import type { Row, Skip } from '../../core/log.ts'
import { HOUR_MS, MINUTE_MS } from '../../core/time.ts'
import { isPossibleMph, toMph } from '../../core/units.ts'
import { dateMs } from '../stamp.ts'
import { ONLY_SENSOR, type Layout, type LogOptions, type LogText } from '../types.ts'
import { settleUnit } from '../unit.ts'
import { describeClock } from '../zone.ts'

const REPORT =
  /^\d{4}\w{11}(\d{4})(\d\d)(\d\d)([01]\d|2[0-3])([0-5]\d).[+-]\d{5}[+-]\d{6}.{5}[+-]\d{4}.{5,9}V0\d\d?(\d{3})\w([A-Z9])(\d{4})/
const GUST = /ADD(?:(?!REM).)*?OC1(\d{4})/

function mphOf(tenths = '9999'): number | undefined {
  return tenths === '9999' ? undefined : toMph(Number(tenths) / 10, 'm/s')
}

function parseLine(line: string): Row | Skip | undefined {
  if (line.trim() === '') return undefined
  const [, year, month, day, hour, minute, direction, kind, speed] = REPORT.exec(line) ?? []
  if (!year) return 'garbled line'
  const atMs =
    dateMs(Number(year), Number(month), Number(day)) + Number(hour) * HOUR_MS + Number(minute) * MINUTE_MS
  if (Number.isNaN(atMs)) return 'unreadable time'
  const speedMph = mphOf(speed) ?? (kind === 'C' ? 0 : undefined)
  const gustMph = mphOf(GUST.exec(line)?.[1])
  if ((speedMph ?? gustMph) === undefined) return 'no wind value'
  if (!isPossibleMph(Math.max(speedMph ?? 0, gustMph ?? 0))) return 'impossible wind value'
  const directionDeg = Number(direction) <= 360 ? Number(direction) : undefined
  return { atMs, sensorId: ONLY_SENSOR, gustMph, speedMph, directionDeg }
}

export function isd({ head }: LogText, options: LogOptions): Layout | undefined {
  if (!head.some((line) => REPORT.test(line))) return undefined
  return {
    format: 'NOAA ISD',
    columns: { time: 'time of the report', gust: 'OC1 group', speed: 'mean wind' },
    unit: settleUnit('m/s', options, 'An ISD file'),
    ...describeClock(FixedOffsetZone.utcInstance, options),
    slowSpeed: 'mean',
    notes: [],
    warnings: ['A report covers only the minutes before it: gusts between reports are missing.'],
    newParser: () => parseLine,
  }
}
