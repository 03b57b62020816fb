// EN 1991-1-4:2005 with its recommended values, and no national annex.
import { fromMph, METRES_PER_FT } from '../../units.ts'
import { interpolate, sum } from '../numeric.ts'
import type { Face, Terrain, WindCode } from './types.ts'

const PA_PER_PSF = 47.880259
const SIGNBOARD_CF = 1.8

/** Table 4.1. */
const TERRAINS: Record<Terrain, { roughnessM: number; leastM: number }> = {
  0: { roughnessM: 0.003, leastM: 1 },
  I: { roughnessM: 0.01, leastM: 1 },
  II: { roughnessM: 0.05, leastM: 2 },
  III: { roughnessM: 0.3, leastM: 5 },
  IV: { roughnessM: 1, leastM: 10 },
}

/** Table 7.9, for widths of 3, 5 and 10 depths. Each zone runs between so many depths from the windward end. */
const ZONES = [
  { from: 0, to: 0.3, row: [2.3, 2.9, 3.4] },
  { from: 0.3, to: 2, row: [1.4, 1.8, 2.1] },
  { from: 2, to: 4, row: [1.2, 1.4, 1.7] },
  { from: 4, to: Infinity, row: [1.2, 1.2, 1.2] },
]

/** Each zone's coefficient, and its share of a wall that is `aspect` depths wide. */
export function wallZones(aspect: number): { cp: number; share: number }[] {
  return ZONES.map(({ from, to, row }) => ({
    cp: interpolate([3, 5, 10], row, aspect),
    share: Math.max(0, Math.min(to, aspect) - from) / aspect,
  }))
}

/** 7.4.3. A face just on either limit, give or take a conversion of units, keeps the signboard's coefficient. */
export function isWall({ widthFt, depthFt }: Face, topFt: number): boolean {
  return topFt - depthFt < depthFt / 4 - 1e-6 && widthFt > depthFt + 1e-6
}

/** cprob: a mean wind of this return period over that of 50 years. */
export function probabilityFactor(years: number): number {
  const term = (chance: number): number => 1 - 0.2 * Math.log(-Math.log(1 - chance))
  return Math.sqrt(term(1 / years) / term(0.02))
}

/** ce, from 4.3 to 4.8 on flat ground: the peak pressure at a height over that of the basic mean wind. */
export function exposureFactor(terrain: Terrain, heightFt: number): number {
  const { roughnessM, leastM } = TERRAINS[terrain]
  const log = Math.log(Math.max(heightFt * METRES_PER_FT, leastM) / roughnessM)
  return (1 + 7 / log) * (0.19 * (roughnessM / 0.05) ** 0.07 * log) ** 2
}

/** The profile has no wind at the roughness length, so nothing is taken as lower than twice that. */
function logHeight(terrain: Terrain, ft: number): number {
  return Math.log(Math.max(2, (ft * METRES_PER_FT) / TERRAINS[terrain].roughnessM))
}

/** From 4.3 and 4.4: the mean wind at one height over that at another. */
export function meanSpeedRatio(terrain: Terrain, fromFt: number, toFt: number): number {
  return logHeight(terrain, toFt) / logHeight(terrain, fromFt)
}

export const en1991: WindCode = {
  title: 'EN 1991-1-4',
  requiredFactor: 1.2,
  eccentricity: 0.25,
  velocityPsf: (gustMph) => (0.625 * fromMph(gustMph, 'm/s') ** 2) / PA_PER_PSF,
  // A measured gust is the peak already.
  kz: () => 1,
  speedRatio({ terrain = 'II' }, fromFt, toFt) {
    const peak = (ft: number): number => {
      const log = logHeight(terrain, ft)
      return Math.sqrt(log * (log + 7))
    }
    return peak(toFt) / peak(fromFt)
  },
  forceCoefficient: (face, topFt) =>
    isWall(face, topFt)
      ? sum(wallZones(face.widthFt / face.depthFt).map(({ cp, share }) => cp * share))
      : SIGNBOARD_CF,
  riseFt: () => 0,
}
