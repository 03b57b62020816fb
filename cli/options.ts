// Readers for commander's option values. Each throws a message that commander puts after the flag's name.
import { InvalidArgumentError } from 'commander'
import { messageOf } from '../core/errors.ts'
import { parseQuantity, type DimensionName } from '../core/quantity.ts'
import { parseSpeedUnit, type SpeedUnit } from '../core/units.ts'

export const DEFAULT_DATA_DIR = 'hwap-data'

export function unitOption(text: string): SpeedUnit {
  const unit = parseSpeedUnit(text)
  if (!unit) throw new InvalidArgumentError('Expected mph, km/h, m/s, kt, ft/s or ft/min.')
  return unit
}

export function quantityOption(dimension: DimensionName): (text: string) => number {
  return (text) => {
    try {
      const value = parseQuantity(text, dimension)
      if (value < 0) throw new Error('it cannot be negative')
      return value
    } catch (error) {
      throw new InvalidArgumentError(`(${messageOf(error)})`)
    }
  }
}

export function numberOption(least: number, most: number, { whole = false } = {}): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text)
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value
    throw new InvalidArgumentError(`Expected a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`)
  }
}

export const portOption = numberOption(0, 65535, { whole: true })
