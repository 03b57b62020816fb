import { tenths } from './units.ts'

/** Mildest first. */
export const STAGES = ['normal', 'standby', 'lower', 'evacuate', 'keep-clear'] as const
export type Stage = (typeof STAGES)[number]

/** A height is allowed up to its rating and no further. */
export interface RatedHeight {
  heightFt: number
  ratedGustMph: number
  /** At this height the screen stands on the ground and must be secured. */
  grounded: boolean
}

/** An engineer's high-wind action plan. Every speed is a 3-second gust, to 0.1 mph. */
export interface Plan {
  standbyOverMph: number
  /** Tallest first, with rising ratings. Empty for a structure that cannot be lowered. */
  heights: RatedHeight[]
  evacuateOverMph: number
  keepClearOverMph: number
  /** Past this, even the bare structure is beyond its rating. */
  frameRatedGustMph: number | null
  /** The whole system may be lowered only in less wind than this. */
  lowerSystemUnderMph: number | null
}

export interface PlanStep {
  /** The step's place in `planSteps`: higher is worse. */
  rank: number
  stage: Stage
  requiredHeightFt: number | null
  grounded: boolean
  /** The step applies to gusts over this, and to this gust itself where `inclusive`. */
  fromMph: number
  inclusive: boolean
}

export function isAtLeast(stage: Stage, least: Stage): boolean {
  return STAGES.indexOf(stage) >= STAGES.indexOf(least)
}

function stageAt(plan: Plan, gustMph: number): Stage {
  if (gustMph > plan.keepClearOverMph) return 'keep-clear'
  if (gustMph > plan.evacuateOverMph) return 'evacuate'
  if (gustMph >= (plan.heights[0]?.ratedGustMph ?? Infinity)) return 'lower'
  return gustMph > plan.standbyOverMph ? 'standby' : 'normal'
}

function listSteps(plan: Plan): PlanStep[] {
  const ratings = plan.heights.map((row) => row.ratedGustMph)
  const edges = [plan.standbyOverMph, ...ratings, plan.evacuateOverMph, plan.keepClearOverMph]
    .sort((a, b) => a - b)
    .map((fromMph) => ({ fromMph, inclusive: false }))
  const reached = edges.findIndex((edge) => edge.fromMph === ratings[0])
  if (ratings[0] !== undefined) edges.splice(reached, 0, { fromMph: ratings[0], inclusive: true })

  const steps: PlanStep[] = []
  for (const edge of [{ fromMph: 0, inclusive: true }, ...edges]) {
    const gustMph = edge.inclusive ? edge.fromMph : edge.fromMph + 0.01
    const stage = stageAt(plan, gustMph)
    const row = plan.heights.find((height) => gustMph <= height.ratedGustMph) ?? plan.heights.at(-1)
    const requiredHeightFt = row?.heightFt ?? null
    const last = steps.at(-1)
    if (last?.stage === stage && last.requiredHeightFt === requiredHeightFt) continue
    steps.push({ rank: steps.length, stage, requiredHeightFt, grounded: row?.grounded ?? false, ...edge })
  }
  return steps
}

const listed = new WeakMap<Plan, PlanStep[]>()

/** Every distinct order that a plan can give, mildest first. */
export function planSteps(plan: Plan): PlanStep[] {
  let steps = listed.get(plan)
  if (!steps) listed.set(plan, (steps = listSteps(plan)))
  return steps
}

/** The step that a gust calls for. */
export function stepFor(plan: Plan, gustMph: number): PlanStep {
  const mph = tenths(gustMph)
  let step: PlanStep | undefined
  for (const each of planSteps(plan)) {
    if (!(each.inclusive ? mph >= each.fromMph : mph > each.fromMph)) break
    step = each
  }
  if (!step) throw new RangeError(`${gustMph} is not a gust`)
  return step
}
