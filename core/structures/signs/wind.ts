import { measuredGustKz, velocityPressurePsf } from '../asce7.ts'

/** AASHTO's least gust effect factor for sign supports. */
export const SIGN_GUST_FACTOR = 1.14

interface Florida {
  use: string
  lifeYears: number
  /** Set for a structure that already stands, which takes its county's fastest-mile speed. */
  existing: { county: string; heightCoefficient: number } | null
}

export interface SignWind {
  kz: number
  drag: number
  dragStated: boolean
  electronic: boolean
  /** The code's design wind. Nothing here ever touches a measured gust. */
  design: { speedMph: number; importance: number; importanceStated: boolean } | null
  florida: Florida | null
}

/** The pressure of a measured gust on a panel. */
export function gustPressurePsf({ kz, drag }: SignWind, gustMph: number): number {
  return velocityPressurePsf(gustMph) * measuredGustKz(kz) * SIGN_GUST_FACTOR * drag
}
