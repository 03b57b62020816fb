// What the factor of safety leaves out. These figures inform, and no order follows from them.
import { atTop } from './height-scale.ts'
import { travelOf, type Structure } from './index.ts'
import { liveKindOf } from './kinds.ts'
import { frictionFor, stabilityChecks } from './stability.ts'
import type { Position, Situation } from './types.ts'

interface Cautions {
  /** The friction at which sliding has the required factor. */
  frictionNeeded: number
  /** With no directionality factor, the screen's top at its stated height, and no help from a grounded screen. */
  cautiousFactor: number
}

export function isGrounded(structure: Structure, position: Position): boolean {
  const travel = travelOf(structure)
  if (position === 'none' || !travel) return false
  const rowFt = structure.plan.heights.find(({ grounded }) => grounded)?.heightFt ?? 0
  return position <= Math.max(rowFt, travel.aloft ? 0 : travel.lowestFt)
}

/** Null for a kind that is not held in place by its weight. */
export function cautionsAt(structure: Structure, situation: Situation): Cautions | null {
  const { base } = liveKindOf(structure)
  if (!base || !('friction' in structure)) return null
  const felt = atTop(structure, situation)
  const cautious = base.cautiousLoads(structure, felt, isGrounded(structure, situation.position))
  return {
    frictionNeeded: frictionFor(structure, base.loads(structure, felt)),
    cautiousFactor: Math.min(...stabilityChecks(structure, cautious).map(({ factor }) => factor)),
  }
}

export function isSlidingUnchecked(structure: Pick<Structure, 'kind'>): boolean {
  return 'friction' in structure && structure.friction === null
}
