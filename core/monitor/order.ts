// Which step of the plan is in force. Up at once; down slowly, and only on wind that can be believed.
import { mphOf, shownAgainst, trips, type Limit } from '../limit.ts'
import { isEvacuation, isExcused, planSteps, type PlanStep } from '../plan.ts'
import type { Time } from '../time.ts'
import type { Cause, StructureView } from '../view.ts'
import { isDoneIn } from './duties.ts'
import type { Peak } from './peaks.ts'
import { provenMs } from './sensor.ts'
import type { MonitorConfig, Monitored } from './state.ts'
import { expectations, heldIn, holdsOf, type Held, type Wind } from './wind.ts'

/** A step that applies, and why. */
interface Call {
  step: PlanStep
  cause: Cause
}

function holdMsOf({ holdMs }: MonitorConfig, { until }: PlanStep): number {
  return until.forMs ?? holdMs
}

function heldFor(monitored: Monitored, wind: Wind, { until }: PlanStep): Held {
  return until.forMs === null ? wind : heldIn(holdsOf(monitored), until.forMs)
}

function causeOf(monitored: Monitored, wind: Wind, step: PlanStep): Cause | undefined {
  const { peak, meanPeak } = heldFor(monitored, wind, step)
  // An estimate may lower a screen, but only a measurement or a person stops a show.
  const expected = wind.expected.find(({ source }) => source === 'declared' || !isEvacuation(step))
  if (expected && expected.gustMph > (peak?.gustMph ?? -1) && trips(step.gust, expected.gustMph))
    return expected
  if (peak && trips(step.gust, peak.gustMph))
    return { gustMph: peak.gustMph, atMs: peak.atMs, source: 'measured' }
  if (!meanPeak || !trips(step.mean, meanPeak.gustMph)) return undefined
  return { gustMph: peak?.gustMph ?? 0, meanMph: meanPeak.gustMph, atMs: meanPeak.atMs, source: 'measured' }
}

/** The last step that the wind brings on, with no regard to the order in force. Null where that is no action. */
export function calledFor(monitored: Monitored, wind: Wind): Call | null {
  const steps = planSteps(monitored.config.structure.plan)
  for (let rank = steps.length - 1; rank > 0; rank--) {
    const step = steps[rank]
    const cause = step && causeOf(monitored, wind, step)
    if (cause && !isExcused(step, isDoneIn(monitored))) return { step, cause }
  }
  return null
}

/** However large the margin, a low limit stays within reach. */
function isWithinMargin(limit: Limit | null, marginMph: number, mph: number): boolean {
  if (!limit) return false
  const endMph = Math.max(mphOf(limit) - marginMph, mphOf(limit) / 2)
  return trips(limit, mph) || shownAgainst(limit, mph) > shownAgainst(limit, endMph)
}

/** Whether a held gust or mean keeps a step in force. The all-clear is a person's judgement, and takes no margin. */
function keeps(config: MonitorConfig, step: PlanStep, of: 'gust' | 'mean', peak: Peak | undefined): boolean {
  const { under } = step.until
  const marginMph = isEvacuation(step) || under ? 0 : (config.easeMarginMph ?? 0)
  const limit = under && of === 'gust' ? { value: under.value, unit: under.unit, inclusive: true } : step[of]
  return peak !== undefined && isWithinMargin(limit, marginMph, peak.gustMph)
}

/** What is left of the time that a step had to run when its settings were loosened. */
export function promisedMs(monitored: Monitored, rank?: number): number {
  const { config, state, sensors } = monitored
  if (!state.promised) return 0
  const { steps, fromMs } = state.promised
  const sinceMs = Math.max(
    0,
    ...sensors.map((each, i) => provenMs(each, config.holdMs) - (fromMs[i] ?? Infinity)),
  )
  const standing = steps.filter(
    (step) => step.rank === (rank ?? step.rank) && !isExcused(step, isDoneIn(monitored)),
  )
  return Math.max(0, ...standing.map(({ leftMs }) => leftMs - sinceMs))
}

