import { clockText, gustText, heightText, limitText, type DisplayUnits, type Locale } from './display.ts'
import { stepFor, type Plan, type PlanStep } from './plan.ts'
import type { Cause, HoldKind } from './view.ts'

export const HOLD_HEADLINES: Record<HoldKind, string> = {
  earthquake: 'EARTHQUAKE: EVENT SUSPENDED',
  lightning: 'LIGHTNING: TAKE SHELTER',
  other: 'EVENT ON HOLD',
}

export const CAUSES: Record<Cause['source'], string> = {
  measured: 'gust',
  declared: 'declared gust',
  site: 'expected gust',
  forecast: 'forecast gust',
}

export function causeText({ source, gustMph, atMs }: Cause, { units, timeZone }: Locale): string {
  return `${CAUSES[source]} ${gustText(gustMph, units)} at ${clockText(atMs, timeZone)}`
}

/** What to do, in the fewest words. The tablet, the messages and the posted plan all say it the same way. */
export function orderHeadline(plan: Plan, step: PlanStep, units: DisplayUnits): string {
  const height = heightText(step.requiredHeightFt ?? 0, units).toUpperCase()
  switch (step.stage) {
    case 'normal':
      return 'NO ACTION'
    case 'standby':
      return 'CREW TO STANDBY'
    case 'lower':
      return isTallest(plan, step) ? `SCREEN NO HIGHER THAN ${height}` : `LOWER SCREEN TO ${height}`
    case 'evacuate':
      return 'EVACUATE'
    case 'keep-clear':
      return 'KEEP CLEAR'
  }
}

/** The order in full. From keep-clear on, nothing may send anyone toward the structure. */
export function orderDetail(plan: Plan, step: PlanStep, units: DisplayUnits): string {
  const height = step.requiredHeightFt === null ? null : heightText(step.requiredHeightFt, units)
  switch (step.stage) {
    case 'normal':
      return height ? `The screen may be at ${height}.` : 'The wind is under every limit of the plan.'
    case 'standby':
      return `Qualified crew in place and ready.${height ? ` The screen may be at ${height}.` : ''}`
    case 'lower':
      if (step.grounded) return 'Screen on the ground, off the system and secured.'
      return isTallest(plan, step) ? 'Be ready to lower it.' : 'Lower it from the ground, by remote means.'
    case 'evacuate':
      return `Stop the show and clear the area.${isTallest(plan, step) ? '' : ` Screen down to ${height}.`}`
    case 'keep-clear':
      return 'Everyone stays well away from the structure, crew included.'
  }
}

/** The gusts that bring a step on: `up to 20 mph`, `at 30 mph`, `over 35 mph`. */
export function stepRange(plan: Plan, step: PlanStep, units: DisplayUnits): string {
  if (step.rank === 0) return `up to ${limitText(plan.standbyOverMph, units)}`
  return `${step.inclusive ? 'at' : 'over'} ${limitText(step.fromMph, units)}`
}

function isTallest(plan: Plan, step: PlanStep): boolean {
  return step.requiredHeightFt === stepFor(plan, 0).requiredHeightFt
}
