// What `check` and `propose` both take.
import { InvalidArgumentError } from 'commander'
import { heightText } from '../core/display.ts'
import { InputError } from '../core/errors.ts'
import type { Draft } from '../core/structures/fields.ts'
import { travelOf, type Structure } from '../core/structures/index.ts'
import { heightProblem } from '../core/structures/ratings.ts'
import type { Position } from '../core/structures/types.ts'
import { unitsOf } from '../core/structures/units-of.ts'
import { isPossibleMph, MAX_POSSIBLE_MPH } from '../core/units.ts'
import { quantityOption } from './options.ts'

export function gustOption(text: string): number {
  const mph = quantityOption('speed')(text)
  if (!isPossibleMph(mph)) throw new InvalidArgumentError(`Expected at most ${MAX_POSSIBLE_MPH} mph.`)
  return mph
}

export function positionOption(text: string): Position {
  return /^(none|off)$/i.test(text.trim()) ? 'none' : quantityOption('length')(text)
}

function canBeLowered(structure: Draft<Structure>): boolean {
  return travelOf(structure) !== null || Boolean(structure.plan?.heights.length)
}

/** The position asked for, or else the worst: the plan's tallest. */
export function positionFor(structure: Draft<Structure>, asked: Position | undefined): Position {
  if (!canBeLowered(structure)) {
    if (asked !== undefined) console.error('This structure cannot be lowered, so --height changes nothing.')
    return 'none'
  }
  const position = asked ?? structure.plan?.heights[0]?.heightFt
  if (position === undefined)
    throw new InputError('The file has no plan, so give the height, such as --height 30ft.')
  const problem = position !== 'none' && heightProblem(structure, position, unitsOf(structure))
  if (problem)
    throw new InputError(`--height: ${problem}. For a screen that is off the structure, use --height none.`)
  return position
}

/** To follow the structure's name. */
export function positionText(structure: Draft<Structure>, position: Position): string {
  if (!canBeLowered(structure)) return ''
  return position === 'none'
    ? ', with the screen off'
    : `, with the screen at ${heightText(position, unitsOf(structure))}`
}
