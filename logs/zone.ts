import { FixedOffsetZone, IANAZone, type Zone } from 'luxon'
import type { LogClock } from '../core/log.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../core/time.ts'
import { OptionError, type LogOptions } from './types.ts'

/** CST, IST and BST are left out: each names several zones. */
const ABBREVIATION_HOURS = new Map(
  Object.entries({
    ...{
      Z: 0,
      UTC: 0,
      GMT: 0,
      CET: 1,
      MEZ: 1,
      CEST: 2,
      MESZ: 2,
      EET: 2,
      EEST: 3,
      JST: 9,
      AEST: 10,
      AEDT: 11,
    },
    ...{ EDT: -4, EST: -5, CDT: -5, MDT: -6, MST: -7, PDT: -7, PST: -8, HST: -10 },
  }),
)

/** Reads `Z`, `MST`, `+02:00` or `GMT-6` as minutes ahead of UTC. */
export function parseOffsetMin(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = /^(?:UTC|GMT)?\s*([+-])(\d\d?):?(\d\d)?$/i.exec(text) ?? []
  const ahead = sign
    ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60)
    : ABBREVIATION_HOURS.get(text.toUpperCase())
  return ahead !== undefined && Math.abs(ahead) <= 14 ? Math.round(ahead * 60) : undefined
}

/** The zone in a heading such as `Date Time, GMT-05:00`, `DateUTC` or `Time (Europe/Paris)`. */
export function zoneInName(name: string): Zone | undefined {
  const place = /[A-Z][a-z]+(\/[A-Z][\w-]+)+/.exec(name)?.[0]
  if (place && IANAZone.isValidZone(place)) return IANAZone.create(place)
  const written = /(utc|gmt)(\s*[+-]\d[\d:]*)?/i.exec(name)?.[0]
  const offsets = (written ? [written] : (name.match(/\b[A-Z]{3,4}\b/g) ?? [])).map(parseOffsetMin)
  // `EST/EDT` names two offsets, and so neither.
  const known = offsets.filter((offset) => offset !== undefined)
  return known.length === 1 && !/\bCST\b/.test(name) ? FixedOffsetZone.instance(known[0] ?? 0) : undefined
}

export function givenZone({ zone }: LogOptions): Zone | undefined {
  if (zone === undefined) return undefined
  // CET and its like are also zones with daylight saving, which is what a person means by them.
  if (/^[a-z]/i.test(zone) && !/^(utc|gmt|z$)/i.test(zone) && IANAZone.isValidZone(zone)) {
    return IANAZone.create(zone)
  }
  const offsetMin = parseOffsetMin(zone)
  if (offsetMin !== undefined) return FixedOffsetZone.instance(offsetMin)
  throw new OptionError('zone', `"${zone}" is not a time zone. Give --zone like America/Chicago or UTC-6.`)
}

/** Places that keep an odd offset all year, by its minutes. */
const ODD_OFFSETS: Record<number, string> = {
  210: 'Asia/Tehran',
  270: 'Asia/Kabul',
  330: 'Asia/Kolkata',
  345: 'Asia/Kathmandu',
  390: 'Asia/Yangon',
  570: 'Australia/Darwin',
}

function ianaName(zone: Zone): string {
  const named = zone.type === 'iana' ? zone.name : ODD_OFFSETS[zone.offset(0)]
  if (named) return named
  const hours = zone.offset(0) / 60
  // The Etc zones count hours behind Greenwich, and only whole ones.
  return hours !== 0 && Number.isInteger(hours) ? `Etc/GMT${hours < 0 ? '+' : ''}${-hours}` : 'UTC'
}

export const NO_CLOCK: LogClock = { hasClock: false, zone: 'none: the log has no dates', timeZone: 'UTC' }

/** The file's own zone stands. A zone that the user gives fills in for it, and is the one that times are shown in. */
export function describeClock(stated: Zone | undefined, options: LogOptions): LogClock {
  const given = givenZone(options)
  const shown = given ?? stated
  const timeZone = shown ? ianaName(shown) : 'UTC'
  if (!stated) {
    const zone = given
      ? `${given.name}, as given`
      : 'not in the file: times are shown as written (--zone sets it)'
    return { hasClock: true, zone, timeZone }
  }
  const shownName = timeZone === 'UTC' ? 'UTC' : (given ?? stated).name
  const elsewhere = shownName === stated.name ? '' : `; times are shown in ${shownName}`
  return { hasClock: true, zone: `${stated.name}, from the file${elsewhere}`, timeZone }
}

/** Turns the times on a local clock into Unix time, row after row. */
export function localClock(zone: Zone | undefined, newestFirst: boolean): (localMs: number) => number {
  if (!zone || zone.isUniversal) {
    const offsetMs = (zone?.offset(0) ?? 0) * MINUTE_MS
    return (localMs) => localMs - offsetMs
  }
  const direction = newestFirst ? -1 : 1
  let day = NaN
  let offsetsMin: number[] = []
  let last = { localMs: NaN, atMs: NaN }
  return (localMs) => {
    if (Math.floor(localMs / DAY_MS) !== day) {
      day = Math.floor(localMs / DAY_MS)
      offsetsMin = [...new Set([zone.offset((day - 1) * DAY_MS), zone.offset((day + 2) * DAY_MS)])]
    }
    let atMs = localMs - (offsetsMin[0] ?? 0) * MINUTE_MS
    if (offsetsMin.length > 1) {
      const real = offsetsMin
        .map((offsetMin) => localMs - offsetMin * MINUTE_MS)
        .filter((ms) => ms + zone.offset(ms) * MINUTE_MS === localMs)
      if (newestFirst) real.reverse()
      // When clocks go back an hour comes twice. The second begins where the rows would otherwise turn back.
      const turnsBack =
        direction * (last.atMs - (real[0] ?? atMs)) > 0 && Math.abs(last.localMs - localMs) <= HOUR_MS
      atMs = (turnsBack ? real.at(-1) : real[0]) ?? atMs
    }
    last = { localMs, atMs }
    return atMs
  }
}
