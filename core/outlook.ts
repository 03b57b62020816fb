import { MINUTE_MS } from './time.ts'

const FAST_MIN = 5
const SLOW_MIN = 30
const SPREADS = 2.5

/** What one sensor's recent wind suggests. Plain JSON, never changed in place. */
export interface Outlook {
  minuteStartMs: number
  minutePeakMph: number
  fastMph: number
  slowMph: number
  variance: number
}

/** Takes a live reading. Readings are reduced to one peak a minute, so the sensor's rate does not matter. */
export function updateOutlook(outlook: Outlook | null, gustMph: number, monoMs: number): Outlook {
  const minutes = outlook ? (monoMs - outlook.minuteStartMs) / MINUTE_MS : Infinity
  if (!outlook || minutes < 0 || minutes > SLOW_MIN)
    return { minuteStartMs: monoMs, minutePeakMph: gustMph, fastMph: gustMph, slowMph: gustMph, variance: 0 }
  if (minutes < 1) return gustMph > outlook.minutePeakMph ? { ...outlook, minutePeakMph: gustMph } : outlook
  const { minutePeakMph, fastMph, slowMph, variance } = outlook
  return {
    minuteStartMs: monoMs,
    minutePeakMph: gustMph,
    fastMph: fastMph + (minutePeakMph - fastMph) / FAST_MIN,
    slowMph: slowMph + (minutePeakMph - slowMph) / SLOW_MIN,
    variance: variance + ((minutePeakMph - fastMph) ** 2 - variance) / SLOW_MIN,
  }
}

/** The highest gust likely in the next 10 minutes. */
export function outlookGustMph(outlook: Outlook): number {
  const levelMph = (outlook.fastMph + outlook.slowMph) / 2
  return Math.max(outlook.minutePeakMph, levelMph + SPREADS * Math.sqrt(outlook.variance))
}
