// The pseudo-moment of Caltrans's post selection chart for overhead signs on one post.
import { sum } from '../numeric.ts'
import { foundationCheck, type Foundation, type GroundLoad } from '../signs/broms.ts'
import { gustPressurePsf, type SignWind } from '../signs/wind.ts'
import { checkOf, type Check, type Situation, type StructureBase, type Unplanned } from '../types.ts'

export const CHART_PSF = 40.3
export const SIDE_WIND_SHARE = 0.2
export const LIVE_LOAD_LB = 500

export interface Arm {
  lengthFt: number
  /** Without the walkway, rail and panels. */
  frameLb: number
}

/** A traffic signal on the longer arm. */
interface Signal {
  areaFt2: number
  weightLb: number
  fromPostFt: number
  swings: boolean
}

export interface OverheadFrame {
  /** H: from the base plate to the centre of the panels. */
  centreFt: number
  panelDepthFt: number
  /** The longer first. A cantilever's second arm is a stub, or has no length. */
  arms: [Arm, Arm]
  walkwayLbPerFt: number
  signals: Signal[]
  wind: SignWind
}

/** A cantilever or butterfly sign on one steel post. */
export interface OverheadSign extends StructureBase, OverheadFrame {
  kind: 'overhead-sign'
  topFt: number
  /** What was added to the longer arm to bring a short frame up to the chart's least length. */
  paddedFt: number
  baseAboveTerrainFt: number
  extraSignFt2: number
  post: { type: string; stated: boolean; diameterIn: number; limitLbFt: number }
  /** The user's copy of the chart, by post type. Null where the limits are estimates. */
  chartLimitsLbFt: Partial<Record<string, number>> | null
  /** Florida's least sign area for an urban road. */
  urban: { lanes: number } | null
  foundation: Foundation | null
}

export interface Moments {
  shearLb: number
  windLbFt: number
  sideLbFt: number
  deadLbFt: number
  liveLbFt: number
  pseudoLbFt: number
}

export function armWeightLb(frame: OverheadFrame, arm: Arm): number {
  return arm.frameLb + frame.walkwayLbPerFt * arm.lengthFt
}

export function panelAreaFt2({ arms, panelDepthFt }: OverheadFrame): number {
  return (arms[0].lengthFt + arms[1].lengthFt) * panelDepthFt
}

export function signalDrag(signal: Signal): number {
  return signal.swings ? 0.7 : 1.2
}

/** The area of panel that would catch as much wind as a signal does. */
export function signalAsPanelFt2(frame: OverheadFrame, signal: Signal): number {
  return (signal.areaFt2 * signalDrag(signal)) / frame.wind.drag
}

export function momentsOn(
  frame: OverheadFrame,
  pressurePsf: number,
  panelFt2 = panelAreaFt2(frame),
): Moments {
  const { arms, signals } = frame
  const shearLb = pressurePsf * (panelFt2 + sum(signals.map((signal) => signalAsPanelFt2(frame, signal))))
  const windLbFt = shearLb * frame.centreFt
  const sideLbFt = SIDE_WIND_SHARE * windLbFt
  const armLbFt = (arm: Arm): number => (armWeightLb(frame, arm) * arm.lengthFt) / 2
  const signalsLbFt = sum(signals.map((signal) => signal.weightLb * signal.fromPostFt))
  const deadLbFt = Math.abs(armLbFt(arms[0]) + signalsLbFt - armLbFt(arms[1]))
  const liveLbFt = LIVE_LOAD_LB * arms[0].lengthFt
  return {
    shearLb,
    windLbFt,
    sideLbFt,
    deadLbFt,
    liveLbFt,
    pseudoLbFt: windLbFt + sideLbFt + deadLbFt + liveLbFt,
  }
}

/** The resultants of what acts across the sign and what acts along it. */
export function groundLoad({ shearLb, windLbFt, pseudoLbFt }: Moments): GroundLoad {
  return {
    shearLb: shearLb * Math.hypot(1, SIDE_WIND_SHARE),
    momentLbFt: Math.hypot(windLbFt, pseudoLbFt - windLbFt),
  }
}

export function overheadChecks(sign: Unplanned<OverheadSign>, { gustMph }: Situation): Check[] {
  const moments = momentsOn(sign, gustPressurePsf(sign.wind, gustMph), panelAreaFt2(sign) + sign.extraSignFt2)
  const bending = checkOf({
    name: sign.chartLimitsLbFt ? 'post bending' : 'post bending (estimate)',
    requiredFactor: 1,
    demand: moments.pseudoLbFt,
    capacity: sign.post.limitLbFt,
    unit: 'lb·ft',
  })
  if (!sign.foundation) return [bending]
  const { shearLb, momentLbFt } = groundLoad(moments)
  return [bending, foundationCheck(sign.foundation, momentLbFt, momentLbFt / shearLb)]
}
