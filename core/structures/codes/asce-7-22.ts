import type { Profile } from '../asce7.ts'
import { asceEdition } from './asce.ts'

export const PROFILE_2022: Profile = {
  gradientKz: 2.41,
  exposures: {
    B: { alpha: 7.5, gradientFt: 3280 },
    C: { alpha: 9.8, gradientFt: 2460 },
    D: { alpha: 11.5, gradientFt: 1935 },
  },
}

export const asce722 = asceEdition('ASCE 7-22', PROFILE_2022)
