// A sensor's mean speed over one period, for the plans that set a limit on it.
import { MINUTE_MS } from '../time.ts'
import { hundredths } from '../units.ts'
import { addPeak, dropPeaks, rewound, type Peak, type Peaks } from './peaks.ts'

const SLOTS = 60

export interface Mean {
  periodMs: number
  /** The period in equal parts, each with its time of data and its speed times that time. */
  slots: readonly { index: number; ms: number; sum: number }[]
  /** Null until there is a minute of data. */
  mph: number | null
  /** Its highest values, held as gusts are. */
  peaks: Peaks
}

function newMean(periodMs: number, peaks: Peaks = []): Mean {
  return { periodMs, slots: [], mph: null, peaks }
}

/** Takes a speed that stands for the `ms` that end at `endMs`, which may be in the past. */
export function addSpeed(mean: Mean, mph: number, ms: number, endMs: number, nowMs: number): Mean {
  const indexAt = (monoMs: number): number => Math.floor((monoMs * SLOTS) / mean.periodMs)
  const index = indexAt(endMs - Math.min(ms, mean.periodMs) / 2)
  const known = mean.slots.find((slot) => slot.index === index)
  const added = { index, ms: (known?.ms ?? 0) + ms, sum: (known?.sum ?? 0) + mph * ms }
  const slots = [...mean.slots.filter((slot) => slot !== known), added].filter(
    (slot) => slot.index >= indexAt(nowMs) - SLOTS,
  )
  // The oldest part has partly left the period.
  const leftShare = 1 - ((nowMs * SLOTS) / mean.periodMs - indexAt(nowMs))
  let [totalMs, total] = [0, 0]
  for (const slot of slots) {
    const share = slot.index === indexAt(nowMs) - SLOTS ? leftShare : 1
    totalMs += share * slot.ms
    total += share * slot.sum
  }
  return { ...mean, slots, mph: totalMs >= Math.min(MINUTE_MS, 0.9 * mean.periodMs) ? total / totalMs : null }
}

/** What one current reading does to a mean. */
interface Turn {
  /** Null where the sensor may not speak. */
  speedMph: number | null
  forMs: number
  monoMs: number
  /** The reading's own, which dates the mean. */
  peak: Peak
  expiredMs: number
}

export function meanOf({ means }: { means: readonly Mean[] }, periodMs: number): Mean | undefined {
  return means.find((mean) => mean.periodMs === periodMs) ?? means[0]
}

export function nextMeans(
  before: { means: readonly Mean[] },
  periodsMs: number[],
  { speedMph, forMs, monoMs, peak, expiredMs }: Turn,
): Mean[] {
  return periodsMs.map((periodMs) => {
    // Under a new period, what the old one held still stands.
    const old = meanOf(before, periodMs) ?? newMean(periodMs)
    let mean = old.periodMs === periodMs ? old : newMean(periodMs, old.peaks)
    if (speedMph === null) return { ...mean, peaks: rewound(mean.peaks, peak.dataMs) }
    mean = addSpeed(mean, speedMph, forMs, monoMs, monoMs)
    const peaks =
      mean.mph === null ? mean.peaks : addPeak(mean.peaks, { ...peak, gustMph: hundredths(mean.mph) })
    return { ...mean, peaks: dropPeaks(peaks, expiredMs) }
  })
}
