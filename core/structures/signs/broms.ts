// A short, stiff pile with a free head, by Broms's method.
import { largestWhere, radians } from '../numeric.ts'
import { checkOf, type Check } from '../types.ts'

type Soil =
  { type: 'clay'; cohesionPsf: number } | { type: 'sand'; unitWeightPcf: number; frictionDeg: number }

export interface Foundation {
  type: string
  requiredFactor: number
  embedmentFt: number
  diameterFt: number
  soil: Soil
}

export interface GroundLoad {
  shearLb: number
  momentLbFt: number
}

const DEEPEST_FT = 1000

/** Kp, after Rankine. */
export function passiveCoefficient(frictionDeg: number): number {
  return Math.tan(radians(45 + frictionDeg / 2)) ** 2
}

/** How many times the load the soil can take: Broms's equations for the depth, solved for the load. */
function loadFactor(
  { embedmentFt, diameterFt, soil }: Foundation,
  { shearLb, momentLbFt }: GroundLoad,
): number {
  if (soil.type === 'sand') {
    const resistance =
      passiveCoefficient(soil.frictionDeg) * soil.unitWeightPcf * diameterFt * embedmentFt ** 3
    return resistance / (2 * (shearLb * embedmentFt + momentLbFt))
  }
  // The top 1.5 diameters of clay give no support.
  const workingFt = Math.max(0, embedmentFt - 1.5 * diameterFt)
  const lbPerFt = 9 * soil.cohesionPsf * diameterFt
  const linear = (4 * momentLbFt + (6 * diameterFt + 2 * workingFt) * shearLb) / lbPerFt
  return (2 * workingFt ** 2) / (linear + Math.hypot(linear, (2 * workingFt * shearLb) / lbPerFt))
}

/** The depth that gives a load, not yet factored, the foundation's required factor. */
export function embedmentNeededFt(foundation: Foundation, load: GroundLoad): number {
  return largestWhere(
    (embedmentFt) => loadFactor({ ...foundation, embedmentFt }, load) < foundation.requiredFactor,
    DEEPEST_FT,
  )
}

/** `armFt` is the moment over the shear. It is passed apart from the load so that a calm has a capacity too. */
export function foundationCheck(foundation: Foundation, momentLbFt: number, armFt: number): Check {
  return checkOf({
    name: 'overturning',
    requiredFactor: foundation.requiredFactor,
    demand: momentLbFt,
    capacity: loadFactor(foundation, { shearLb: 1 / armFt, momentLbFt: 1 }),
    unit: 'lb·ft',
  })
}
