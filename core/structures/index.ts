// The dashboard bundles this file, so it reaches neither the schemas nor the wording of the sheets.
import { goalPostChecks, type GoalPost } from './goal-post/model.ts'
import type { Assessment, Check, Situation, Unplanned } from './types.ts'

export type Structure = GoalPost

/** The margin of every check that depends on the wind, at one gust and in one position. */
export function assess(structure: Unplanned<Structure>, situation: Situation): Assessment {
  const checks = goalPostChecks(structure, situation)
  const margin = (check: Check): number => check.factor / check.requiredFactor
  const governing = checks.reduce<Check | null>(
    (worst, check) => (worst && margin(worst) <= margin(check) ? worst : check),
    null,
  )
  return { checks, governing }
}
