// NMEA 0183: MWV, MWD, MDA, VWR and VWT from any talker, and Vaisala's XDR.
import type { SpeedUnit } from '../../core/units.ts'
import { xorHex } from './checksums.ts'
import { GILL_UNITS, isGoodGillStatus, withGillWarning } from './gill.ts'
import type { Decoded, LineProtocol } from './types.ts'
import { bearing, behind, DAMAGED, mphIn, numberIn, sampleOf, sensorFault } from './values.ts'

/** Gill sensors keep their own unit letters and status codes in NMEA mode. */
const UNITS = new Map<string, SpeedUnit>([...GILL_UNITS, ['S', 'mph']])

/** Fields are counted from 1, as in the standard. Undefined where the sentence is not about wind. */
type Sentence = (source: string, fields: string[]) => Decoded | undefined

function mwv(source: string, [, angle, , speed, letter = '', status = '']: string[]): Decoded {
  if (status === 'V') return sensorFault(source, 'its readings are marked void')
  if (status !== 'A' && status !== '' && !isGoodGillStatus(status))
    return sensorFault(source, `status ${status.slice(0, 4)}`)
  if (numberIn(speed) === undefined) return sampleOf(source, {})
  const unit = UNITS.get(letter)
  if (!unit) return { source, fault: `The sensor gives an unknown unit letter, "${letter.slice(0, 4)}".` }
  return withGillWarning(sampleOf(source, { speedMph: mphIn(speed, unit), direction: angle }), status)
}

/** One speed in several units, each followed by its letter. Any may be empty, or a placeholder zero. */
function parallelMph(fields: string[], ...places: number[]): number | undefined {
  const speeds = places.flatMap((place) => {
    const unit = UNITS.get(fields[place + 1] ?? '')
    return (unit && mphIn(fields[place], unit)) ?? []
  })
  const highest = Math.max(...speeds)
  return speeds.find((mph) => highest - mph < 1)
}

function mwd(source: string, fields: string[]): Decoded {
  return sampleOf(source, { speedMph: parallelMph(fields, 7, 5), direction: fields[1] || fields[3] })
}

function mda(source: string, fields: string[]): Decoded | undefined {
  const speedMph = parallelMph(fields, 19, 17)
  // A barometer sends this sentence too.
  if (speedMph === undefined) return undefined
  return sampleOf(source, { speedMph, direction: fields[13] || fields[15] })
}

function offTheBow(source: string, fields: string[]): Decoded {
  const angle = numberIn(fields[1])
  const direction = angle !== undefined && fields[2] === 'L' ? bearing(-angle) : angle
  return sampleOf(source, { speedMph: parallelMph(fields, 5, 3, 7), direction })
}

/** A WXT sends its least, mean and greatest wind as groups of kind, value, unit and name. Elsewhere "S" is salinity. */
function xdr(source: string, fields: string[]): Decoded | undefined {
  const groups = (kind: string): string[][] =>
    fields.flatMap((field, at) => (at % 4 === 1 && field === kind ? [fields.slice(at + 1, at + 3)] : []))
  const speeds = groups('S').map(([value, letter = '']) => {
    const unit = UNITS.get(letter)
    return unit && mphIn(value, unit)
  })
  if (source !== 'WI' || speeds.length < 2) return undefined
  if (speeds.includes(undefined)) return sensorFault(source, 'its wind is marked invalid')
  const [speedMph, gustMph] = speeds.slice(-2)
  return sampleOf(source, { speedMph, gustMph, direction: groups('A').at(-2)?.[0], averaged: true })
}

/** Old and home-built sensors send no checksum. Every field, and a status or unit to close, then show a whole line. */
function isWhole(type: string | undefined, fields: string[]): boolean {
  if (type === 'MWV') return /^[AV]$/.test(fields[5] ?? '')
  return (
    type !== 'XDR' &&
    fields.length === (type === 'MDA' ? 21 : 9) &&
    /^(,|[\d.]*,[KMN])$/.test(fields.slice(-2).join())
  )
}

/** Best first: MWV has a status, and a relative speed is what the sensor itself measured. */
const SENTENCES: [string, Sentence][] = [
  ['MWV R', mwv],
  ['MWV', mwv],
  ['VWR', offTheBow],
  ['MWD', mwd],
  ['MDA', mda],
  ['VWT', offTheBow],
  ['XDR', xdr],
]

/**
 * XDR holds the gust, so it always counts. A wind that is worked out is void wherever there is no boat speed, so only
 * the measured wind's being void may hide the other sentences.
 */
function ranked(decoded: Decoded, rank: number): Decoded {
  if (SENTENCES[rank]?.[0] === 'XDR') return decoded
  return { ...decoded, rank: 'fault' in decoded && rank > 0 ? SENTENCES.length : rank }
}

function withTagBlock(prefix: string, decoded: Decoded): Decoded {
  const block = /\\([^\\]*)\*([0-9A-F]{2})\\$/i.exec(prefix)
  if (!block) return behind(prefix, decoded)
  const [, body = '', sum = ''] = block
  const tags = xorHex(body) === sum.toUpperCase() ? body : ''
  const name = /(?:^|,)s:([^,]+)/.exec(tags)?.[1]
  const time = /(?:^|,)c:(\d+)/.exec(tags)?.[1]
  return behind(prefix.slice(0, block.index), {
    ...decoded,
    ...(name && { source: `${name}/${decoded.source}` }),
    ...(time && { timeMs: Number(time) * (time.length > 12 ? 1 : 1000) }),
  })
}

export const nmea: LineProtocol = {
  name: 'nmea',
  recognisable: true,
  bauds: [4800, 38400, 9600],
  lineReader() {
    let sendsChecksums = false
    return (line, { ended }) => {
      const start = line.lastIndexOf('$')
      const match =
        start < 0 ? null : /^\$(\w\w([A-Z]{3}),[^*]*)(?:\*(.*))?$/.exec(line.slice(start).trimEnd())
      if (!match) return undefined
      const [, body = '', type, sum] = match
      const checked = sum?.toUpperCase() === xorHex(body)
      const fields = body.split(',')
      const rank = SENTENCES.findIndex(([name]) => name === type || name === `${type} ${fields[2]}`)
      const sentence = SENTENCES[rank]?.[1]
      if (!sentence) return checked ? [] : undefined

      const whole = sum === undefined && !sendsChecksums && isWhole(type, fields)
      if (!checked && !(whole && ended)) return ended ? [DAMAGED] : undefined
      sendsChecksums ||= checked
      const decoded = sentence(body.slice(0, 2), fields)
      return decoded ? [withTagBlock(line.slice(0, start), ranked(decoded, rank))] : []
    }
  },
}
