// A sensor's mean speed over one period, for the plans that set a limit on it.
import { MINUTE_MS } from '../time.ts'
import type { Peaks } from './peaks.ts'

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

export function newMean(periodMs: number, peaks: Peaks = []): Mean {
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
