// Wind is slower near the ground, so a low anemometer reads less than the structure feels.
import { round } from '../units.ts'
import { codeOf } from './codes/index.ts'
import type { Structure } from './index.ts'

/** The height that a plan's limits refer to. */
export function referenceHeightFt({ plan, topFt }: Structure): number | null {
  return plan.measuredAtFt ?? topFt
}

/** What brings a sensor's wind up to that height. Never under 1, and 1 where either height is unknown. */
export function heightScale(structure: Structure, sensorFt: number | null): number {
  const toFt = referenceHeightFt(structure)
  if (sensorFt === null || toFt === null || sensorFt >= toFt) return 1
  const ground = 'friction' in structure ? structure.wind : {}
  return Math.max(1, round(codeOf(ground).speedRatio(ground, sensorFt, toFt), 3))
}
