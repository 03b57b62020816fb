import { GUST_MS, GustWindow } from '../core/gust.ts'
import type { Basis } from '../core/messages.ts'
import { HOUR_MS } from '../core/time.ts'
import type { Sample } from './protocols/index.ts'

export interface Reading {
  monoMs: number
  gustMph: number
  speedMph: number
  directionDeg?: number
  intervalMs?: number
  basis?: Basis
}

const GAPS_KEPT = 5
/** Samples closer than this came in one burst, and say nothing of the sensor's rate. */
const BURST_MS = 5
/** Some bridges send one report's mean and gust as two messages, within this of each other. */
const ONE_REPORT_MS = 400
/** A sensor at least this fast gives a 3-second gust. The margin is for jitter on one that sends every 3 s. */
const FAST_MS = GUST_MS * 1.2

/** One sensor's samples as gusts, with its measured interval. */
export class Gusts {
  private readonly window = new GustWindow()
  private readonly gapsMs: number[] = []
  private lastMs: number | undefined
  private peak = { mph: 0, monoMs: -Infinity }

  /** The lower median, so that a dropout does not teach the server to wait longer. */
  get intervalMs(): number | undefined {
    if (this.gapsMs.length < 2) return undefined
    const sorted = this.gapsMs.toSorted((a, b) => a - b)
    return Math.min(Math.round(sorted[(sorted.length - 1) >> 1] ?? 0), HOUR_MS)
  }

  /** Takes the samples that arrived together. An adapter or a busy machine batches them, so they are spread back. */
  add(samples: Sample[], nowMs: number): Reading[] {
    const isReport = samples.some(({ averaged, gustMph }) => averaged || gustMph !== undefined)
    const gapMs = this.lastMs === undefined ? 0 : (nowMs - this.lastMs) / samples.length
    const spacingMs = Math.min(gapMs, this.intervalMs ?? gapMs)
    if (gapMs >= (isReport ? ONE_REPORT_MS : BURST_MS)) {
      if (this.gapsMs.push(gapMs) > GAPS_KEPT) this.gapsMs.shift()
      this.lastMs = nowMs
    } else if (this.lastMs === undefined || !isReport) this.lastMs = nowMs
    return samples.map((sample, i) => this.read(sample, nowMs - (samples.length - 1 - i) * spacingMs))
  }

  private read({ speedMph, gustMph, directionDeg, averaged }: Sample, monoMs: number): Reading {
    const { intervalMs } = this
    const meanMph = this.window.add(monoMs, speedMph)
    if (gustMph !== undefined) this.peak = { mph: Math.max(gustMph, speedMph), monoMs }
    const common = { monoMs, speedMph, directionDeg, intervalMs }
    if (monoMs - this.peak.monoMs < ONE_REPORT_MS)
      return { ...common, gustMph: Math.max(this.peak.mph, meanMph), basis: 'peak' }
    if (intervalMs !== undefined && intervalMs <= FAST_MS)
      return { ...common, gustMph: meanMph, basis: 'gust' }
    const basis = averaged ? 'mean' : intervalMs === undefined ? undefined : 'spot'
    return { ...common, gustMph: meanMph, basis }
  }
}
