// Real wind keeps moving. A seized rotor, a cut cable or a hung logger gives readings that do not.
import { MINUTE_MS, SECOND_MS } from '../time.ts'
import { tenths } from '../units.ts'

/** A last digit that flickers stays within this. */
const BAND_MPH = 0.5
export const STUCK_MS = 10 * MINUTE_MS
const STUCK_READINGS = 10
// In six months of an airport's one-minute records, no 10 still minutes followed a gust over 17.3 mph, and the longest
// stillness lasted 65 minutes.
const REAL_WIND_MPH = 18
const IMPLAUSIBLE_MS = 75 * MINUTE_MS
/** This many readings are too many to fall within the band in any breeze. */
const MANY_READINGS = 100
const BREEZE_MPH = 8
const NOTHING_MPH = 2
const DROPPED_MS = 30 * SECOND_MS

/** The latest run of readings that lie within one narrow band. */
export interface Stillness {
  lowMph: number
  highMph: number
  readings: number
  forMs: number
  /** When it began: the data clock, the one-minute mean, and the held peak. */
  began: { dataMs: number; meanMph: number; peakMph: number }
}

export function newStillness(gustMph: number, began: Stillness['began']): Stillness {
  return { lowMph: gustMph, highMph: gustMph, readings: 1, forMs: 0, began }
}

/** Null where this reading has moved. */
export function prolong(still: Stillness | null, gustMph: number, gapMs: number): Stillness | null {
  if (!still) return null
  const { readings, forMs, began } = still
  const lowMph = Math.min(still.lowMph, gustMph)
  const highMph = Math.max(still.highMph, gustMph)
  // A cut cable picks up noise, and a seized rotor twitches. After real wind, that is not movement.
  const isNoise = highMph < NOTHING_MPH && (began.meanMph >= BREEZE_MPH || began.peakMph >= REAL_WIND_MPH)
  if (tenths(highMph - lowMph) > BAND_MPH && !isNoise) return null
  return { lowMph, highMph, readings: readings + 1, forMs: forMs + gapMs, began }
}

/** Light air can be still for a long time, so it is doubted only after real wind or after an implausible time. */
export function stillnessFault(still: Stillness | null): 'dropped' | 'stuck' | null {
  if (!still) return null
  const { highMph, forMs, readings, began } = still
  if (highMph < NOTHING_MPH && began.meanMph >= BREEZE_MPH && forMs >= DROPPED_MS) return 'dropped'
  if (forMs < STUCK_MS || readings < STUCK_READINGS) return null
  const breezy = highMph >= BREEZE_MPH && readings >= MANY_READINGS
  return began.peakMph >= REAL_WIND_MPH || breezy || forMs >= IMPLAUSIBLE_MS ? 'stuck' : null
}
