import type { SpeedUnit } from '../core/units.ts'
import { OptionError, type LogOptions } from './types.ts'

export function settleScale(stated: number | undefined, { scale }: LogOptions, subject: string): number {
  if (stated && scale && stated !== scale)
    throw new OptionError(
      'scale',
      `${subject} counts in steps of ${stated}, not ${scale}. Leave out --scale.`,
    )
  return stated ?? scale ?? 1
}

/** A unit is never guessed, and a flag never silently overrules the file. `subject` starts a sentence. */
export function settleUnit(stated: SpeedUnit | undefined, { unit }: LogOptions, subject: string): SpeedUnit {
  if (stated && unit && stated !== unit) {
    throw new OptionError(
      'unit',
      `${subject} is in ${stated}, but --unit says ${unit}. Leave out --unit, or correct the file.`,
    )
  }
  const settled = stated ?? unit
  if (settled) return settled
  throw new OptionError('unit', `${subject} does not say its unit. Give it with --unit mph, km/h, m/s or kt.`)
}
