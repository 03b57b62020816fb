// A sensor's mean speed over one period, for the plans that set a limit on it.
import { MINUTE_MS, SECOND_MS } from '../time.ts'
import { hundredths } from '../units.ts'
import { addPeak, dropPeaks, rewound, type Peak, type Peaks } from './peaks.ts'

const SLOTS = 60

/** One of the period's equal parts, with its time of data and its speed times that time. */
interface Slot {
  index: number
  ms: number
  sum: number
}

/** The parts that are not being added to. They are summed once, for all the readings of one part. */
interface Others {
  slots: readonly Slot[]
  /** The part that the present was in. */
  nowIndex: number
  /** Of all but the oldest, which has partly left the period. */
  ms: number
  sum: number
  oldest: Slot
}

export interface Mean {
  periodMs: number
  /** The part that was last added to. */
  open?: Slot
  others?: Others
  /** Null until there is a minute of data. */
  mph: number | null
  /** Its highest values, held as gusts are. */
  peaks: Peaks
}

function newMean(periodMs: number, peaks: Peaks = []): Mean {
  return { periodMs, open: undefined, others: undefined, mph: null, peaks }
}

function reopened(mean: Mean, index: number, nowIndex: number): { open: Slot; others: Others } {
  if (mean.open?.index === index && mean.others?.nowIndex === nowIndex)
    return { open: mean.open, others: mean.others }
  let open = { index, ms: 0, sum: 0 }
  let oldest = { index: nowIndex - SLOTS, ms: 0, sum: 0 }
  const slots: Slot[] = []
  let ms = 0
  let sum = 0
  for (const slot of (mean.others?.slots ?? []).concat(mean.open ?? [])) {
    if (slot.index < oldest.index) continue
    if (slot.index === index) open = slot
    else {
      slots.push(slot)
      if (slot.index === oldest.index) oldest = slot
      else [ms, sum] = [ms + slot.ms, sum + slot.sum]
    }
  }
  return { open, others: { slots, nowIndex, ms, sum, oldest } }
}

/** Takes a speed that stands for the `ms` that end at `endMs`, which may be in the past. */
export function addSpeed(
  mean: Mean,
  speedMph: number,
  ms: number,
  endMs: number,
  nowMs: number,
  overlapMs = 0,
): Mean {
  // Speeds that are running means already cover part of the period. To average them over all of it would be late, and low.
  const periodMs = Math.max(SECOND_MS, mean.periodMs - overlapMs)
  const index = Math.floor(((endMs - Math.min(ms, periodMs) / 2) * SLOTS) / periodMs)
  const now = (nowMs * SLOTS) / periodMs
  const nowIndex = Math.floor(now)
  const { open: before, others } = reopened(mean, index, nowIndex)
  const open = { index, ms: before.ms + ms, sum: before.sum + speedMph * ms }
  const oldestShare = 1 - (now - nowIndex)
  const openShare = index === nowIndex - SLOTS ? oldestShare : Number(index > nowIndex - SLOTS)
  const totalMs = others.ms + oldestShare * others.oldest.ms + openShare * open.ms
  const total = others.sum + oldestShare * others.oldest.sum + openShare * open.sum
  const mph = totalMs >= Math.min(MINUTE_MS, 0.9 * periodMs) ? total / totalMs : null
  return { periodMs: mean.periodMs, open, others, mph, peaks: mean.peaks }
}

/** What one current reading does to a mean. */
interface Turn {
  /** Null where the sensor may not speak. */
  speedMph: number | null
  forMs: number
  overlapMs: number | undefined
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
  { speedMph, forMs, overlapMs, monoMs, peak: { atMs, dataMs }, expiredMs }: Turn,
): Mean[] {
  return periodsMs.map((periodMs) => {
    // Under a new period, what the old one held still stands.
    const old = meanOf(before, periodMs) ?? newMean(periodMs)
    const mean = old.periodMs === periodMs ? old : newMean(periodMs, old.peaks)
    if (speedMph === null) return { ...mean, peaks: rewound(mean.peaks, dataMs) }
    const { open, others, mph } = addSpeed(mean, speedMph, forMs, monoMs, monoMs, overlapMs)
    const peaks = mph === null ? mean.peaks : addPeak(mean.peaks, { gustMph: hundredths(mph), atMs, dataMs })
    return { periodMs, open, others, mph, peaks: dropPeaks(peaks, expiredMs) }
  })
}
