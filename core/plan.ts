// An engineer's high-wind action plan, as a ladder of steps. Whichever way it was written, the rules see only those.
import { mphOf, trips, type Limit, type Speed } from './limit.ts'
import { MINUTE_MS } from './time.ts'

/** Mildest first. */
export const STAGES = ['normal', 'standby', 'lower', 'evacuate', 'keep-clear'] as const
export type Stage = (typeof STAGES)[number]

const MEAN_PERIOD_MS = 10 * MINUTE_MS

/** A height is allowed up to its rating and no further. */
export interface RatedHeight {
  heightFt: number
  ratedGustMph: number
  /** At this height the screen stands on the ground and must be secured. */
  grounded: boolean
}

export interface Action {
  /** It follows the wording, so that a confirmation cannot pass to another action when the plan is edited. */
  id: string
  who: string | null
  what: string
  /** With a time, it must be confirmed, and is chased. */
  withinMs: number | null
}

export interface Level {
  /** In the user's words. Null in the short form, whose orders are worded for each viewer's units. */
  name: string | null
  stage: Stage
  /** The file gave no stage. */
  stageAssumed?: boolean
  /** Either trips it. */
  gust: Limit | null
  mean: Limit | null
  actions: Action[]
  /** The tallest allowed, whether this level or an earlier one sets it. */
  requiredHeightFt: number | null
  grounded: boolean
  /** The name of an earlier level. This one applies only while that has not been carried out. */
  unlessDone: string | null
  /** The stand-down rule. What is null is the site's own: its margin, or its hold. */
  until: { under: Speed | null; forMs: number | null }
}

/** Its speeds in mph are 3-second gusts, rounded down to 0.1, and null where the plan has no such limit. */
export interface Plan {
  standbyOverMph: number | null
  /** Tallest first, with rising ratings. Empty for a structure that cannot be lowered. */
  heights: RatedHeight[]
  evacuateOverMph: number | null
  keepClearOverMph: number | null
  /** Past this, even the bare structure is beyond its rating. */
  frameRatedGustMph: number | null
  /** The whole system may be lowered only in less wind than this. */
  lowerSystemUnderMph: number | null
  /** Where the plan was written as levels. The figures above then only sum them up. */
  levels?: Level[]
  /** How each of the figures above was written, by that figure, where it was not in mph. */
  written?: Record<string, Speed>
  meanPeriodMs?: number
  /** The height that the limits refer to, where that is not the structure's top. */
  measuredAtFt?: number
  /** The role that lowers the screen. */
  loweredBy?: string
}

export interface PlanStep extends Level {
  /** The step's place in `planSteps`: higher is worse. */
  rank: number
  /** The step applies to gusts over this, and to this gust itself where `inclusive`. With no gust limit, its mean's. */
  fromMph: number
  inclusive: boolean
}

export function isAtLeast(stage: Stage, least: Stage): boolean {
  return STAGES.indexOf(stage) >= STAGES.indexOf(least)
}

/** Only a person ends these. */
export function isEvacuation({ stage }: { stage: Stage }): boolean {
  return stage === 'evacuate' || stage === 'keep-clear'
}

/** One of the plan's figures in mph, as it was written. */
export function writtenAs(plan: Plan, mph: number): Speed {
  return plan.written?.[mph] ?? { value: mph, unit: 'mph' }
}

function plainLevel(stage: Stage, gust: Limit | null, row: RatedHeight | undefined): Level {
  const height = { requiredHeightFt: row?.heightFt ?? null, grounded: row?.grounded ?? false }
  const until = { under: null, forMs: null }
  return { name: null, stage, gust, mean: null, actions: [], ...height, unlessDone: null, until }
}

/** The short form as levels: one at each of its speeds that changes the order. */
function expand(plan: Plan): Level[] {
  const { standbyOverMph, heights, evacuateOverMph, keepClearOverMph } = plan
  const [tallest] = heights
  const edges = [standbyOverMph, ...heights.map((row) => row.ratedGustMph), evacuateOverMph, keepClearOverMph]
    .flatMap((mph) => (mph === null ? [] : { mph, inclusive: false }))
    .concat(tallest ? { mph: tallest.ratedGustMph, inclusive: true } : [])
    .sort((a, b) => a.mph - b.mph || Number(b.inclusive) - Number(a.inclusive))

  const levels: Level[] = []
  for (const { mph, inclusive } of edges) {
    const passed = (limitMph: number | null): boolean =>
      limitMph !== null && (inclusive ? mph > limitMph : mph >= limitMph)
    const stages: [boolean, Stage][] = [
      [passed(keepClearOverMph), 'keep-clear'],
      [passed(evacuateOverMph), 'evacuate'],
      [mph >= (tallest?.ratedGustMph ?? Infinity), 'lower'],
    ]
    const stage = stages.find(([reached]) => reached)?.[1] ?? 'standby'
    const row = heights.find(({ ratedGustMph }) => !passed(ratedGustMph)) ?? heights.at(-1)
    const level = plainLevel(stage, { ...writtenAs(plan, mph), inclusive }, row)
    const last = levels.at(-1)
    if (last?.stage !== stage || last.requiredHeightFt !== level.requiredHeightFt) levels.push(level)
  }
  return levels
}

