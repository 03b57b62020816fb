import { heightText, limitText, roundDown } from '../display.ts'
import { InputError } from '../errors.ts'
import { mphOf, type Speed } from '../limit.ts'
import type { Plan, RatedHeight } from '../plan.ts'
import { fromMph, round, type SpeedUnit } from '../units.ts'
import type { Draft } from './fields.ts'
import { limitGustMph, travelOf, type Structure } from './index.ts'
import { heightProblem } from './ratings.ts'
import { figureMph, writtenOf } from './speeds.ts'
import type { Position, Travel } from './types.ts'
import { unitsOf } from './units-of.ts'

const DEFAULT_STEPS: Partial<Record<SpeedUnit, number>> = { mph: 5, 'km/h': 5, kt: 2 }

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
  /** What its new ratings are written in. */
  unit: SpeedUnit
  /** Each height that was considered, and the highest gust at which it has its factors. */
  limits: { heightFt: number; limitGustMph: number }[]
  /** Each height that is not in the plan, and why. */
  leftOut: { heightFt: number; reason: string }[]
}

interface Wishes {
  heightsFt?: number[]
  /** Ratings are rounded down to a multiple of this. */
  stepMph?: number
  /** What new ratings are written in. Left out, the file's own. */
  unit?: SpeedUnit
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
  { heightsFt, stepMph, unit = unitsOf(draft).speed }: Wishes = {},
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

  const step = stepMph === undefined ? (DEFAULT_STEPS[unit] ?? 1) : round(fromMph(stepMph, unit), 6)
  const written: Record<string, Speed> = { ...given?.written }
  const exactly = (mph: number): number => mphOf(written[mph] ?? { value: mph, unit: 'mph' })
  const down = (mph: number, by = step): number => {
    const speed = { value: roundDown(Math.floor(round(fromMph(mph, unit) / by, 5)) * by, 1), unit }
    const figure = figureMph(speed)
    // Where the file has this figure already, the lesser way of writing it stands.
    if (!written[figure] || mphOf(speed) < exactly(figure)) Object.assign(written, writtenOf([speed]).written)
    return figure
  }
  /** The engineer's figure stands wherever the structure bears it out. */
  const within = (limitMph: number, givenMph?: number | null): number =>
    givenMph && exactly(givenMph) <= limitMph ? givenMph : down(limitMph)
  const before = (nextMph: number, share: number, givenMph?: number | null): number =>
    givenMph && givenMph < nextMph
      ? givenMph
      : down(share * exactly(nextMph)) || down(share * exactly(nextMph), 0.1)

  const candidates = travel ? candidatesOf(draft, travel, heightsFt) : []
  const lowest = candidates.at(-1)
  const capMph = travel && !given ? SCREEN_CAPS.keepClearMph : Infinity
  const lastStandMph = Math.min(lowest ? limitAt(lowest.heightFt) : Infinity, bareMph, capMph)
  const keepClearOverMph = within(lastStandMph, given?.keepClearOverMph)
  const frameCapMph = travel ? Math.max(down(SCREEN_CAPS.frameMph, 1), keepClearOverMph) : Infinity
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
      leftOut.push({
        heightFt,
        reason: `it cannot be rated for even ${limitText(LEAST_RATING_MPH, unitsOf(draft))}`,
      })
    else if (ratedGustMph <= (heights.at(-1)?.ratedGustMph ?? 0))
      leftOut.push({ heightFt, reason: 'it is rated no higher than the height above' })
    else heights.push({ heightFt, ratedGustMph, grounded })
  }
  const firstActionMph = heights[0]?.ratedGustMph ?? evacuateOverMph
  const standbyMph = before(firstActionMph, STANDBY_SHARE, given?.standbyOverMph)
  const figures = {
    standbyOverMph: travel && !given ? Math.min(standbyMph, down(SCREEN_CAPS.standbyMph, 1)) : standbyMph,
    heights,
    evacuateOverMph,
    keepClearOverMph,
    frameRatedGustMph,
    lowerSystemUnderMph: given
      ? given.lowerSystemUnderMph
      : draft.kind === 'goal-post'
        ? down(LOWER_SYSTEM_UNDER_MPH, 1)
        : null,
  }
  const used = [...Object.values(figures), ...heights.map((row) => row.ratedGustMph)]
  return {
    plan: {
      ...figures,
      ...writtenOf(used.map((mph) => (typeof mph === 'number' ? written[mph] : null))),
      ...(given?.measuredAtFt !== undefined && { measuredAtFt: given.measuredAtFt }),
      ...(given?.loweredBy !== undefined && { loweredBy: given.loweredBy }),
    },
    unit,
    limits: candidates.map(({ heightFt }) => ({ heightFt, limitGustMph: limitAt(heightFt) })),
    leftOut,
  }
}