function isKept(monitored: Monitored, wind: Wind, step: PlanStep): boolean {
  if (promisedMs(monitored, step.rank) > 0) return true
  const { peak, meanPeak } = heldFor(monitored, wind, step)
  const { config } = monitored
  return (
    (keeps(config, step, 'gust', peak) || keeps(config, step, 'mean', meanPeak)) &&
    !isExcused(step, isDoneIn(monitored))
  )
}

/** The highest step, from the order's down to just above this rank, that has yet to end. */
function keptAbove(monitored: Monitored, wind: Wind, rank: number): PlanStep | undefined {
  return planSteps(monitored.config.structure.plan)
    .slice(rank + 1, (monitored.state.order?.rank ?? 0) + 1)
    .findLast((step) => isKept(monitored, wind, step))
}

/** The rank that must now be in force, given the one that the wind calls for. Null while nothing is known. */
export function nextRank(
  monitored: Monitored,
  wind: Wind,
  calledRank: number,
  allClear: boolean,
): number | null {
  const { order } = monitored.state
  const live = wind.now !== null
  if (!order) return live || calledRank > 0 ? calledRank : null
  if (calledRank >= order.rank) return calledRank
  if (!live || (isEvacuation(order) && !allClear)) return order.rank
  return keptAbove(monitored, wind, calledRank)?.rank ?? calledRank
}

export function allClearStatus(monitored: Monitored, wind: Wind): StructureView['allClear'] {
  const { order, missed, needsInspection } = monitored.state
  if (!order || !isEvacuation(order)) return missed ? 'needs-inspection' : null
  const standing = [calledFor(monitored, wind)?.step, keptAbove(monitored, wind, 0)]
  if (standing.some((step) => step && isEvacuation(step))) return 'too-windy'
  if (!wind.now) return 'no-data'
  return needsInspection || missed ? 'needs-inspection' : 'ready'
}

/** How long until the step can end, with no higher wind; and any sensor that is keeping that time from running. */
export function timeLeft(
  monitored: Monitored,
  step: PlanStep,
  time: Time,
): { leftMs: number; waitsFor: string | null } {
  const { config } = monitored
  let leftMs = promisedMs(monitored, step.rank)
  let waitsFor = null
  if (isExcused(step, isDoneIn(monitored))) return { leftMs, waitsFor }
  for (const { gustMph, source, untilMs } of expectations(monitored))
    if (trips(step.gust, gustMph) && (source === 'declared' || !isEvacuation(step)))
      leftMs = Math.max(leftMs, untilMs - time.monoMs)
  const holdMs = holdMsOf(config, step)
  for (const hold of holdsOf(monitored)) {
    const keeping = [
      ...hold.peaks.filter((peak) => keeps(config, step, 'gust', peak)),
      ...hold.meanPeaks.filter((peak) => keeps(config, step, 'mean', peak)),
    ]
    const lastMs = Math.max(...keeping.map(({ dataMs }) => dataMs))
    if (lastMs <= hold.expiredMs(holdMs)) continue
    const endsInMs = lastMs + holdMs - hold.dataMs
    leftMs = Math.max(leftMs, endsInMs)
    if (hold.sensor && (hold.sensor.fault || endsInMs <= 0)) waitsFor = hold.sensor.id
  }
  return { leftMs, waitsFor }
}

export function countdown(monitored: Monitored, time: Time): Pick<StructureView, 'easeInS' | 'easeWaitsFor'> {
  const { order } = monitored.state
  if (!order?.rank) return { easeInS: null, easeWaitsFor: null }
  // An all-clear waits for every level of an evacuation.
  const times = planSteps(monitored.config.structure.plan)
    .slice(0, order.rank + 1)
    .filter((step) => step.rank === order.rank || isEvacuation(step))
    .map((step) => timeLeft(monitored, step, time))
  return {
    easeInS: Math.ceil(Math.max(0, ...times.map(({ leftMs }) => leftMs)) / 1000),
    easeWaitsFor: times.findLast(({ waitsFor }) => waitsFor)?.waitsFor ?? null,
  }
}
