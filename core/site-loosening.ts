// Which of a change of settings could bring an order later, end it sooner or tell fewer people. Doubt counts as looser.
import { mphOf, type Limit } from './limit.ts'
import { isAtLeast, meanPeriodOf, planSteps, type PlanStep } from './plan.ts'
import type { SiteDescription } from './site-description.ts'
import { heightScale, meanHeightScale } from './structures/height-scale.ts'
import { limitGustMph, type Structure } from './structures/index.ts'

type Entry = SiteDescription['structures'][number]

function isNoLater(now: Limit | null, was: Limit | null): boolean {
  if (!was || !now) return !was
  return mphOf(now) < mphOf(was) || (mphOf(now) === mphOf(was) && (now.inclusive || !was.inclusive))
}

function covers(now: PlanStep, was: PlanStep, nowHoldMs: number, wasHoldMs: number): boolean {
  const under = ({ until }: PlanStep): number => (until.under ? mphOf(until.under) : Infinity)
  return (
    isAtLeast(now.stage, was.stage) &&
    isNoLater(now.gust, was.gust) &&
    isNoLater(now.mean, was.mean) &&
    (now.requiredHeightFt ?? Infinity) <= (was.requiredHeightFt ?? Infinity) &&
    (now.unlessDone === null || now.unlessDone === was.unlessDone) &&
    under(now) <= under(was) &&
    (now.until.forMs ?? nowHoldMs) >= (was.until.forMs ?? wasHoldMs) &&
    was.actions.every(({ what, withinMs }) =>
      now.actions.some((each) => each.what === what && (each.withinMs ?? Infinity) <= (withinMs ?? Infinity)),
    )
  )
}

function isLooser(before: SiteDescription, was: Entry, after: SiteDescription, now: Entry): boolean {
  const felt = (
    site: SiteDescription,
    { structure, sensorIds }: Entry,
    id: string,
    scale: typeof heightScale,
  ): number => {
    const sensor = site.sensors.find((each) => each.id === id && sensorIds.includes(id))
    if (!sensor) return 0
    return sensor.gustFactor * (site.heightCorrection === false ? 1 : scale(structure, sensor.heightFt))
  }
  const [old, plan] = [was.structure.plan, now.structure.plan]
  // The site's own hold is judged once, and not for each structure.
  const holdMs = Math.max(before.holdMs, after.holdMs)
  return (
    [heightScale, meanHeightScale].some((scale) =>
      was.sensorIds.some((id) => felt(after, now, id, scale) < felt(before, was, id, scale)),
    ) ||
    (meanPeriodOf(plan) ?? 0) > (meanPeriodOf(old) ?? Infinity) ||
    (plan.frameRatedGustMph ?? Infinity) > (old.frameRatedGustMph ?? Infinity) ||
    (plan.lowerSystemUnderMph ?? Infinity) > (old.lowerSystemUnderMph ?? Infinity) ||
    planSteps(old).some(
      (step) => step.rank > 0 && !planSteps(plan).some((each) => covers(each, step, holdMs, before.holdMs)),
    )
  )
}

/** More ballast or a smaller screen raises the factor of safety that the crew sees, and can end its alert. */
function isStronger(was: Structure, now: Structure): boolean {
  const holdsTo = (structure: Structure, heightFt?: number): number =>
    limitGustMph(structure, { position: heightFt ?? structure.topFt ?? 0 }) ?? Infinity
  const heightsFt = was.plan.heights.map(({ heightFt }) => heightFt)
  return (heightsFt.length > 0 ? heightsFt : [undefined]).some((ft) => holdsTo(now, ft) > holdsTo(was, ft))
}

/** Each looser part, in a few words. */
export function loosenings(before: SiteDescription, after: SiteDescription): string[] {
  return [
    after.holdMs < before.holdMs && 'an order ends sooner after its gust',
    (after.easeMarginMph ?? 0) < (before.easeMarginMph ?? 0) && 'the ease margin is smaller',
    after.loweringMs > before.loweringMs && 'the lowering time is longer',
    before.bindingOutlook && !after.bindingOutlook && 'the outlook no longer gives orders',
    ...after.sensors.map(({ id, intervalMs }) => {
      const was = before.sensors.find((each) => each.id === id)
      return !!was && (intervalMs ?? 0) > (was.intervalMs ?? 0) && `sensor ${id} may be silent for longer`
    }),
    ...before.structures.flatMap((was) => {
      const now = after.structures.find(({ id }) => id === was.id)
      if (!now) return `${was.structure.name} is no longer watched`
      const { name, maxDaysInPlace } = was.structure
      return [
        isLooser(before, was, after, now) && `${name} is watched less strictly`,
        isStronger(was.structure, now.structure) && `${name} is taken to stand more wind`,
        (now.structure.maxDaysInPlace ?? Infinity) > (maxDaysInPlace ?? Infinity) &&
          `${name} may stay up for longer`,
      ]
    }),
  ].filter((words) => words !== false)
}
