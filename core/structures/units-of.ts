import { DISPLAY_SPEEDS, isInMetres, type DisplayUnits } from '../display.ts'
import { planSteps, type Plan } from '../plan.ts'
import { inUnits } from './sheet/convert.ts'

/** The units that a structure's file is written in, as its limits and heights show them. */
export function unitsOf({ plan, topFt }: { plan: Plan | null; topFt: number | null }): DisplayUnits {
  const [, first] = plan ? planSteps(plan) : []
  const lengthsFt = [
    topFt,
    plan?.measuredAtFt,
    ...(plan?.heights ?? []).map(({ heightFt }) => heightFt),
  ].filter((ft) => typeof ft === 'number')
  const metric = lengthsFt.some(isInMetres)
  const speed =
    DISPLAY_SPEEDS.find((unit) => unit === (first?.gust ?? first?.mean)?.unit) ?? (metric ? 'm/s' : 'mph')
  return { speed, length: metric || (lengthsFt.length === 0 && /m\//.test(speed)) ? 'm' : 'ft' }
}

/** A message about a length in a file, in the unit that the length was written in. */
export function inUnitsOf(lengthFt: number, message: string): string {
  return inUnits(message, { speed: 'mph', length: isInMetres(lengthFt) ? 'm' : 'ft' })
}
