// The wind of a measured gust on a flat face, under whichever code a structure names.
import { measuredGustKz } from '../asce7.ts'
import { asce705 } from './asce-7-05.ts'
import { asce716 } from './asce-7-16.ts'
import { asce722 } from './asce-7-22.ts'
import { en1991 } from './en-1991.ts'
import type { CodeId, Face, Ground, PanelWind, WindCode } from './types.ts'

export const CODES: Record<CodeId, WindCode> = {
  'asce-7-05': asce705,
  'asce-7-16': asce716,
  'asce-7-22': asce722,
  'en-1991': en1991,
}

export function codeOf({ code = 'asce-7-05' }: Ground): WindCode {
  return CODES[code]
}

export interface InWind {
  wind: PanelWind
  topFt: number
}

export function siteKz({ wind, topFt }: InWind): number {
  return measuredGustKz(wind.kz ?? codeOf(wind).kz(wind, topFt))
}

interface FaceLoad {
  /** With Kd in it, under every code. */
  velocityPsf: number
  cf: number
  pressurePsf: number
  forceLb: number
  riseFt: number
}

export function velocityPsfOf(wind: PanelWind, gustMph: number, kz: number): number {
  return codeOf(wind).velocityPsf(gustMph) * kz * wind.kzt * wind.kd
}

export function faceLoad(wind: PanelWind, face: Face, topFt: number, velocityPsf: number): FaceLoad {
  const code = codeOf(wind)
  const cf = wind.screenCf ?? code.forceCoefficient(face, topFt)
  const pressurePsf = velocityPsf * wind.gustFactor * cf
  const riseFt = wind.screenCf === null ? code.riseFt(face, topFt) : 0
  return { velocityPsf, cf, pressurePsf, forceLb: pressurePsf * face.widthFt * face.depthFt, riseFt }
}
