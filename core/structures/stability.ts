// Overturning and sliding, for anything that its own weight holds in place.
import { codeOf, type InWind } from './codes/index.ts'
import type { DesignWind } from './codes/types.ts'
import { checkOf, MAX_FACTOR, type Check } from './types.ts'

export interface FreeStanding extends InWind {
  /** Between the base and the ground. Null where it is not known, and sliding is then not checked. */
  friction: number | null
  /** The engineer's, in place of the code's. */
  requiredFactor?: number
  design: DesignWind | null
}

export interface BaseLoads {
  weightLb: number
  shearLb: number
  overturningLbFt: number
  resistingLbFt: number
}

export function requiredFactorOf({ requiredFactor, wind }: FreeStanding): number {
  return requiredFactor ?? codeOf(wind).requiredFactor
}

export function stabilityChecks(structure: FreeStanding, loads: BaseLoads): Check[] {
  const check = (name: string, demand: number, capacity: number, unit: Check['unit']): Check =>
    checkOf({ name, requiredFactor: requiredFactorOf(structure), demand, capacity, unit })
  const overturning = check('overturning', loads.overturningLbFt, loads.resistingLbFt, 'lb·ft')
  if (structure.friction === null) return [overturning]
  return [overturning, check('sliding', loads.shearLb, structure.friction * loads.weightLb, 'lb')]
}

export function frictionFor(structure: FreeStanding, { shearLb, weightLb }: BaseLoads): number {
  return shearLb > 0 ? Math.min(MAX_FACTOR, (requiredFactorOf(structure) * shearLb) / weightLb) : 0
}

export function withoutDirectionality<S extends InWind>(structure: S): S {
  return { ...structure, wind: { ...structure.wind, kd: 1 } }
}
