// Wind is slower near the ground, so a low anemometer reads less than the structure feels.
import type { Plan } from '../plan.ts'
import { round } from '../units.ts'
import { meanSpeedRatio } from './codes/en-1991.ts'
import { codeOf } from './codes/index.ts'
import type { Ground, Terrain } from './codes/types.ts'
import type { Structure } from './kinds.ts'
import type { Situation, Unplanned } from './types.ts'

/** With or without a plan. */
type Design = Unplanned<Structure> & { plan?: Plan | null }

const TERRAIN_LIKE: Record<string, Terrain> = { B: 'III', C: 'II', D: 'I' }

function groundOf(structure: Design): Ground {
  return 'friction' in structure ? structure.wind : {}
}

function gustScale(structure: Design, fromFt: number | null, toFt: number | null): number {
  if (fromFt === null || toFt === null || fromFt >= toFt) return 1
  const ground = groundOf(structure)
  return Math.max(1, round(codeOf(ground).speedRatio(ground, fromFt, toFt), 3))
}

/** The height that a plan's limits refer to. */
export function referenceHeightFt({ plan, topFt }: Design): number | null {
  return plan?.measuredAtFt ?? topFt
}

/** What brings a sensor's gust up to that height. Never under 1, and 1 where either height is unknown. */
export function heightScale(structure: Structure, sensorFt: number | null): number {
  return gustScale(structure, sensorFt, referenceHeightFt(structure))
}

/** The same for its mean, which falls off toward the ground faster than a gust does. */
export function meanHeightScale(structure: Structure, sensorFt: number | null): number {
  const toFt = referenceHeightFt(structure)
  if (sensorFt === null || toFt === null || sensorFt >= toFt) return 1
  const { terrain, exposure = 'C' } = groundOf(structure)
  const ratio = meanSpeedRatio(terrain ?? TERRAIN_LIKE[exposure] ?? 'II', sensorFt, toFt)
  return Math.max(heightScale(structure, sensorFt), round(ratio, 3))
}

/** Over 1 where a plan's limits refer to a height under the top, which then feels more than they say. */
export function topScale(structure: Design): number {
  return gustScale(structure, referenceHeightFt(structure), structure.topFt)
}

/** A gust at the height of the plan's limits, as the structure feels it. */
export function atTop(structure: Design, situation: Situation): Situation {
  const scale = topScale(structure)
  return scale === 1 ? situation : { ...situation, gustMph: situation.gustMph * scale }
}
