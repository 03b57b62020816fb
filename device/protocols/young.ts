// R. M. Young 85000 and 86000 ASCII. The polar and UV forms look alike, so UV is read only when asked for.
import { toMph } from '../../core/units.ts'
import { xorHex } from './checksums.ts'
import type { Decoded, LineProtocol, LineReader } from './types.ts'
import { behind, DAMAGED, mphIn, sampleOf, sensorFault, unitNeeded } from './values.ts'

const FRAME = /(?<=^|[\s,;])((\w) +([+-]?\d+(?:\.\d+)?) +([+-]?\d+(?:\.\d+)?) +(\w{1,2}))\*([0-9A-F]{2})\s*$/i

function reader(read: (source: string, first: string, second: string) => Decoded): LineReader {
  return (line) => {
    const match = FRAME.exec(line)
    if (!match) return undefined
    const [, body = '', source = '', first = '', second = '', status = '', sum = ''] = match
    if (sum.toUpperCase() !== xorHex(body)) return [DAMAGED]
    const decoded = /^0+$/.test(status)
      ? read(source, first, second)
      : sensorFault(source, `status ${status}`)
    return [behind(line.slice(0, match.index), decoded)]
  }
}

export const young: LineProtocol = {
  name: 'young',
  recognisable: true,
  bauds: [9600, 38400, 4800],
  lineReader: ({ unit }) =>
    reader((source, speed, direction) => {
      if (/^[+-]/.test(speed) || !/^\d{3}(\.\d)?$/.test(direction))
        return { source, fault: 'The Young sensor seems to send U and V: use --protocol young-uv.' }
      return unit ? sampleOf(source, { speedMph: mphIn(speed, unit), direction }) : unitNeeded(source)
    }),
}

export const youngUv: LineProtocol = {
  name: 'young-uv',
  recognisable: false,
  bauds: young.bauds,
  // Always m/s. The sense of its axes is unconfirmed, so no direction is given.
  lineReader: () =>
    reader((source, u, v) => sampleOf(source, { speedMph: toMph(Math.hypot(Number(u), Number(v)), 'm/s') })),
}
