// Gill WindSonic and WindObserver, polar and UV.
import { toMph, type SpeedUnit } from '../../core/units.ts'
import { xorHex } from './checksums.ts'
import type { Decoded, LineProtocol } from './types.ts'
import { bearing, behind, DAMAGED, mphIn, numberIn, sampleOf, sensorFault } from './values.ts'

export const STX = '\x02'
export const ETX = '\x03'

export const GILL_UNITS = new Map<string, SpeedUnit>([
  ['M', 'm/s'],
  ['N', 'kt'],
  ['P', 'mph'],
  ['K', 'km/h'],
  ['F', 'ft/min'],
])

const HEATER_FAULTS = ['62', '63', '65']

/** 50 is marginal gain, 51 an average still building, and 60 good with the heating on. */
export function isGoodGillStatus(status: string): boolean {
  return ['00', '50', '51', '60', ...HEATER_FAULTS].includes(status)
}

export function withGillWarning(decoded: Decoded, status: string): Decoded {
  if (status === '50')
    return { ...decoded, warning: "The sensor's signal is marginal (status 50): clean it." }
  if (!HEATER_FAULTS.includes(status)) return decoded
  return { ...decoded, warning: `The sensor's heater has failed (status ${status}), so it may ice up.` }
}

function readBody(body: string): Decoded {
  const fields = body.replace(/,$/, '').split(',')
  const [source = '', first = '', second = '', letter = ''] = fields
  // Some models put more fields between the unit and the status.
  const status = fields.at(-1) ?? ''
  const unit = GILL_UNITS.get(letter)
  if (!unit || !/^\w\w$/.test(status))
    return { source, fault: 'The Gill sensor sends an unknown layout: set it to polar (M2) or UV (M1).' }
  if (!isGoodGillStatus(status)) return sensorFault(source, `status ${status}`)
  // In ft/min the fixed-field mark for no value would pass for a light wind.
  if (/^[+-]?999\.99$/.test(second)) return sampleOf(source, {})

  let decoded: Decoded
  if (/^[+-]/.test(first) || /^[+-]/.test(second)) {
    const [u, v] = [numberIn(first), numberIn(second)]
    if (u === undefined || v === undefined) return sampleOf(source, {})
    // Gill's +U is wind from the south, and +V is wind from the east.
    const direction = u === 0 && v === 0 ? undefined : bearing((Math.atan2(v, -u) * 180) / Math.PI)
    decoded = sampleOf(source, { speedMph: toMph(Math.hypot(u, v), unit), direction })
  } else {
    decoded = sampleOf(source, { speedMph: mphIn(second, unit), direction: first })
  }
  return withGillWarning(decoded, status)
}

export const gill: LineProtocol = {
  name: 'gill',
  recognisable: true,
  bauds: [9600, 19200, 38400, 4800],
  lineReader:
    () =>
    (line, { ended }) => {
      const start = line.lastIndexOf(STX)
      if (start < 0 || !/^[A-Z],/.test(line.slice(start + 1))) return undefined
      const [body = '', sum] = line.slice(start + 1).split(ETX)
      if (sum?.trimEnd().toUpperCase() !== xorHex(body)) return ended ? [DAMAGED] : undefined
      return [behind(line.slice(0, start), readBody(body))]
    },
}
