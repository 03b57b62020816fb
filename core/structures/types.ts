import type { Plan } from '../plan.ts'

/** Where the screen is: the height of its top in feet, or `none` when it is off the structure. */
export type Position = number | 'none'

/** Lists of things to check: before opening, and each day. */
export interface Procedure {
  opening?: string[]
  daily?: string[]
}

/** What every kind of structure has. A structure is plain data, so that the dashboard runs the same code on it. */
export interface StructureBase {
  kind: string
  name: string
  plan: Plan
  /** The highest point, where an anemometer belongs. Null where only an engineer's table is known. */
  topFt: number | null
  /** How long it may stand before the wind reduction in its design lapses. Null where none was taken. */
  maxDaysInPlace: number | null
  procedure?: Procedure
}

export interface Situation {
  gustMph: number
  /** Ignored by a structure that cannot be lowered. */
  position: Position
  /** In place of the structure's own ballast; for a panel on a weighted base, of its whole weight. */
  ballastLb?: number
}

/** One way of failing that depends on the wind. */
export interface Check {
  /** In lower case, as it reads in a sentence: `overturning`, `sliding`, `post bending`. */
  name: string
  /** Capacity over demand, capped at MAX_FACTOR so that a calm has a figure too. */
  factor: number
  requiredFactor: number
  demand: number
  capacity: number
  unit: 'lb·ft' | 'lb'
}

export interface Assessment {
  checks: Check[]
  /** The check with the least factor for what it requires. Null where nothing can be worked out. */
  governing: Check | null
}

export const MAX_FACTOR = 999

/** A 3-second gust over the 10-minute mean, in steady wind over open country. */
export const USUAL_GUST_FACTOR = 1.5

/** How low and how high the top of a screen can go. */
export interface Travel {
  lowestFt: number
  highestFt: number
  /** It stops short of the ground. */
  aloft?: boolean
}

/** A structure before it has a plan. */
export type Unplanned<S> = S extends StructureBase ? Omit<S, 'plan'> : never

export function checkOf({ name, requiredFactor, demand, capacity, unit }: Omit<Check, 'factor'>): Check {
  const factor = demand > 0 ? Math.min(MAX_FACTOR, capacity / demand) : MAX_FACTOR
  return { name, requiredFactor, demand, capacity, unit, factor }
}

export function passes(check: Check): boolean {
  return check.factor >= check.requiredFactor
}

/** Whether what is lowered may be called a screen. A plan in its own words could be for anything. */
export function isScreen({ plan }: { plan: Plan }): boolean {
  return !plan.levels
}
