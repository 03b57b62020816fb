import type { Exposure } from '../asce7.ts'

export type CodeId = 'asce-7-05' | 'asce-7-16' | 'asce-7-22' | 'en-1991'
export type Terrain = '0' | 'I' | 'II' | 'III' | 'IV'

/** The ground that the wind comes over. Left out, the code is ASCE 7-05 and the ground is open country. */
export interface Ground {
  code?: CodeId
  exposure?: Exposure
  terrain?: Terrain
}

/** A null coefficient is worked out; any other is the engineer's own figure. One that the code lacks is 1. */
export interface PanelWind extends Ground {
  kz: number | null
  kzt: number
  kd: number
  gustFactor: number
  screenCf: number | null
}

/** The code's design wind. Nothing here ever touches a measured gust. */
export interface DesignWind {
  speedMph: number
  importance: number
  periodFactor: number
  periodStated: boolean
  elevationFt?: number
  returnYears?: number
}

export interface Face {
  widthFt: number
  depthFt: number
  solidity: number
  returnCornerFt: number
}

export interface WindCode {
  title: string
  /** Against overturning and sliding. */
  requiredFactor: number
  /** How far off centre the wind may act, as a share of the width. */
  eccentricity: number
  velocityPsf(gustMph: number): number
  kz(ground: Ground, heightFt: number): number
  /** A gust at one height over the same gust at another. */
  speedRatio(ground: Ground, fromFt: number, toFt: number): number
  forceCoefficient(face: Face, topFt: number): number
  /** How far above the face's centre that coefficient acts. */
  riseFt(face: Face, topFt: number): number
}
