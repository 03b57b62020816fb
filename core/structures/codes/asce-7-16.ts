import { PROFILE_2005 } from '../asce7.ts'
import { asceEdition } from './asce.ts'

export const asce716 = asceEdition('ASCE 7-16', PROFILE_2005)

/** From this edition's maps on, a design speed is at strength level. An allowable-stress check takes this share of its load. */
export const SERVICE_SHARE = 0.6

/** Ke, for the thinner air of high ground. */
export function elevationFactor(elevationFt: number): number {
  return Math.exp(-0.0000362 * elevationFt)
}
