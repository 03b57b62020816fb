// What the readings say of one structure: its peak, its lowest factor of safety, and its time over each limit.
import { trips, type Limit as PlanLimit } from '../../../core/limit.ts'
import { listedSteps, stepFor, writtenAs, type Plan, type PlanStep } from '../../../core/plan.ts'
import { assess } from '../../../core/structures/index.ts'
import type { Check, Position } from '../../../core/structures/types.ts'
import { MINUTE_MS, SECOND_MS } from '../../../core/time.ts'
import type { SensorDescription, WindSeries } from '../../../core/view.ts'
import { eachSecond, type Summary } from '../../store/batch.ts'
import type { LoggedOf, Reader } from '../reader.ts'
import { cutAt, type Setup, type StructureEra } from '../setup.ts'
import { SpanSet, type Span } from '../spans.ts'
import { mphOf, Trace } from '../wind.ts'

const CHART_POINTS = 600

export interface Gust {
  gustMph: number
  atMs: number
  sensorId: string
}

/** A time with one plan and one position of the screen. */
export interface Spell extends Span {
  position: Position
  /** False where the screen is only assumed to be at its tallest. */
  confirmed: boolean
  plan: Plan
  ratedMph: number | null
  peak: Gust | null
  check: Check | null
  overRatingMs: number
}

export interface SensorTotals {
  sensor: SensorDescription
  readings: number
  late: number
  peak: Gust | null
}

export interface Figures {
  series: WindSeries
  gaps: Span[]
  spells: Spell[]
  /** The time for which the gust was in each step's range or above it. */
  overSteps: { plan: Plan; step: PlanStep; ms: number }[]
  sensors: SensorTotals[]
}

interface Limit {
  limit: PlanLimit | null
  spans: SpanSet
}

export function higher(a: Gust | null, b: Gust | null): Gust | null {
  if (!a || !b) return a ?? b
  return b.gustMph > a.gustMph || (b.gustMph === a.gustMph && b.atMs < a.atMs) ? b : a
}

/** A height between two rows of the plan has the rating of the taller. */
function ratingAt(plan: Plan, position: Position): number | null {
  if (position === 'none') return plan.frameRatedGustMph
  const row = plan.heights.findLast(({ heightFt }) => heightFt >= position) ?? plan.heights[0]
  return row?.ratedGustMph ?? plan.frameRatedGustMph
}

/** A second counts whole if any reading in it is over, and a slow sensor's reading stands for its whole interval. */
function countTimeOver(
  summary: Summary,
  sensor: SensorDescription,
  intervalMs: number,
  limits: Limit[],
): void {
  const peakMph = mphOf(summary.peak, sensor)
  const passed = limits.filter(({ limit }) => trips(limit, peakMph))
  if (passed.length === 0) return
  const earlierMs = Math.max(0, intervalMs - SECOND_MS)
  eachSecond(summary, (atMs, gust) => {
    const gustMph = mphOf(gust, sensor)
    for (const { limit, spans } of passed)
      if (trips(limit, gustMph)) spans.add(atMs - earlierMs, atMs + SECOND_MS)
  })
}

export async function figuresOf(
  reader: Reader,
  {
    setup,
    period,
    eras,
    heights,
  }: {
    setup: Setup
    period: Span
    eras: StructureEra[]
    heights: LoggedOf<'height' | 'height-lapsed' | 'record-restored'>[]
  },
): Promise<Figures> {
  const trace = new Trace(setup, period, CHART_POINTS)
  const spells: Spell[] = []
  const steps = new Map<string, Limit & { plan: Plan; step: PlanStep }>()
  const sensors = new Map<string, SensorTotals>()

  for (const era of eras) {
    const { plan } = era.structure
    const stepLimits = listedSteps(plan)
      .filter(({ gust }) => gust)
      .map((step) => {
        const key = JSON.stringify([step.gust, step.name, step.stage, step.requiredHeightFt])
        const limit = steps.get(key) ?? { limit: step.gust, spans: new SpanSet(), plan, step }
        steps.set(key, limit)
        return limit
      })

    for (const { change, ...span } of cutAt(era, heights)) {
      const confirmed = change?.type === 'height' ? change.position : undefined
      const position = confirmed ?? stepFor(plan, 0).requiredHeightFt ?? 'none'
      const ratedMph = ratingAt(plan, position)
      const rating = {
        limit: ratedMph === null ? null : { ...writtenAs(plan, ratedMph), inclusive: false },
        spans: new SpanSet(),
      }
      const limits = [rating, ...stepLimits]
      let peak: Gust | null = null
      for (const sensor of era.sensors) {
        const totals = { readings: 0, late: 0, peak: null, ...sensors.get(sensor.id), sensor }
        sensors.set(sensor.id, totals)
        for await (const page of reader.summaries(sensor.id, span, true)) {
          for (const [i, summary] of page.entries()) {
            const atMs = summary.minute * MINUTE_MS + summary.peakMs
            const gust = { gustMph: mphOf(summary.peak, sensor), atMs, sensorId: sensor.id }
            peak = higher(peak, gust)
            totals.peak = higher(totals.peak, {
              ...gust,
              gustMph: mphOf(summary.peak, { ...sensor, heightScale: 1 }),
            })
            totals.readings += summary.count
            totals.late += summary.late
            trace.add(summary, sensor)
            countTimeOver(summary, sensor, setup.intervalMs(sensor, atMs), limits)
            if (i % 200 === 0) await reader.pause()
          }
        }
      }
      const check = peak && assess(era.structure, { gustMph: peak.gustMph, position }).governing
      const overRatingMs = rating.spans.totalMs(span)
      spells.push({
        ...span,
        position,
        confirmed: confirmed !== undefined,
        plan,
        ratedMph,
        peak,
        check,
        overRatingMs,
      })
    }
  }

  const overSteps: Figures['overSteps'] = []
  for (const { plan, step, spans } of [...steps.values()].sort(
    (a, b) => a.step.fromMph - b.step.fromMph || a.step.rank - b.step.rank,
  )) {
    overSteps.push({ plan, step, ms: spans.totalMs(period) })
    await reader.pause()
  }
  return {
    series: trace.buckets.series(),
    gaps: trace.gaps(),
    spells,
    overSteps,
    sensors: [...sensors.values()],
  }
}
