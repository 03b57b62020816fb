import { codeOf, faceLoad, siteKz, velocityPsfOf } from '../codes/index.ts'
import type { Face } from '../codes/types.ts'
import type { BaseLoads, FreeStanding } from '../stability.ts'
import type { Position, Situation, StructureBase, Unplanned } from '../types.ts'

/** A panel on a weighted base: a ground-stacked wall, a trailer screen, a banner frame or a loudspeaker tower. */
export interface Ballasted extends StructureBase, FreeStanding {
  kind: 'ballasted'
  topFt: number
  panel: Face
  /** The height of its top when it is right down. Null where it cannot be lowered. */
  lowestFt: number | null
  /** Its whole weight, all of which holds it down. */
  ballastLb: number
  /** From front to back. */
  baseFt: number
  /** From the middle of the base to the centre of the weight. */
  offsetFt: number
}

type Design = Unplanned<Ballasted>

/** The panel's own weight is not known, so one that is taken off counts as right down, and still in the wind. */
export function panelTopFt({ lowestFt, topFt }: Design, position: Position): number {
  if (lowestFt === null) return topFt
  return position === 'none' ? lowestFt : Math.max(position, lowestFt)
}

/** To the nearer edge, since the wind may blow either way. */
export function leverFt({ baseFt, offsetFt }: Design): number {
  return baseFt / 2 - offsetFt
}

export function loadsOn(rig: Design, situation: Situation): BaseLoads & { armFt: number } {
  const { wind, panel } = rig
  const { gustMph, position, ballastLb: weightLb = rig.ballastLb } = situation
  const topFt = panelTopFt(rig, position)
  const { forceLb } = faceLoad(wind, panel, topFt, velocityPsfOf(wind, gustMph, siteKz(rig)))
  // The engineer's coefficient says how much the force is, and not where it acts.
  const armFt = topFt - panel.depthFt / 2 + codeOf(wind).riseFt(panel, topFt)
  return {
    weightLb,
    armFt,
    shearLb: forceLb,
    overturningLbFt: forceLb * armFt,
    resistingLbFt: weightLb * leverFt(rig),
  }
}
