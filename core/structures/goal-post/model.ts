import { trussCoefficient, type TrussShape } from '../asce7.ts'
import { faceLoad, siteKz, velocityPsfOf } from '../codes/index.ts'
import type { PanelWind } from '../codes/types.ts'
import { sum } from '../numeric.ts'
import { withoutDirectionality, type BaseLoads, type FreeStanding } from '../stability.ts'
import type { Situation, StructureBase, Unplanned } from '../types.ts'
import type { Members } from './members.ts'

/** A screen that hangs from a header between two truss towers. */
export interface GoalPost extends StructureBase, FreeStanding {
  kind: 'goal-post'
  topFt: number
  screen: {
    widthFt: number
    depthFt: number
    weightLb: number
    solidity: number
    returnCornerFt: number
    /** How far under its stated height the calculation takes the screen's top to be. */
    hangsBelowFt: number
  }
  frame: {
    spanFt: number
    legReachFt: number
    trussWidthFt: number
    trussShape: TrussShape
    trussSolidity: number
    parts: { name: string; count: number; eachLb: number; lengthFt: number | null }[]
    /** The height of tower that the wind acts on with the screen up. */
    towerInWindFt: number
    /** What the wind acts on with the screen off. */
    bare: { towerFt: number; crossTrussFt: number; crossTrussAtFt: number }
  }
  ballastLb: number
  wind: PanelWind & { trussCf: number | null }
  members: Members | null
}

type Design = Unplanned<GoalPost>

export interface Loads extends BaseLoads {
  screenLb: number
  screenArmFt: number
  trussLbPerFt: number
}

export function frameWeightLb({ frame }: Design): number {
  return sum(frame.parts.map((part) => part.count * part.eachLb))
}

export function trussCf({ wind, frame }: Design): number {
  return wind.trussCf ?? trussCoefficient(frame.trussShape, frame.trussSolidity)
}

/** `exposureFactor` is Kz, and for a design wind Kz times the importance factor. */
export function loadsOn(post: Design, situation: Situation, exposureFactor = siteKz(post)): Loads {
  const { screen, frame, wind } = post
  const { gustMph, position, ballastLb = post.ballastLb } = situation
  const velocityPsf = velocityPsfOf(wind, gustMph, exposureFactor)
  const trussLbPerFt =
    velocityPsf * wind.gustFactor * trussCf(post) * frame.trussWidthFt * frame.trussSolidity

  const flown = position !== 'none'
  // A screen cannot be lower than standing on the ground.
  const heightFt = flown ? Math.max(position, screen.depthFt) : 0
  const face = flown ? faceLoad(wind, screen, heightFt, velocityPsf) : null
  const screenLb = face?.forceLb ?? 0
  const screenArmFt = face ? heightFt - screen.hangsBelowFt - screen.depthFt / 2 + face.riseFt : 0
  const { towerFt, crossTrussFt, crossTrussAtFt } = flown
    ? { towerFt: frame.towerInWindFt, crossTrussFt: frame.spanFt, crossTrussAtFt: heightFt }
    : frame.bare
  const weightLb = frameWeightLb(post) + (flown ? screen.weightLb : 0) + ballastLb
  return {
    screenLb,
    screenArmFt,
    trussLbPerFt,
    weightLb,
    shearLb: screenLb + trussLbPerFt * (2 * towerFt + crossTrussFt),
    overturningLbFt: trussLbPerFt * (towerFt ** 2 + crossTrussFt * crossTrussAtFt) + screenLb * screenArmFt,
    resistingLbFt: weightLb * frame.legReachFt,
  }
}

export function withTopAtHeight(post: Design): Design {
  return { ...post, screen: { ...post.screen, hangsBelowFt: 0 } }
}

/** The ground carries a screen that stands on it, so that it no longer holds the frame down. */
export function withScreenLanded(post: Design): Design {
  return { ...post, screen: { ...post.screen, weightLb: 0 } }
}

export function cautiousLoads(post: Design, situation: Situation, grounded: boolean): Loads {
  return loadsOn(withoutDirectionality(withTopAtHeight(grounded ? withScreenLanded(post) : post)), situation)
}
