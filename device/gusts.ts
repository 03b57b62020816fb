import { GUST_MS, GustWindow, SLOW_MS } from '../core/gust.ts'
import { Interleaving } from '../core/interleaving.ts'
import type { Basis } from '../core/messages.ts'
import { quantile } from '../core/quantile.ts'
import { HOUR_MS } from '../core/time.ts'
import type { Sample } from './protocols/index.ts'

export interface Reading {
  monoMs: number
  gustMph: number
  /** The mean that a sensor reports beside its own gust. Never one raw sample: the server counts the larger figure. */
  speedMph?: number
  directionDeg?: number
  intervalMs?: number
  basis?: Basis
  /** Never current. */
  late?: boolean
}

const GAPS_KEPT = 5
/** Samples closer than this came in one burst, and say nothing of the sensor's rate. */
const BURST_MS = 5
/** Some bridges send one report's mean and gust as two messages, within this of each other. */
const ONE_REPORT_MS = 400
/** Past this interval each sample is its own 3 seconds, and one that comes early is not mixed with the last. */
const ALONE_MS = GUST_MS * 0.9

/** Until its interval is measured, a station that sends summaries is allowed this, and no sensor more than the most. */
const FIRST_CONTACT_MS = { summary: 20_000, most: 60_000 }

/** One sensor's samples as gusts, with its measured interval. */
export class Gusts {
  private readonly window = new GustWindow()
  readonly interleaving = new Interleaving()
  private recent: { monoMs: number; mph: number }[] = []
  private readonly gapsMs: number[] = []
  private lastMs: number | undefined
  private peak = { mph: 0, untilMs: -Infinity }

  /** The lower median, so that a dropout does not teach the server to wait longer. */
  get intervalMs(): number | undefined {
    if (this.gapsMs.length < 2) return undefined
    return Math.min(Math.round(quantile(this.gapsMs, 0.5)), HOUR_MS)
  }

  /** At first contact, so that a slow sensor is not called silent while its second and third reports are due. */
  private likelyIntervalMs(isReport: boolean): number | undefined {
    const [gapMs = isReport ? FIRST_CONTACT_MS.summary : 0] = this.gapsMs
    return gapMs > SLOW_MS ? Math.min(Math.round(gapMs), FIRST_CONTACT_MS.most) : undefined
  }

  /** Takes the samples that arrived together. An adapter or a busy machine batches them, so they are spread back. */
  add(samples: Sample[], nowMs: number): Reading[] {
    const isReport = samples.some(({ averaged, gustMph }) => averaged || gustMph !== undefined)
    const elapsedMs = nowMs - (this.lastMs ?? nowMs)
    const isOneReport = isReport && (this.intervalMs ?? Infinity) > ALONE_MS
    const spacingMs = isOneReport ? 0 : Math.min(elapsedMs / samples.length, this.intervalMs ?? Infinity)
    const gapMs = isReport ? elapsedMs : elapsedMs / samples.length
    const counts = gapMs >= (isReport ? ONE_REPORT_MS : BURST_MS)
    if (counts && this.gapsMs.push(gapMs) > GAPS_KEPT) this.gapsMs.shift()
    if (counts || !isReport || this.lastMs === undefined) this.lastMs = nowMs
    const intervalMs = this.intervalMs ?? this.likelyIntervalMs(isReport)
    return samples.map((sample, i) => ({
      ...this.read(sample, nowMs - (samples.length - 1 - i) * spacingMs),
      ...(sample.missesGusts && { basis: 'mean' as const }),
      intervalMs,
    }))
  }

  /** Two sensors under one name must not be averaged, and cannot be parted, so their highest sample stands. */
  private windowed(monoMs: number, mph: number): number {
    const meanMph = this.window.add(monoMs, mph)
    this.recent = [
      ...this.recent.filter((one) => one.mph > mph && monoMs - one.monoMs < GUST_MS),
      { monoMs, mph },
    ]
    return this.interleaving.isSeen(monoMs) ? (this.recent[0]?.mph ?? mph) : meanMph
  }

  private read({ speedMph, gustMph, directionDeg, averaged }: Sample, monoMs: number): Reading {
    const { intervalMs } = this
    // A gust that comes by itself governs the means that follow for its own 3 seconds.
    if (gustMph !== undefined)
      this.peak = { mph: gustMph, untilMs: monoMs + (gustMph === speedMph ? GUST_MS : ONE_REPORT_MS) }
    if (gustMph === undefined && (intervalMs ?? 0) <= SLOW_MS) this.interleaving.add(monoMs, speedMph)
    // A summary's mean stays out of the window, where it would water down the samples that come between summaries.
    const standsAlone = gustMph !== undefined || (intervalMs ?? 0) > ALONE_MS
    const mph = standsAlone ? speedMph : this.windowed(monoMs, speedMph)
    const common = { monoMs, directionDeg, ...(gustMph !== undefined && { speedMph }) }
    if (monoMs < this.peak.untilMs) return { ...common, gustMph: Math.max(this.peak.mph, mph), basis: 'peak' }
    if (intervalMs !== undefined && intervalMs <= SLOW_MS) return { ...common, gustMph: mph, basis: 'gust' }
    return {
      ...common,
      gustMph: mph,
      basis: averaged ? 'mean' : intervalMs === undefined ? undefined : 'spot',
    }
  }
}
