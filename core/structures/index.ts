// The dashboard bundles this file, so it reaches neither the schemas nor the wording of the sheets.
import { MAX_POSSIBLE_MPH } from '../units.ts'
import { atTop } from './height-scale.ts'
import { liveKindOf, type Structure } from './kinds.ts'
import { largestWhere } from './numeric.ts'
import { passes, type Assessment, type Check, type Position } from './types.ts'
import type { Situation, Travel, Unplanned } from './types.ts'

export type { Structure }

/** The margin of every check that depends on the wind, in one position and at one gust, which is at the height of the plan's limits. */
export function assess(structure: Unplanned<Structure>, situation: Situation): Assessment {
  const checks = liveKindOf(structure).checks(structure, atTop(structure, situation))
  const margin = (check: Check): number => check.factor / check.requiredFactor
  const governing = checks.reduce<Check | null>(
    (worst, check) => (worst && margin(worst) <= margin(check) ? worst : check),
    null,
  )
  return { checks, governing }
}

/** Null for a structure that cannot be lowered, or whose sizes are not known. */
export function travelOf(structure: Unplanned<Structure>): Travel | null {
  return liveKindOf(structure).travel?.(structure) ?? null
}

/** The highest gust at which every check holds: by default, has the factor that it requires. Null with no checks. */
export function limitGustMph(
  structure: Unplanned<Structure>,
  situation: { position: Position; ballastLb?: number },
  holds: (check: Check) => boolean = passes,
): number | null {
  const checksAt = (gustMph: number): Check[] => assess(structure, { ...situation, gustMph }).checks
  if (checksAt(0).length === 0) return null
  return largestWhere((gustMph) => checksAt(gustMph).every(holds), MAX_POSSIBLE_MPH)
}

/**
 * The ballast, in all and in whole pounds, with which every check has its factor. Null for a structure that takes none.
 * It holds the structure down and does nothing for the strength of its members.
 */
export function ballastFor(
  structure: Unplanned<Structure>,
  situation: { gustMph: number; position: Position },
): number | null {
  const checksWith = (ballastLb: number): Check[] => assess(structure, { ...situation, ballastLb }).checks
  const withOne = checksWith(1)
  const needs = checksWith(0).map(({ capacity, demand, requiredFactor }, i) => {
    const gainPerLb = (withOne[i]?.capacity ?? capacity) - capacity
    return gainPerLb > 0 ? (requiredFactor * demand - capacity) / gainPerLb : NaN
  })
  return needs.length === 0 || needs.some(Number.isNaN) ? null : Math.ceil(Math.max(0, ...needs))
}
