// A plan's speed as its engineer wrote it. It is shown and compared in that unit, at the precision shown.
import { limitFigure, roundDown, type DisplayUnits } from './display.ts'
import { fromMph, round, toMph, type SpeedUnit } from './units.ts'

export interface Speed {
  value: number
  unit: SpeedUnit
  /** Where it was written as a Beaufort force: the one that begins at this speed. */
  force?: number
}

export interface Limit extends Speed {
  /** `at`: the speed itself trips it. Otherwise, `over`. */
  inclusive: boolean
}

export function mphOf({ value, unit }: Speed): number {
  return round(toMph(value, unit), 6)
}

/** A wind speed as it reads beside this one: to 0.1, or finer where this was written finer. */
export function shownAgainst({ value, unit }: Speed, mph: number): number {
  return round(fromMph(mph, unit), Number.isInteger(round(value * 10, 6)) ? 1 : 2)
}

export function trips(limit: Limit | null, mph: number | null | undefined): boolean {
  if (!limit || mph === null || mph === undefined) return false
  const shown = shownAgainst(limit, mph)
  return limit.inclusive ? shown >= limit.value : shown > limit.value
}

/** In another unit it is rounded down, so that acting on the converted figure is never acting late. */
export function speedFigure(speed: Speed, units: DisplayUnits): string {
  if (speed.unit === units.speed) return String(speed.value)
  if (speed.unit === 'mph') return limitFigure(speed.value, units)
  return String(roundDown(fromMph(toMph(speed.value, speed.unit), units.speed), 1))
}

/** With no units, as it was written. */
export function speedText(speed: Speed, units?: DisplayUnits): string {
  return units ? `${speedFigure(speed, units)} ${units.speed}` : `${speed.value} ${speed.unit}`
}

/** `over 13 m/s`, `at 18 m/s`. */
export function limitWords(limit: Limit, units?: DisplayUnits): string {
  return `${limit.inclusive ? 'at' : 'over'} ${speedText(limit, units)}`
}

/** What to add to a converted figure so that it can be checked against the original. Empty where nothing was converted. */
export function asWritten(speed: Speed, units?: DisplayUnits): string {
  if (speed.force !== undefined) return `force ${speed.force}`
  return units && speed.unit !== units.speed ? speedText(speed) : ''
}
