// What the editions of ASCE 7 share. They differ in the wind's profile and in the level of their design speeds.
import {
  caseACoefficient,
  caseCCoefficient,
  porosityFactor,
  profileKz,
  velocityPressurePsf,
  type Profile,
} from '../asce7.ts'
import type { Face, WindCode } from './types.ts'

/** The power law has no wind at the ground, so no sensor is taken as lower than this. */
const LOWEST_FT = 1

export function signCases(face: Face, topFt: number): { caseA: number; caseC: number | null } {
  const aspect = face.widthFt / face.depthFt
  const clearance = face.depthFt / topFt
  return {
    caseA: caseACoefficient(aspect, clearance),
    caseC: caseCCoefficient(aspect, clearance, face.returnCornerFt / face.depthFt),
  }
}

export function asceEdition(title: string, profile: Profile): WindCode {
  return {
    title,
    requiredFactor: 1.5,
    eccentricity: 0.2,
    velocityPsf: velocityPressurePsf,
    kz: ({ exposure = 'C' }, heightFt) => profileKz(profile, exposure, heightFt),
    speedRatio: ({ exposure = 'C' }, fromFt, toFt) =>
      (toFt / Math.max(fromFt, LOWEST_FT)) ** (1 / profile.exposures[exposure].alpha),
    forceCoefficient(face, topFt) {
      const { caseA, caseC } = signCases(face, topFt)
      return Math.max(caseA, caseC ?? 0) * porosityFactor(face.solidity)
    },
    riseFt: ({ depthFt }, topFt) => (topFt <= depthFt ? 0.05 * topFt : 0),
  }
}
