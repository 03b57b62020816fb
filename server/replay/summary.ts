import { DateTime } from 'luxon'
import { durationText, gustText, shownMph, type DisplayUnits } from '../../core/display.ts'
import type { SiteEvent } from '../../core/events.ts'
import type { LineCounts, Log, LogDescription, LogReading, SkippedRows } from '../../core/log.ts'
import { staleAfterMs } from '../../core/monitor/cadence.ts'
import { levelName, orderHeadline } from '../../core/orders.ts'
import {
  isAtLeast,
  isEvacuation,
  listedSteps,
  meanPeriodOf,
  planSteps,
  stepFor,
  type PlanStep,
  type Stage,
} from '../../core/plan.ts'
import type { Structure } from '../../core/structures/index.ts'
import { unitsOf } from '../../core/structures/units-of.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { fromMph, parseSpeedUnit } from '../../core/units.ts'

const LONGEST_GAPS = 10

interface StepName {
  /** Its place in the plan. */
  rank: number
  stage: Stage
  level: string | null
  requiredHeightFt: number | null
  /** As the crew would have read it. */
  order: string
}

/** Every time is ISO 8601 in the log's zone. A log with no clock starts at 1970-01-01T00:00:00Z. */
export interface StepChange extends StepName {
  time: string
  gustMph: number
  /** Where it was the mean that brought it on. */
  meanMph?: number
  worse: boolean
  /** For how long the outlook had been warning of this step. Null where it had not, or the step is an easing. */
  warnedS: number | null
  /** What a person would have had to do first. */
  assumed: ('inspection' | 'all-clear')[]
}

export interface ReplaySummary {
  readings: number
  skipped: number
  peakGustMph: number
  peakAt: string
  /** In the log's own unit, converted before it is rounded. */
  peakAsLogged: number
  highestStage: Stage
  lowestHeightFt: number | null
  /** The first is the step at the log's first reading. */
  changes: StepChange[]
  warnings: string[]
  structure: string
  /** Those of the structure's file, in which the words are. */
  units: DisplayUnits
  log: LogDescription
  skippedRows: SkippedRows[]
  lines: LineCounts
  /** How long each order that came up stood while there was data, mildest first. */
  orders: (StepName & { durationS: number })[]
  /** What the plan would have cost: its orders to lower or stop, and the time lowered or stopped while there was data. */
  cost: { orders: number; loweredMin: number; stoppedMin: number }
  /** What the first recipient's phone would have got, had they answered in 30 s and acted in 3 minutes. */
  messages: { time: string; text: string }[]
  /** The longest stretches with no data, in time order. */
  gaps: { time: string; durationS: number }[]
}

function isoText(atMs: number, { timeZone }: LogDescription): string {
  return DateTime.fromMillis(atMs, { zone: timeZone }).toISO({ suppressMilliseconds: true }) ?? ''
}

/** Watches a replay and sums it up. */
export class Summariser {
  private readonly changes: StepChange[] = []
  private readonly messages: ReplaySummary['messages'] = []
  private peak = { gustMph: -1, atMs: 0 }
  private readonly units: DisplayUnits
  private step: PlanStep
  private worst: PlanStep
  /** By the rank of a step. */
  private readonly durationsMs: (number | undefined)[] = []
  private warnedFromMs: (number | undefined)[] = []
  private assumed: StepChange['assumed'] = []
  private lastMs: number
  /** By sensor, where the log has several. */
  private readonly heardMs = new Map<string, number>()
  private countedToMs: number
  private gaps = { count: 0, totalMs: 0, longest: [] as { atMs: number; lengthMs: number }[] }
  /** While there are readings that the monitor does not believe. */
  private doubt = { fromMs: null as number | null, totalMs: 0 }
  private spikes = { count: 0, highestMph: 0 }

  constructor(
    private readonly description: LogDescription,
    private readonly structure: Structure,
  ) {
    this.units = unitsOf(structure)
    this.step = this.worst = stepFor(structure.plan, 0)
    this.lastMs = this.countedToMs = description.firstMs
  }

  /** Call it once the monitor has had the reading. */
  reading({ atMs, gustMph, sensorId }: LogReading): void {
    if (gustMph > this.peak.gustMph) this.peak = { gustMph, atMs }
    this.lastMs = atMs
    if (this.description.sensors.length > 1) this.heardMs.set(sensorId, atMs)
  }

  event(event: SiteEvent, atMs: number): void {
    if (event.type === 'step' && !event.again) this.changeStep(event, atMs)
    if (event.type === 'inspection' || event.type === 'all-clear') this.assumed.push(event.type)
    if (event.type === 'feed') this.changeFeed(event.live, atMs)
    if (event.type === 'spike')
      this.spikes = {
        count: this.spikes.count + 1,
        highestMph: Math.max(this.spikes.highestMph, event.gustMph),
      }
    if (event.type === 'advice') {
      this.warnedFromMs = Array.from({ length: (event.rank ?? -1) + 1 }, (_, rank) =>
        rank > this.step.rank ? (this.warnedFromMs[rank] ?? atMs) : undefined,
      )
    }
  }

  message({ sentAtMs, text }: { sentAtMs: number; text: string }): void {
    this.messages.push({ time: isoText(sentAtMs, this.description), text })
  }

  private countTo(atMs: number): void {
    const { rank } = this.step
    this.durationsMs[rank] = (this.durationsMs[rank] ?? 0) + atMs - this.countedToMs
    this.countedToMs = atMs
  }

