import { scaled } from '../../core/monitor/wind.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { hundredths } from '../../core/units.ts'
import { eachSecond, SPAN_BREAK_MS, type Summary } from '../store/batch.ts'
import { PER_MPH } from '../store/readings.ts'
import { Buckets } from '../store/recent.ts'
import type { ScaledSensor, Setup } from './setup.ts'
import type { Span } from './spans.ts'

/** A stored gust as the monitor saw it. */
export function mphOf(gust: number, sensor: ScaledSensor): number {
  return scaled(hundredths((gust / PER_MPH) * sensor.gustFactor), sensor.heightScale ?? 1)
}

/** Whole minutes, or seconds that divide a minute, so that no summary's peak lies across two buckets. */
function bucketMsFor({ fromMs, toMs }: Span, points: number): number {
  const leastMs = (toMs - fromMs) / Math.max(1, points - 1)
  const seconds = [1, 2, 3, 5, 10, 15, 20, 30].find((each) => each * SECOND_MS >= leastMs)
  return seconds ? seconds * SECOND_MS : Math.ceil(leastMs / MINUTE_MS) * MINUTE_MS
}

/** Gathers a structure's sensors into one line of highest gusts, and the gaps when none of them had data. */
export class Trace {
  readonly buckets: Buckets
  readonly needsSeconds: boolean
  /** `staleMs` is when the last reading of the run stopped being current. */
  private readonly runs: (Span & { staleMs: number })[] = []

  constructor(
    private readonly setup: Setup,
    private readonly span: Span,
    points: number,
  ) {
    const bucketMs = bucketMsFor(span, points)
    this.buckets = new Buckets(bucketMs)
    this.needsSeconds = bucketMs < MINUTE_MS
  }

  add(summary: Summary, sensor: ScaledSensor): void {
    const { minute, spans } = summary
    const startMs = minute * MINUTE_MS
    if (this.needsSeconds) eachSecond(summary, (atMs, gust) => this.buckets.add(atMs, mphOf(gust, sensor)))
    else this.buckets.add(startMs, mphOf(summary.peak, sensor))

    const currentMs = Math.max(SPAN_BREAK_MS, 3 * this.setup.intervalMs(sensor, startMs))
    for (let i = 0; i < spans.length; i += 2) {
      const fromMs = startMs + (spans[i] ?? 0)
      const toMs = startMs + (spans[i + 1] ?? 0)
      const last = this.runs.at(-1)
      if (last && fromMs >= last.toMs && fromMs <= last.staleMs) {
        last.toMs = toMs
        last.staleMs = toMs + currentMs
      } else this.runs.push({ fromMs, toMs, staleMs: toMs + currentMs })
    }
  }

  /** From the last reading before a silence to the first after it. */
  gaps(): Span[] {
    const runs = this.runs.sort((a, b) => a.fromMs - b.fromMs)
    const gaps: Span[] = []
    let lastMs = this.span.fromMs
    let staleMs = runs[0] ? lastMs + runs[0].staleMs - runs[0].toMs : lastMs
    for (const run of runs) {
      if (run.fromMs > staleMs) gaps.push({ fromMs: lastMs, toMs: run.fromMs })
      lastMs = Math.max(lastMs, run.toMs)
      staleMs = Math.max(staleMs, run.staleMs)
    }
    if (this.span.toMs > staleMs) gaps.push({ fromMs: lastMs, toMs: this.span.toMs })
    return gaps
  }
}
