// Vaisala WXT5xx ASCII, with and without CRC.
import { InputError } from '../../core/errors.ts'
import type { SpeedUnit } from '../../core/units.ts'
import { vaisalaCrc } from './checksums.ts'
import type { Decoded, LineProtocol } from './types.ts'
import { behind, DAMAGED, mphIn, sampleOf, sensorFault } from './values.ts'

/** Just under a second, so that the caller's tick does not stretch it. */
const POLL_EVERY_MS = 900
const UNITS: Record<string, SpeedUnit> = { M: 'm/s', K: 'km/h', S: 'mph', N: 'kt' }

function readItems(source: string, items: string[]): Decoded | undefined {
  const wind = items.filter((item) => /^[SD][nmx]=/.test(item))
  if (!wind.every((item) => /^(S.=\d+(\.\d+)?[MKSN#]|D.=\d+(\.\d+)?[D#])$/.test(item))) return DAMAGED
  const [mean, max, direction] = ['Sm', 'Sx', 'Dm'].map((key) =>
    wind.find((item) => item.startsWith(key))?.slice(3),
  )
  if (mean === undefined && max === undefined) return undefined
  // A "#" in place of the unit marks the number before it as stale, however plausible.
  const [speedMph, gustMph] = [mean, max].map((text = '') => {
    const unit = UNITS[text.slice(-1)]
    return unit && mphIn(text.slice(0, -1), unit)
  })
  if (speedMph === undefined && gustMph === undefined)
    return sensorFault(source, 'its wind is marked invalid')
  return sampleOf(source, { speedMph, gustMph, direction: direction?.replace(/D$/, ''), averaged: true })
}

export const vaisala: LineProtocol = {
  name: 'vaisala',
  recognisable: true,
  bauds: [19200, 9600, 4800],
  lineReader:
    () =>
    (line, { ended }) => {
      const match = /(?<=^|[\s,;])([0-9A-Za-z])([Rr])[0-5],[A-Z][a-z]=/.exec(line)
      if (!match) return undefined
      const [, address = '', type] = match
      let frame = line.slice(match.index).trimEnd()
      if (type === 'r') {
        if (vaisalaCrc(frame.slice(0, -3)) !== frame.slice(-3)) return ended ? [DAMAGED] : undefined
        frame = frame.slice(0, -3)
      } else if (!ended) return undefined
      const decoded = readItems(address, frame.split(','))
      return decoded ? [behind(line.slice(0, match.index), decoded)] : []
    },
}

export const vaisalaPolled: LineProtocol = {
  ...vaisala,
  name: 'vaisala-polled',
  recognisable: false,
  poller({ address = '0' }) {
    if (!/^[0-9A-Za-z]$/.test(address)) throw new InputError('A Vaisala --address is one digit or letter.')
    let askedMs = -Infinity
    let withCrc = true
    return (nowMs, silentMs) => {
      if (nowMs - askedMs < POLL_EVERY_MS) return undefined
      askedMs = nowMs
      // Whether the sensor wants a CRC shows only in which form it answers.
      if (silentMs > 2 * POLL_EVERY_MS) withCrc = !withCrc
      return Buffer.from(withCrc ? `${address}r1${vaisalaCrc(`${address}r1`)}\r\n` : `${address}R1\r\n`)
    }
  },
}