  private changeStep(
    { rank = 0, gustMph, meanMph, worse }: SiteEvent & { type: 'step' },
    atMs: number,
  ): void {
    const first = this.changes.length === 0
    if (!first) this.countTo(atMs)
    const step = (this.step = planSteps(this.structure.plan)[rank] ?? this.step)
    if (step.rank > this.worst.rank) this.worst = step
    const warnedFromMs = worse ? this.warnedFromMs[step.rank] : undefined
    this.warnedFromMs.fill(undefined, 0, step.rank + 1)
    this.changes.push({
      time: isoText(atMs, this.description),
      ...this.describe(step),
      gustMph,
      ...(meanMph !== undefined && { meanMph }),
      worse: worse && !first,
      warnedS: warnedFromMs === undefined ? null : (atMs - warnedFromMs) / SECOND_MS,
      assumed: this.assumed.splice(0),
    })
  }

  private changeFeed(live: boolean, atMs: number): void {
    const { doubt, lastMs } = this
    const quickestMs = Math.min(...this.description.sensors.map(({ intervalMs }) => staleAfterMs(intervalMs)))
    const silent = atMs - lastMs >= quickestMs
    if (live && doubt.fromMs !== null) doubt.totalMs += (silent ? lastMs : atMs) - doubt.fromMs
    doubt.fromMs = live || silent ? null : atMs
    if (live && silent) this.endGap(atMs)
  }

  private endGap(atMs: number): void {
    const lengthMs = atMs - this.lastMs
    this.countTo(Math.max(this.lastMs, this.countedToMs))
    this.countedToMs = atMs
    const longest = [...this.gaps.longest, { atMs: this.lastMs, lengthMs }].sort(
      (a, b) => b.lengthMs - a.lengthMs,
    )
    this.gaps = {
      count: this.gaps.count + 1,
      totalMs: this.gaps.totalMs + lengthMs,
      longest: longest.slice(0, LONGEST_GAPS),
    }
  }

  private describe(step: PlanStep): StepName {
    const { rank, stage, requiredHeightFt } = step
    const { plan } = this.structure
    const words = { level: levelName(plan, step, this.units), order: orderHeadline(plan, step, this.units) }
    return { rank, stage, requiredHeightFt, ...words }
  }

  private cost(): ReplaySummary['cost'] {
    const steps = planSteps(this.structure.plan)
    const minutesUnder = (matches: (step: PlanStep) => boolean): number =>
      Math.round(
        steps.filter(matches).reduce((ms, { rank }) => ms + (this.durationsMs[rank] ?? 0), 0) / MINUTE_MS,
      )
    // The short form has a step for a gust of exactly its first rating, which asks for nothing.
    const asksForWork = (step: PlanStep | undefined): boolean =>
      step !== undefined && isAtLeast(step.stage, 'lower') && listedSteps(this.structure.plan).includes(step)
    return {
      orders: this.changes.filter(({ rank, worse }, i) => (worse || i === 0) && asksForWork(steps[rank]))
        .length,
      loweredMin: minutesUnder((step) => asksForWork(step) && !isEvacuation(step)),
      stoppedMin: minutesUnder(isEvacuation),
    }
  }

  private warnings(): string[] {
    const { gaps, doubt, spikes, description } = this
    const stopped = description.sensors.map(({ id, intervalMs }) => {
      const earlyMs = this.lastMs - (this.heardMs.get(id) ?? Infinity)
      return (
        earlyMs > Math.max(MINUTE_MS, staleAfterMs(intervalMs)) &&
        `"${id}" stops ${durationText(earlyMs)} before the log does. Its last gusts stay held, so an order that they brought on stands to the end.`
      )
    })
    const periodMs = meanPeriodOf(this.structure.plan) ?? Infinity
    const speedMs = Math.max(description.speedOverMs ?? 0, description.intervalMs ?? 0)
    return [
      ...stopped,
      speedMs > 1.5 * periodMs &&
        `The plan limits the mean of ${durationText(periodMs)}, but each speed in the log stands for ${durationText(speedMs)}. That mean may have been higher than is shown.`,
      gaps.count > 0 &&
        `There is no wind data for ${durationText(gaps.totalMs)}, in ${gaps.count === 1 ? 'one gap' : `${gaps.count} gaps`}. The order stands through a gap, and the wind in it is unknown.`,
      doubt.totalMs > 0 &&
        `The sensor may have been stuck: its readings are not believed for ${durationText(doubt.totalMs)}, and no order eases in that time.`,
      spikes.count > 0 &&
        `${spikes.count === 1 ? 'One isolated spike' : `${spikes.count} isolated spikes`}, up to ${gustText(spikes.highestMph, this.units)}, counted like any other gust.`,
    ].filter((warning) => warning !== false)
  }

  finish({ description, readings, skipped, lines, warnings }: Log): ReplaySummary {
    this.countTo(this.lastMs)
    this.changeFeed(true, this.lastMs)
    return {
      readings,
      skipped: lines.skipped,
      peakGustMph: shownMph(this.peak.gustMph, this.units),
      peakAt: isoText(this.peak.atMs, description),
      peakAsLogged: Number(fromMph(this.peak.gustMph, parseSpeedUnit(description.unit) ?? 'mph').toFixed(1)),
      highestStage: this.worst.stage,
      lowestHeightFt: this.worst.requiredHeightFt,
      changes: this.changes,
      warnings: [...warnings, ...this.warnings()],
      structure: this.structure.name,
      units: this.units,
      log: description,
      skippedRows: skipped,
      lines,
      orders: planSteps(this.structure.plan).flatMap((step) => {
        const durationMs = this.durationsMs[step.rank]
        return durationMs === undefined ? [] : { ...this.describe(step), durationS: durationMs / SECOND_MS }
      }),
      cost: this.cost(),
      messages: this.messages,
      gaps: this.gaps.longest
        .toSorted((a, b) => a.atMs - b.atMs)
        .map(({ atMs, lengthMs }) => ({ time: isoText(atMs, description), durationS: lengthMs / SECOND_MS })),
    }
  }
}
