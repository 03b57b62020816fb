// A frame seldom says when it was sent, so a capture's times come from whatever else it holds.
import { FixedOffsetZone } from 'luxon'
import type { LogClock } from '../../core/log.ts'
import { xorHex } from '../../device/protocols/checksums.ts'
import type { Sample } from '../../device/protocols/index.ts'
import { settleDateOrder } from '../date-order.ts'
import { dateMs, hasDate, onNearestDay, splitStamp, stampReader } from '../stamp.ts'
import { OptionError, type LogOptions, type LogText } from '../types.ts'
import { describeClock, givenZone, localClock, NO_CLOCK } from '../zone.ts'

/** Sees every line in turn, with its sample if it has one, and gives that sample's time or NaN. */
type TimeReader = (line: string, sample: Sample | undefined) => number

interface CaptureClock {
  name: string
  clock: LogClock
  newReader: () => TimeReader
}

const UNIX_STAMP = /^\W?(1\d{9})(?:\.?(\d{3})\d*|(\.\d\d?))?\b/
const STAMP =
  /^\W?((?:\d{1,4}[/.-]\d\d?[/.-]\d{2,4}[T ,]+)?\d\d?:\d\d:\d\d(?:\.\d+)?(?: ?[AP]M)?(?:Z|[+-]\d\d:?\d\d)?)/i
const NMEA_TIME_FIELDS: Record<string, number> = { RMC: 1, GGA: 1, ZDA: 1, GLL: 5 }

const stampOf = (line: string): string => STAMP.exec(line)?.[1] ?? ''

function unixMs(line: string): number {
  const [, seconds, thousandths = 0, fraction = 0] = UNIX_STAMP.exec(line) ?? []
  return Number(seconds) * 1000 + Number(thousandths) + Math.round(Number(fraction) * 1000)
}

/** The time of day in a navigation sentence, and the day where it has one. */
function nmeaTime(line: string): { timeMs: number; dayMs: number } | undefined {
  const [, body = '', type = '', sum = ''] = /\$(\w\w(RMC|GGA|ZDA|GLL),[^*]*)\*(\w\w)/.exec(line) ?? []
  if (!body || xorHex(body) !== sum.toUpperCase()) return undefined
  const fields = body.split(',')
  const { timeMs = NaN } = splitStamp(
    (fields[NMEA_TIME_FIELDS[type] ?? 0] ?? '').replace(/^(\d\d)(\d\d)/, '$1:$2:'),
  )
  const date = type === 'ZDA' ? fields.slice(2, 5) : type === 'RMC' ? (fields[9]?.match(/\d\d/g) ?? []) : []
  const [day = NaN, month = NaN, year = NaN] = date.map((field) => parseInt(field, 10))
  return Number.isNaN(timeMs) ? undefined : { timeMs, dayMs: dateMs(year, month, day) }
}

function byNavigation({ head }: LogText, options: LogOptions): CaptureClock | undefined {
  const times = head.flatMap((line) => nmeaTime(line) ?? [])
  const [first] = times
  if (!first) return undefined
  const dated = times.find(({ dayMs }) => !Number.isNaN(dayMs))
  return {
    name: 'the last NMEA clock sentence',
    clock: dated ? describeClock(FixedOffsetZone.utcInstance, options) : NO_CLOCK,
    newReader: () => {
      let atMs = dated ? onNearestDay(first.timeMs, dated.dayMs + dated.timeMs) : first.timeMs
      return (line) => {
        const time = nmeaTime(line)
        if (time) atMs = (dated && time.dayMs + time.timeMs) || onNearestDay(time.timeMs, atMs)
        return atMs
      }
    },
  }
}

async function byLogger(text: LogText, line: string, options: LogOptions): Promise<CaptureClock | undefined> {
  const name = "the logger's stamp on each line"
  if (UNIX_STAMP.test(line))
    return { name, clock: describeClock(FixedOffsetZone.utcInstance, options), newReader: () => unixMs }
  const first = splitStamp(stampOf(line))
  if (first.timeMs === undefined) return undefined
  if (!hasDate(first)) {
    const newReader = (): TimeReader => {
      let lastMs = first.timeMs ?? 0
      return (each) => {
        const atMs = onNearestDay(splitStamp(stampOf(each)).timeMs ?? NaN, lastMs)
        lastMs = atMs || lastMs
        return atMs
      }
    }
    return { name, clock: NO_CLOCK, newReader }
  }
  const { order } = await settleDateOrder(text, stampOf, options)
  const stated = first.offsetMin === undefined ? undefined : FixedOffsetZone.instance(first.offsetMin)
  const newReader = (): TimeReader => {
    const read = stampReader(order, localClock(givenZone(options), false))
    return (each) => read(stampOf(each))
  }
  return { name, clock: describeClock(stated, options), newReader }
}

function byCounting(intervalMs: number): CaptureClock {
  const newReader = (): TimeReader => {
    const frames = new Map<string, number>()
    return (_, sample) => {
      if (!sample) return NaN
      const before = frames.get(sample.source) ?? 0
      frames.set(sample.source, before + 1)
      return Math.round(before * intervalMs)
    }
  }
  return { name: 'none: frames evenly spaced, as given', clock: NO_CLOCK, newReader }
}

/** `first` is one of the capture's first samples, with its line. */
export async function chooseCaptureClock(
  text: LogText,
  first: { line: string; sample: Sample } | undefined,
  options: LogOptions,
): Promise<CaptureClock> {
  const logged = first?.sample.prefix ? await byLogger(text, first.line, options) : undefined
  if (logged) return logged
  if (first?.sample.timeMs !== undefined) {
    const clock = describeClock(FixedOffsetZone.utcInstance, options)
    return { name: 'the time in each frame', clock, newReader: () => (_, sample) => sample?.timeMs ?? NaN }
  }
  const found = options.intervalMs ? byCounting(options.intervalMs) : byNavigation(text, options)
  if (found) return found
  throw new OptionError(
    'interval',
    'This serial capture holds no times. Say how often the sensor sends with --interval, such as 1s or 250ms.',
  )
}