const listed = new WeakMap<Plan, PlanStep[]>()

/** Every distinct order that a plan can give, mildest first. The first is no action. */
export function planSteps(plan: Plan): PlanStep[] {
  let steps = listed.get(plan)
  if (steps) return steps
  steps = [plainLevel('normal', null, plan.heights[0]), ...(plan.levels ?? expand(plan))].map(
    (level, rank) => {
      const limit = level.gust ?? level.mean
      return { ...level, rank, fromMph: limit ? mphOf(limit) : 0, inclusive: limit?.inclusive ?? true }
    },
  )
  listed.set(plan, steps)
  return steps
}

/** The steps to list for people. The short form has one for a gust of exactly its first rating, which asks for nothing. */
export function listedSteps(plan: Plan): PlanStep[] {
  return planSteps(plan).filter(({ rank, name, inclusive }) => rank === 0 || name !== null || !inclusive)
}

/** The plan's limits as lines for a chart, lowest first. */
export function limitLines(plan: Plan): { stage: Stage; limit: Limit; mph: number; isMean: boolean }[] {
  return listedSteps(plan)
    .flatMap(({ stage, gust, mean }) =>
      [gust, mean].flatMap((limit, i) => (limit ? { stage, limit, mph: mphOf(limit), isMean: i === 1 } : [])),
    )
    .sort((a, b) => a.mph - b.mph)
}

export function lastLimitMph(plan: Plan): number {
  return Math.max(...planSteps(plan).map(({ fromMph }) => fromMph))
}

/** Past this the structure is beyond every rating: its frame's or, in a plan that evacuates nobody, its lowest height's. */
export function lastRatingMph(plan: Plan): number | null {
  const { frameRatedGustMph, heights, levels } = plan
  return (
    frameRatedGustMph ??
    (levels || planSteps(plan).some(isEvacuation) ? null : (heights.at(-1)?.ratedGustMph ?? null))
  )
}

export function isBeyondRating(plan: Plan, gustMph: number | undefined): boolean {
  const ratedMph = lastRatingMph(plan)
  return ratedMph !== null && trips({ ...writtenAs(plan, ratedMph), inclusive: false }, gustMph)
}

/** Null where the mean is not measured. */
export function meanPeriodOf(plan: Plan): number | null {
  return plan.meanPeriodMs ?? (plan.levels?.some(({ mean }) => mean) ? MEAN_PERIOD_MS : null)
}

interface Circumstances {
  meanMph?: number | null
  /** Whether the level of that name has been carried out. Left out, nothing has. */
  isDone?: (levelName: string) => boolean
}

export function isExcused(
  { unlessDone }: Pick<Level, 'unlessDone'>,
  isDone: Circumstances['isDone'],
): boolean {
  return unlessDone !== null && isDone?.(unlessDone) === true
}

/** The step that a gust calls for: the last that applies. */
export function stepFor(plan: Plan, gustMph: number, { meanMph, isDone }: Circumstances = {}): PlanStep {
  const step = planSteps(plan).findLast(
    (each) =>
      each.rank === 0 ||
      ((trips(each.gust, gustMph) || trips(each.mean, meanMph)) && !isExcused(each, isDone)),
  )
  if (!step || !(gustMph >= 0)) throw new RangeError(`${gustMph} is not a gust`)
  return step
}

/** A step's actions, and those of the steps below it. At keep-clear, no lower level may send anyone to the structure. */
export function actionsAt(plan: Plan, step: PlanStep, isDone?: Circumstances['isDone']): Action[] {
  const actions: Action[] = []
  for (const lower of step.stage === 'keep-clear' ? [] : planSteps(plan).slice(0, step.rank))
    if (!isExcused(lower, isDone)) actions.push(...lower.actions)
  return actions.concat(step.actions)
}
