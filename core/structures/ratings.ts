import { heightText, type DisplayUnits } from '../display.ts'
import { mphOf } from '../limit.ts'
import { lastLimitMph } from '../plan.ts'
import { assess, travelOf, type Structure } from './index.ts'
import { n } from './sheet/workings.ts'
import type { Check, Position, Unplanned } from './types.ts'

/** A gust that a plan says the structure can take in one position. */
export interface Rating {
  /** `Screen at 30 ft`, `Bare frame`. */
  name: string
  position: Position
  gustMph: number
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

export function ratingsOf(structure: Structure): Rating[] {
  const { heights, frameRatedGustMph, evacuateOverMph, keepClearOverMph, levels } = structure.plan
  // With levels, the claim is made by the first that has a higher wind than the rating allows for.
  const keyOf = (gustMph: number, ...short: Rating['key']): Rating['key'] => {
    const row = levels?.findIndex(({ gust }) => gust && mphOf(gust) >= gustMph)
    return row === undefined ? short : row < 0 ? ['levels'] : ['levels', row, 'gust']
  }
  const rating = (name: string, position: Position, gustMph: number, ...key: Rating['key']): Rating => ({
    name,
    position,
    gustMph,
    key,
    ...assess(structure, { gustMph, position }),
  })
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
  // A screen that is put on the ground comes off the frame, which then stands without its weight.
  const standsAlone = heights.at(-1)?.grounded ?? true
  const lastMph =
    evacuateOverMph ?? keepClearOverMph ?? heights.at(-1)?.ratedGustMph ?? lastLimitMph(structure.plan)
  const implied = rating(name, 'none', lastMph, ...keyOf(lastMph, 'evacuate_over'))
  return standsAlone && (implied.governing || rows.length === 0) ? [...rows, implied] : rows
}
