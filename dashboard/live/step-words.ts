import { heightText, type DisplayUnits } from '../../core/display.ts'
import type { PlanStep } from '../../core/plan.ts'

/** A step in a word or two, for the plan's ladder and the forecast. */
export function stepWords(
  { name, stage, requiredHeightFt, inclusive }: PlanStep,
  units: DisplayUnits,
): string {
  if (name) return name
  if (stage === 'lower' && inclusive) return 'Standby'
  if (stage === 'lower') return `Lower to ${heightText(requiredHeightFt ?? 0, units)}`
  return { normal: 'Normal', standby: 'Standby', evacuate: 'Evacuate', 'keep-clear': 'Keep clear' }[stage]
}
