// The highest gust likely in the next 10 minutes, from one sensor's own readings:
//   level + spreads × spread + a share of any rise, held to what the last ten minutes make believable.
// It works on each minute's peak, so the sensor's rate does not matter. docs/outlook.md has the scores.
import { MINUTE_MS, SECOND_MS } from './time.ts'
import { MAX_POSSIBLE_MPH } from './units.ts'

export interface Tuning {
  /** How many minutes the level and the spread remember. */
  levelMin: number
  spreadMin: number
  /** How many spreads above the level the outlook lies. */
  spreads: number
}

/** What `bench/warning.ts --choose` picks. */
export const TUNING: Tuning = { levelMin: 15, spreadMin: 30, spreads: 3.4 }

const RISE_MIN = 4
const RISE_SHARE = 0.3
const RECENT_PEAKS = 10
/** The outlook passes the latest peaks by at most this share and this speed, so it falls as a storm passes. */
const LATEST_PEAKS = 5
const MAX_GROWTH_SHARE = 0.5
const MAX_GROWTH_MPH = 15
/** It passes the recent peaks by at most this many times their range, so a wind that has settled stops warning. */
const MAX_RANGES = 5
/** The spread starts as if after this many steady minutes, or two unlike peaks would set it alone. */
const STEADY_START_MIN = 5
/** After a longer silence, the earlier wind says nothing. */
const FORGET_MIN = 30
/** A sensor that reports once a minute may be this early and still start a new one. */
const JITTER_MS = 2 * SECOND_MS

interface History {
  minutes: number
  levelMph: number
  fastMph: number
  varianceMph2: number
  recentMph: number[]
}

/** Plain JSON, never changed in place. */
export interface Outlook {
  history: History
  /** The minute in progress, which is not yet in the history. */
  startMs: number
  peakMph: number
  /** Minutes from the start of the one before. */
  afterMin: number
  expectedMph: number
}

const NO_HISTORY: History = { minutes: 0, levelMph: 0, fastMph: 0, varianceMph2: 0, recentMph: [] }

/** Adds a peak that stands for `spanMin` minutes. Each average is a plain mean until its memory is full. */
function withPeak(history: History, peakMph: number, spanMin: number, tuning: Tuning): History {
  const minutes = history.minutes + spanMin
  const toward = (mean: number, value: number, memoryMin: number, seenMin = minutes): number =>
    mean + (value - mean) * Math.min(1, spanMin / Math.min(seenMin, memoryMin))
  const surpriseMph = history.minutes > 0 ? peakMph - history.levelMph : 0
  return {
    minutes,
    levelMph: toward(history.levelMph, peakMph, tuning.levelMin),
    fastMph: toward(history.fastMph, peakMph, RISE_MIN),
    varianceMph2: toward(
      history.varianceMph2,
      surpriseMph ** 2,
      tuning.spreadMin,
      minutes + STEADY_START_MIN,
    ),
    recentMph: [...history.recentMph.slice(1 - RECENT_PEAKS), peakMph],
  }
}

function estimateMph({ levelMph, fastMph, varianceMph2, recentMph }: History, tuning: Tuning): number {
  if (recentMph.length === 0) return 0
  const highMph = Math.max(...recentMph)
  const latestMph = Math.max(...recentMph.slice(-LATEST_PEAKS))
  return Math.min(
    levelMph + tuning.spreads * Math.sqrt(varianceMph2) + RISE_SHARE * Math.max(0, fastMph - levelMph),
    latestMph + Math.min(latestMph * MAX_GROWTH_SHARE, MAX_GROWTH_MPH),
    highMph + MAX_RANGES * (highMph - Math.min(...recentMph)),
    MAX_POSSIBLE_MPH,
  )
}

function during(
  history: History,
  startMs: number,
  peakMph: number,
  afterMin: number,
  tuning: Tuning,
): Outlook {
  // A minute's peak can only grow, so a high one counts at once and a low one waits for the minute to end.
  const soFar = peakMph > history.levelMph ? withPeak(history, peakMph, 1, tuning) : history
  const expectedMph = Math.max(peakMph, estimateMph(history, tuning), estimateMph(soFar, tuning))
  return { history, startMs, peakMph, afterMin, expectedMph }
}

/** Takes a live reading. Most readings are not their minute's highest, and give back the same object. */
export function updateOutlook(
  outlook: Outlook | null,
  gustMph: number,
  monoMs: number,
  tuning = TUNING,
): Outlook {
  const passedMin = outlook ? Math.floor((monoMs - outlook.startMs + JITTER_MS) / MINUTE_MS) : -1
  if (!outlook || passedMin < 0 || passedMin > FORGET_MIN)
    return during(NO_HISTORY, monoMs, gustMph, 1, tuning)
  const { history, startMs, peakMph, afterMin, expectedMph } = outlook
  if (passedMin === 0) {
    if (gustMph <= peakMph) return outlook
    if (gustMph > history.levelMph) return during(history, startMs, gustMph, afterMin, tuning)
    return { history, startMs, peakMph: gustMph, afterMin, expectedMph: Math.max(expectedMph, gustMph) }
  }
  // A slow sensor's reading has a wait on both sides and stands for that long. A gap has one on one side only.
  const closed = withPeak(history, peakMph, Math.min(afterMin, passedMin), tuning)
  return during(closed, startMs + passedMin * MINUTE_MS, gustMph, passedMin, tuning)
}

/** Never below the gust now. */
export function outlookGustMph(outlook: Outlook): number {
  return outlook.expectedMph
}

/** By the outlook as a multiple of a limit: the share of such times at which the limit was passed within 15 minutes. */
export const ODDS = [
  { ratio: 1.2, share: 0.24 },
  { ratio: 1.1, share: 0.14 },
  { ratio: 1, share: 0.03 },
]

/** Longer odds than these are shown, but wake no phone. */
export const WORTH_A_MESSAGE = 0.2

/** Null where the outlook is under the limit. */
export function oddsOfPassing(limitMph: number, outlookMph: number): number | null {
  return ODDS.find(({ ratio }) => outlookMph >= ratio * limitMph)?.share ?? null
}
