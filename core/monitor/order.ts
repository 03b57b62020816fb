// Which step of the plan is in force. Up at once; down slowly, and only on wind that can be believed.
import { isAtLeast, planSteps, stepFor, type PlanStep } from '../plan.ts'
import type { Time } from '../time.ts'
import { tenths } from '../units.ts'
import type { StructureView } from '../view.ts'
import { provenMs } from './sensor.ts'
import type { MonitorConfig, Monitored } from './state.ts'
import { governingGust, holdsOf, type Wind } from './wind.ts'

/** Only a person ends these. */
export function isEvacuation({ stage }: Pick<PlanStep, 'stage'>): boolean {
  return isAtLeast(stage, 'evacuate')
}

/** Whether a held gust keeps a step in force. The all-clear is a person's judgement, and takes no margin. */
function keeps({ structure, easeMarginMph = 0 }: MonitorConfig, step: PlanStep, gustMph: number): boolean {
  if (stepFor(structure.plan, gustMph).rank >= step.rank) return true
  // However large the margin, a low limit must stay within reach.
  return !isEvacuation(step) && gustMph > tenths(Math.max(step.fromMph - easeMarginMph, step.fromMph / 2))
}

/** The step that must now be in force, given the one that the governing gust calls for. Null while nothing is known. */
export function nextStep(
  { config, state: { order } }: Monitored,
  wind: Wind,
  called: PlanStep,
  allClear: boolean,
): PlanStep | null {
  const live = wind.now !== null
  if (!order) return live || called.rank > 0 ? called : null
  if (called.rank >= order.rank) return called
  const steps = planSteps(config.structure.plan)
  if (!live || (isEvacuation(order) && !allClear)) return steps[order.rank] ?? called
  const kept = steps.findLast(
    (step) => step.rank <= order.rank && keeps(config, step, wind.peak?.gustMph ?? 0),
  )
  return kept && kept.rank > called.rank ? kept : called
}

export function allClearStatus(monitored: Monitored, wind: Wind): StructureView['allClear'] {
  const { order, missed, needsInspection } = monitored.state
  if (!order || !isEvacuation(order)) return missed ? 'needs-inspection' : null
  const gustMph = governingGust(monitored, wind)?.gustMph ?? 0
  if (isEvacuation(stepFor(monitored.config.structure.plan, gustMph))) return 'too-windy'
  if (!wind.now) return 'no-data'
  return needsInspection || missed ? 'needs-inspection' : 'ready'
}

/** How long until the step can end, with no higher gust; and any sensor that is keeping that time from running. */
export function countdown(monitored: Monitored, time: Time): Pick<StructureView, 'easeInS' | 'easeWaitsFor'> {
  const { config, state } = monitored
  const { order, declared, advice } = state
  const { plan } = config.structure
  const step = planSteps(plan).find((each) => each.rank === order?.rank || isEvacuation(each))
  if (!order || !step?.rank) return { easeInS: null, easeWaitsFor: null }
  const callsForIt = ({ gustMph }: { gustMph: number }): boolean => stepFor(plan, gustMph).rank >= step.rank

  let leftMs = declared && callsForIt(declared) ? declared.untilMs - time.monoMs : 0
  if (config.bindingOutlook && advice && callsForIt(advice) && !isEvacuation(step))
    leftMs = Math.max(leftMs, advice.untilMs - time.monoMs)
  let easeWaitsFor = null
  for (const { peaks, dataMs, sensor } of holdsOf(monitored)) {
    const keeping = peaks.filter(({ gustMph }) => keeps(config, step, gustMph))
    if (keeping.length === 0) continue
    const endMs = Math.max(...keeping.map((peak) => peak.dataMs)) + config.holdMs
    leftMs = Math.max(leftMs, endMs - dataMs)
    const unproven = sensor && endMs <= dataMs && provenMs(sensor, config.holdMs) < endMs
    if (sensor?.fault || unproven) easeWaitsFor = sensor.id
  }
  return { easeInS: Math.ceil(leftMs / 1000), easeWaitsFor }
}
