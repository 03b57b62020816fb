// The one way from what a sensor wrote to a sample, so that no protocol can turn a missing value into zero.
import { NO_WIND_SPEED } from '../../core/messages.ts'
import { isPossibleMph, MAX_POSSIBLE_MPH, toMph, type SpeedUnit } from '../../core/units.ts'
import type { Decoded, Fault } from './types.ts'

export const DAMAGED: Fault = {
  source: '',
  damaged: true,
  fault: 'Frames arrive damaged: check the cable, its shield and the baud rate.',
}

/** Strict, because `Number('')` is 0 and `parseFloat('12,7')` is 12. */
export function numberIn(value: unknown): number | undefined {
  if (typeof value === 'number') return value
  if (typeof value !== 'string') return undefined
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value.trim()) ? Number(value) : undefined
}

export function mphIn(value: unknown, unit: SpeedUnit): number | undefined {
  const number = numberIn(value)
  return number === undefined ? undefined : toMph(number, unit)
}

/** Brings any angle into 0 to 360. */
export function bearing(degrees: number): number {
  return ((degrees % 360) + 360) % 360
}

export function unitNeeded(source: string): Fault {
  return {
    source,
    needs: 'unit',
    fault: 'The sensor does not say its unit. State it with --unit: mph, km/h, m/s or kt.',
  }
}

export function sensorFault(source: string, detail: string): Fault {
  return { source, fault: `The sensor reports a fault (${detail}).` }
}

interface Values {
  speedMph?: number
  gustMph?: number
  direction?: unknown
  averaged?: boolean
}

export function sampleOf(source: string, { speedMph, gustMph, direction, averaged }: Values): Decoded {
  const speeds = [speedMph, gustMph].filter((mph) => mph !== undefined)
  const [first] = speeds
  if (first === undefined) return { source, fault: NO_WIND_SPEED }
  if (!speeds.every(isPossibleMph)) {
    return {
      source,
      fault: `The sensor sends an impossible speed (below 0 or over ${MAX_POSSIBLE_MPH} mph).`,
    }
  }
  const directionDeg = numberIn(direction)
  return {
    source,
    speedMph: first,
    ...(gustMph !== undefined && { gustMph }),
    ...(directionDeg !== undefined && directionDeg >= 0 && directionDeg <= 360 && { directionDeg }),
    ...(averaged && { averaged }),
  }
}

/** So that a mean does not pass for a gust. */
export function missingGusts(decoded: Decoded, warning: string): Decoded {
  return 'fault' in decoded ? decoded : { ...decoded, missesGusts: true, warning }
}

/** Notes what a logger put ahead of a frame. A closing word there is its tag for the sensor. */
export function behind(prefix: string, decoded: Decoded): Decoded {
  if (prefix.trim() === '') return decoded
  const logged = /^[\t -~]{1,200}$/.test(prefix) && !/[$*=]/.test(prefix)
  const tag = logged ? /(?:^|[\s,;])([A-Za-z][\w-]*)[\s,;:]+$/.exec(prefix)?.[1] : undefined
  const isTag = tag !== undefined && !/^([AP]M|UTC|GMT|Z)$/i.test(tag)
  return { ...decoded, prefix, source: isTag ? `${tag}/${decoded.source}` : decoded.source }
}
