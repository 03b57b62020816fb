// Wind on solid signs and trussed towers, after ASCE 7.
import { interpolate, sum } from './numeric.ts'

export type Exposure = 'B' | 'C' | 'D'

/** A power law for each exposure: its exponent, and the height at which it reaches `gradientKz`. */
export interface Profile {
  gradientKz: number
  exposures: Record<Exposure, { alpha: number; gradientFt: number }>
}

/** From ASCE 7-05 to 7-16. */
export const PROFILE_2005: Profile = {
  gradientKz: 2.01,
  exposures: {
    B: { alpha: 7, gradientFt: 1200 },
    C: { alpha: 9.5, gradientFt: 900 },
    D: { alpha: 11.5, gradientFt: 700 },
  },
}

/** q, before its factors. */
export function velocityPressurePsf(gustMph: number): number {
  return 0.00256 * gustMph ** 2
}

export function profileKz({ gradientKz, exposures }: Profile, exposure: Exposure, heightFt: number): number {
  const { alpha, gradientFt } = exposures[exposure]
  return gradientKz * (Math.max(heightFt, 15) / gradientFt) ** (2 / alpha)
}

/** Kz under ASCE 7-05. */
export function exposureCoefficient(exposure: Exposure, heightFt: number): number {
  return profileKz(PROFILE_2005, exposure, heightFt)
}

/**
 * Kz under 1 turns an open-country wind into the lesser wind of a sheltered site. A gust measured on the site has had
 * that shelter already, so it gets no such reduction.
 */
export function measuredGustKz(kz: number): number {
  return Math.max(1, kz)
}

const CLEARANCES = [0.16, 0.2, 0.3, 0.5, 0.7, 0.9, 1]
const ASPECTS = [0.05, 0.1, 0.2, 0.5, 1, 2, 4, 5, 10, 20, 30, 45]
const CASE_A = [
  [1.95, 1.9, 1.85, 1.85, 1.8, 1.8, 1.85, 1.85, 1.85, 1.9, 1.9, 1.95],
  [1.95, 1.9, 1.85, 1.8, 1.8, 1.8, 1.8, 1.8, 1.85, 1.9, 1.9, 1.95],
  [1.95, 1.9, 1.85, 1.8, 1.8, 1.8, 1.8, 1.8, 1.8, 1.85, 1.85, 1.85],
  [1.95, 1.85, 1.8, 1.75, 1.75, 1.7, 1.7, 1.7, 1.7, 1.7, 1.7, 1.75],
  [1.9, 1.85, 1.75, 1.7, 1.65, 1.6, 1.6, 1.55, 1.55, 1.55, 1.55, 1.55],
  [1.85, 1.75, 1.7, 1.6, 1.55, 1.5, 1.45, 1.45, 1.4, 1.4, 1.4, 1.4],
  [1.8, 1.7, 1.65, 1.55, 1.45, 1.4, 1.35, 1.35, 1.3, 1.3, 1.3, 1.3],
]

/** Cases A and B. `aspect` is width over depth, and `clearance` is depth over the height of the top. */
export function caseACoefficient(aspect: number, clearance: number): number {
  const column = CASE_A.map((row) => interpolate(ASPECTS, row, aspect))
  return interpolate(CLEARANCES, column, clearance)
}

const CASE_C_ASPECTS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 45]
/** Each region runs to `end` depths from the windward edge. One that a narrow sign lacks repeats its first figure. */
const CASE_C = [
  { end: 1, row: [2.25, 2.6, 2.9, 3.1, 3.3, 3.4, 3.55, 3.65, 3.75, 4, 4.3] },
  { end: 2, row: [1.5, 1.7, 1.9, 2, 2.15, 2.25, 2.3, 2.35, 2.45, 2.6, 2.55] },
  { end: 3, row: [1.15, 1.15, 1.3, 1.45, 1.55, 1.65, 1.7, 1.75, 1.85, 2, 1.95] },
  { end: 4, row: [1.1, 1.1, 1.1, 1.05, 1.05, 1.05, 1.05, 1, 0.95, 1.5, 1.85] },
  { end: 5, row: [1.1, 1.1, 1.1, 1.05, 1.05, 1.05, 1.05, 1, 0.95, 1.35, 1.85] },
  { end: 10, row: [1.1, 1.1, 1.1, 1.05, 1.05, 1.05, 1.05, 1, 0.95, 0.9, 1.1] },
  { end: Infinity, row: [0.55, 0.55, 0.55, 0.55, 0.55, 0.55, 0.55, 0.55, 0.55, 0.55, 0.55] },
]

/** Case C (an oblique wind): each region's coefficient and its share of the face, from the windward edge. */
export function caseCRegions(
  aspect: number,
  clearance: number,
  returnOverDepth: number,
): { cf: number; share: number }[] {
  const hasCorner = aspect >= 5 && returnOverDepth >= 0.3
  const corner = hasCorner ? interpolate([0.3, 1, 2], [0.9, 0.75, 0.6], returnOverDepth) : 1
  const nearGround = Math.min(1, 1.8 - Math.min(1, clearance))
  return CASE_C.map(({ end, row }, i) => ({
    cf: interpolate(CASE_C_ASPECTS, row, aspect) * (i === 0 ? corner : 1) * nearGround,
    share: Math.max(0, Math.min(end, aspect) - (CASE_C[i - 1]?.end ?? 0)) / aspect,
  }))
}

/** Case C as a mean over the whole face. Null for a sign too narrow for it to apply. */
export function caseCCoefficient(aspect: number, clearance: number, returnOverDepth = 0): number | null {
  if (aspect < 2) return null
  return sum(caseCRegions(aspect, clearance, returnOverDepth).map(({ cf, share }) => cf * share))
}

/** For a face with openings that is more than 70% solid. */
export function porosityFactor(solidity: number): number {
  return 1 - (1 - solidity) ** 1.5
}

export type TrussShape = 'box' | 'triangle'

/** With the reduction for round members. */
export function trussCoefficient(shape: TrussShape, solidity: number): number {
  const square = solidity ** 2
  const flatSided = shape === 'box' ? 4 * square - 5.9 * solidity + 4 : 3.4 * square - 4.7 * solidity + 3.4
  return flatSided * Math.min(1, 0.51 * square + 0.57)
}
