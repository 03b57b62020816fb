import { heightText, limitText, roundDown } from '../display.ts'
import { InputError } from '../errors.ts'
import type { Plan, RatedHeight } from '../plan.ts'
import { round, tenths } from '../units.ts'
import type { Draft } from './fields.ts'
import { limitGustMph, travelOf, type Structure } from './index.ts'
import { heightProblem } from './ratings.ts'
import type { Position, Travel } from './types.ts'
import { unitsOf } from './units-of.ts'

export const DEFAULT_STEP_MPH = 5

/** A screen stands among a crowd, so however strong it is, its plan acts no later than the reference plan. */
const SCREEN_CAPS = { standbyMph: 20, keepClearMph: 50, frameMph: 60 }
const LOWER_SYSTEM_UNDER_MPH = 15
/** A structure that cannot take this should not be put up outdoors. */
const LEAST_RATING_MPH = 5
/** The notice that each order gives before the next: 20 before 30 mph, and 45 before 50. */
const STANDBY_SHARE = 2 / 3
const EVACUATE_SHARE = 0.9

export interface Proposal {
  plan: Plan
  /** Each height that was considered, and the highest gust at which it has its factors. */
  limits: { heightFt: number; limitGustMph: number }[]
  /** Each height that is not in the plan, and why. */
  leftOut: { heightFt: number; reason: string }[]
}

interface Candidate {
  heightFt: number
  grounded: boolean
  /** What the plan in the file allows at this height. */
  allowedMph: number | undefined
}

/** Tallest first. It ends with the file's lowest height, or on the ground, so that there is always somewhere to go. */
function candidatesOf(draft: Draft<Structure>, travel: Travel, askedFt: number[] | undefined): Candidate[] {
  const rows = draft.plan?.heights
  const wantedFt = askedFt ?? rows?.map((row) => row.heightFt)
  if (!wantedFt)
    throw new InputError('The file has no plan, so give the trim heights, such as --heights 30ft,25ft,20ft.')
  const lowestFt = rows?.at(-1)?.heightFt ?? travel.lowestFt
  const heightsFt = wantedFt.some((ft) => ft <= lowestFt) ? wantedFt : [...wantedFt, lowestFt]
  return [...new Set(heightsFt)]
    .sort((a, b) => b - a)
    .map((heightFt, i, all) => {
      const problem = heightProblem(draft, heightFt, unitsOf(draft))
      if (problem) throw new InputError(`No plan can be proposed: ${problem}.`)
      const row = rows?.findLast((row) => row.heightFt >= heightFt)
      if (rows && !row)
        throw new InputError(
          `${heightText(heightFt, unitsOf(draft))} is above every height in the file's plan, and a plan is never loosened.`,
        )
      const grounded =
        i === all.length - 1 && ((heightFt <= travel.lowestFt && !travel.aloft) || row?.grounded === true)
      return { heightFt, grounded, allowedMph: row?.ratedGustMph }
    })
}

/** An action plan from the structure's own limits. It is never looser than a plan that the file has already. */
export function proposePlan(
  draft: Draft<Structure>,
  { heightsFt, stepMph = DEFAULT_STEP_MPH }: { heightsFt?: number[]; stepMph?: number } = {},
): Proposal {
  const { plan: given } = draft
  if (given?.levels)
    throw new InputError(
      'This plan is written as levels, and a proposal would drop their actions. Take the plan out of a copy of the file.',
    )
  const travel = travelOf(draft)
  const limitAt = (position: Position): number => {
    const mph = limitGustMph(draft, { position })
    if (mph === null)
      throw new InputError('No factor can be worked out from this file, so no plan can be proposed.')
    return mph
  }
  const bareMph = limitAt('none')
  if (!travel && heightsFt)
    throw new InputError(
      `This structure cannot be lowered, so it has no trim heights.${draft.kind === 'ballasted' ? ' If it can, give panel > lowers_to.' : ''}`,
    )

  const down = (mph: number): number => roundDown(Math.floor(mph / stepMph) * stepMph, 1)
  /** The engineer's figure stands wherever the structure bears it out. */
  const within = (limitMph: number, givenMph?: number | null): number =>
    givenMph && givenMph <= limitMph ? givenMph : down(limitMph)
  const before = (nextMph: number, share: number, givenMph?: number | null): number =>
    givenMph && givenMph < nextMph ? givenMph : down(round(share * nextMph, 6)) || tenths(share * nextMph)

  const candidates = travel ? candidatesOf(draft, travel, heightsFt) : []
  const lowest = candidates.at(-1)
  const capMph = travel && !given ? SCREEN_CAPS.keepClearMph : Infinity
  const lastStandMph = Math.min(lowest ? limitAt(lowest.heightFt) : Infinity, bareMph, capMph)
  const keepClearOverMph = within(lastStandMph, given?.keepClearOverMph)
  const frameCapMph = travel ? Math.max(SCREEN_CAPS.frameMph, keepClearOverMph) : Infinity
  const frameRatedGustMph = within(bareMph, given?.frameRatedGustMph ?? frameCapMph)
  const evacuateOverMph = Math.min(
    frameRatedGustMph,
    before(keepClearOverMph, EVACUATE_SHARE, given?.evacuateOverMph),
  )
  if (evacuateOverMph < LEAST_RATING_MPH) {
    throw new InputError(
      `No plan can be proposed: at best this structure has its factors only up to ${limitText(lastStandMph, unitsOf(draft))}.`,
    )
  }

  const heights: RatedHeight[] = []
  const leftOut: Proposal['leftOut'] = []
  for (const candidate of candidates) {
    const { heightFt, grounded, allowedMph } = candidate
    // The screen reaches its lowest before the area is cleared.
    const upToMph = within(Math.min(limitAt(heightFt), evacuateOverMph - 0.05), allowedMph)
    const ratedGustMph = candidate === lowest ? evacuateOverMph : upToMph
    if (ratedGustMph < LEAST_RATING_MPH)
      leftOut.push({ heightFt, reason: `it cannot be rated for even ${LEAST_RATING_MPH} mph` })
    else if (ratedGustMph <= (heights.at(-1)?.ratedGustMph ?? 0))
      leftOut.push({ heightFt, reason: 'it is rated no higher than the height above' })
    else heights.push({ heightFt, ratedGustMph, grounded })
  }
  const firstActionMph = heights[0]?.ratedGustMph ?? evacuateOverMph
  const standbyMph = before(firstActionMph, STANDBY_SHARE, given?.standbyOverMph)
  return {
    plan: {
      standbyOverMph: travel && !given ? Math.min(standbyMph, SCREEN_CAPS.standbyMph) : standbyMph,
      heights,
      evacuateOverMph,
      keepClearOverMph,
      frameRatedGustMph,
      lowerSystemUnderMph: given ? given.lowerSystemUnderMph : travel && LOWER_SYSTEM_UNDER_MPH,
      ...(given?.written && { written: given.written }),
    },
    limits: candidates.map(({ heightFt }) => ({ heightFt, limitGustMph: limitAt(heightFt) })),
    leftOut,
  }
}
