import { PROFILE_2005 } from '../asce7.ts'
import { asceEdition } from './asce.ts'

export const asce705 = asceEdition('ASCE 7-05', PROFILE_2005)
