import { heightText, roundDown, roundUp, type DisplayUnits } from '../display.ts'
import { mphOf } from '../limit.ts'
import { isEvacuation, planSteps, writtenAs, type Plan, type PlanStep } from '../plan.ts'
import { MAX_POSSIBLE_MPH } from '../units.ts'
import { atTop } from './height-scale.ts'
import { assess, travelOf, type Structure } from './index.ts'
import { n } from './sheet/workings.ts'
import { USUAL_GUST_FACTOR, type Check, type Position, type Situation, type Unplanned } from './types.ts'

/** A gust that a plan says the structure can take in one position. */
export interface Rating {
  /** `Screen at 30 ft`, `Bare frame`. */
  name: string
  position: Position
  /** The plan's figure for it, to 0.1 mph, by which it is named. */
  ratedMph: number
  /** Exactly as it was written. */
  gustMph: number
  /** With the gust that the structure then feels. */
  atTop: Situation
  /** No limit on gusts ends it, so it is rated for the usual gust in a mean at its limit. */
  byMean: boolean
  /** The key under `plan` that makes the claim. */
  key: (string | number)[]
  checks: Check[]
  governing: Check | null
}

/** Heights are shown rounded down to 0.1 m, and a height read off the screen must be accepted back. */
const ROUNDING_FT = 0.33

/** Why the screen cannot be at a height; null if it can. */
export function heightProblem(
  structure: Unplanned<Structure>,
  heightFt: number,
  units: DisplayUnits,
): string | null {
  const travel = travelOf(structure)
  if (!travel || (heightFt >= travel.lowestFt - ROUNDING_FT && heightFt <= travel.highestFt + 1e-6))
    return null
  return `the top of this screen can be from ${heightText(travel.lowestFt, units)}${travel.aloft ? '' : ' (on the ground)'} to ${heightText(travel.highestFt, units)}, not ${heightText(heightFt, units)}`
}

/** The strongest gust to be expected before a step applies. */
function gustBefore({ gust, fromMph }: PlanStep): number {
  return gust ? roundDown(fromMph, 1) : roundUp(USUAL_GUST_FACTOR * fromMph, 1)
}

/** Where no gust is sure to clear the area: the mean that does, or else the plan's last limit. */
function lastStep(plan: Plan): PlanStep | undefined {
  const steps = planSteps(plan)
  return (
    steps.find((step) => isEvacuation(step) && !step.unlessDone) ??
    [...steps].sort((a, b) => gustBefore(a) - gustBefore(b)).at(-1)
  )
}

export function ratingsOf(structure: Structure): Rating[] {
  const { plan } = structure
  const { heights, frameRatedGustMph, evacuateOverMph, keepClearOverMph, levels } = plan
  const last = lastStep(plan)
  const byMeanMph = last?.mean && !last.gust && structure.kind !== 'table' ? gustBefore(last) : null
  // With levels, the claim is made by the first that has a higher wind than the rating allows for.
  const keyOf = (gustMph: number, ...short: Rating['key']): Rating['key'] => {
    const row = levels?.findIndex(({ gust }) => gust && mphOf(gust) >= gustMph)
    return row === undefined ? short : row < 0 ? ['levels'] : ['levels', row, 'gust']
  }
  const rating = (name: string, position: Position, claimMph: number, ...key: Rating['key']): Rating => {
    const byMean = claimMph >= MAX_POSSIBLE_MPH && byMeanMph !== null
    const ratedMph = byMean ? byMeanMph : claimMph
    const situation = { gustMph: mphOf(writtenAs(plan, ratedMph)), position }
    const felt = atTop(structure, situation)
    return { name, ratedMph, ...situation, atTop: felt, byMean, key, ...assess(structure, situation) }
  }
  const rows = heights.map((row, i) =>
    rating(
      n`Screen at ${row.heightFt} ft`,
      row.heightFt,
      row.ratedGustMph,
      ...keyOf(row.ratedGustMph, 'heights', i),
    ),
  )
  const name =
    heights.length === 0 ? 'As built' : structure.kind === 'ballasted' ? 'At its lowest' : 'Bare frame'
  if (frameRatedGustMph !== null) return [...rows, rating(name, 'none', frameRatedGustMph, 'frame_rated_to')]
  // A screen that is put on the ground comes off the frame, which then stands without its weight. A panel stays on its base.
  const standsAlone = heights.length === 0 || (heights.at(-1)?.grounded && structure.kind !== 'ballasted')
  const lastMph =
    evacuateOverMph ??
    keepClearOverMph ??
    heights.at(-1)?.ratedGustMph ??
    (byMeanMph === null ? roundDown(last?.fromMph ?? 0, 1) : MAX_POSSIBLE_MPH)
  const implied = rating(name, 'none', lastMph, ...keyOf(lastMph, 'evacuate_over'))
  return standsAlone && (implied.governing || rows.length === 0) ? [...rows, implied] : rows
}
