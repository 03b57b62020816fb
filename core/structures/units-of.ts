import { DISPLAY_SPEEDS, isInMetres, type DisplayUnits } from '../display.ts'
import { planSteps, type Plan } from '../plan.ts'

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
