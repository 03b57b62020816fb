import {
  caseACoefficient,
  caseCCoefficient,
  exposureCoefficient,
  measuredGustKz,
  porosityFactor,
  trussCoefficient,
  velocityPressurePsf,
  type Exposure,
  type TrussShape,
} from '../asce7.ts'
import {
  checkOf,
  STABILITY_FACTOR,
  type Check,
  type Situation,
  type StructureBase,
  type Unplanned,
} from '../types.ts'
import { sum } from '../numeric.ts'
import type { Members } from './members.ts'

/** A screen that hangs from a header between two truss towers. */
export interface GoalPost extends StructureBase {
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
  /** Between the legs and the ground. Null where it is not known, and sliding is then not checked. */
  friction: number | null
  /** A null coefficient is worked out; any other is the engineer's own figure. */
  wind: {
    exposure: Exposure
    kz: number | null
    kzt: number
    kd: number
    gustFactor: number
    screenCf: number | null
    trussCf: number | null
  }
  /** The code's design wind. Nothing here ever touches a measured gust. */
  design: { speedMph: number; importance: number; periodFactor: number; periodStated: boolean } | null
  members: Members | null
}

type Design = Unplanned<GoalPost>

export interface Loads {
  velocityPsf: number
  screenPsf: number
  screenLb: number
  screenArmFt: number
  trussLbPerFt: number
  weightLb: number
  shearLb: number
  overturningLbFt: number
  resistingLbFt: number
}

export function frameWeightLb({ frame }: Design): number {
  return sum(frame.parts.map((part) => part.count * part.eachLb))
}

export function siteKz({ wind, topFt }: Design): number {
  return wind.kz ?? measuredGustKz(exposureCoefficient(wind.exposure, topFt))
}

export function trussCf({ wind, frame }: Design): number {
  return wind.trussCf ?? trussCoefficient(frame.trussShape, frame.trussSolidity)
}

export function tableCoefficients(
  { screen }: Design,
  heightFt: number,
): { caseA: number; caseC: number | null } {
  const aspect = screen.widthFt / screen.depthFt
  const clearance = screen.depthFt / heightFt
  return {
    caseA: caseACoefficient(aspect, clearance),
    caseC: caseCCoefficient(aspect, clearance, screen.returnCornerFt / screen.depthFt),
  }
}

export function screenCf(post: Design, heightFt: number): number {
  if (post.wind.screenCf !== null) return post.wind.screenCf
  const { caseA, caseC } = tableCoefficients(post, heightFt)
  return Math.max(caseA, caseC ?? 0) * porosityFactor(post.screen.solidity)
}

/** Figure 6-20, note 3: the table's coefficient for a sign that meets the ground acts above its centre. */
export function armRiseFt({ wind, screen }: Design, heightFt: number): number {
  return wind.screenCf === null && heightFt <= screen.depthFt ? 0.05 * heightFt : 0
}

/** `exposureFactor` is Kz, and for a design wind Kz times the importance factor. */
export function loadsOn(post: Design, situation: Situation, exposureFactor = siteKz(post)): Loads {
  const { screen, frame, wind } = post
  const { gustMph, position, ballastLb = post.ballastLb } = situation
  const velocityPsf = velocityPressurePsf(gustMph) * exposureFactor * wind.kzt * wind.kd
  const trussLbPerFt =
    velocityPsf * wind.gustFactor * trussCf(post) * frame.trussWidthFt * frame.trussSolidity

  const flown = position !== 'none'
  // A screen cannot be lower than standing on the ground.
  const heightFt = flown ? Math.max(position, screen.depthFt) : 0
  const screenPsf = flown ? velocityPsf * wind.gustFactor * screenCf(post, heightFt) : 0
  const screenLb = screenPsf * screen.widthFt * screen.depthFt
  const screenArmFt = flown
    ? heightFt - screen.hangsBelowFt - screen.depthFt / 2 + armRiseFt(post, heightFt)
    : 0
  const { towerFt, crossTrussFt, crossTrussAtFt } = flown
    ? { towerFt: frame.towerInWindFt, crossTrussFt: frame.spanFt, crossTrussAtFt: heightFt }
    : frame.bare
  const weightLb = frameWeightLb(post) + (flown ? screen.weightLb : 0) + ballastLb
  return {
    velocityPsf,
    screenPsf,
    screenLb,
    screenArmFt,
    trussLbPerFt,
    weightLb,
    shearLb: screenLb + trussLbPerFt * (2 * towerFt + crossTrussFt),
    overturningLbFt: trussLbPerFt * (towerFt ** 2 + crossTrussFt * crossTrussAtFt) + screenLb * screenArmFt,
    resistingLbFt: weightLb * frame.legReachFt,
  }
}

export function goalPostChecks(post: Design, situation: Situation): Check[] {
  const loads = loadsOn(post, situation)
  const stability = (name: string, demand: number, capacity: number, unit: Check['unit']): Check =>
    checkOf({ name, requiredFactor: STABILITY_FACTOR, demand, capacity, unit })
  const overturning = stability('overturning', loads.overturningLbFt, loads.resistingLbFt, 'lb·ft')
  if (post.friction === null) return [overturning]
  return [overturning, stability('sliding', loads.shearLb, post.friction * loads.weightLb, 'lb')]
}
