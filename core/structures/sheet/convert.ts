// A sheet is worked out in US units, as its codes are, and shown in those of its file.
import { limitText, type DisplayUnits } from '../../display.ts'
import { speedText } from '../../limit.ts'
import type { Plan } from '../../plan.ts'
import { KG_PER_LB as KG, MAX_POSSIBLE_MPH, METRES_PER_FT as M } from '../../units.ts'
import { numberText } from './numbers.ts'

const KN = (KG * 9.80665) / 1000
const MM = 25.4

const METRIC: Record<string, [unit: string, scale: number]> = {
  ft: ['m', M],
  'ft²': ['m²', M ** 2],
  in: ['mm', MM],
  'in²': ['mm²', MM ** 2],
  'in³': ['mm³', MM ** 3],
  'in⁴': ['mm⁴', MM ** 4],
  lb: ['kN', KN],
  kip: ['kN', 1000 * KN],
  'kip/in': ['kN/m', (1e6 * KN) / MM],
  'lb/ft': ['kN/m', KN / M],
  'lb·ft': ['kN·m', KN * M],
  'kip·ft': ['kN·m', 1000 * KN * M],
  'kip·in': ['kN·m', KN * MM],
  psf: ['kPa', KN / M ** 2],
  pcf: ['kN/m³', KN / M ** 3],
  psi: ['MPa', (1000 * KN) / MM ** 2],
  ksi: ['MPa', (1e6 * KN) / MM ** 2],
}

const UNITS = [...Object.keys(METRIC), 'mph'].sort((a, b) => b.length - a.length).join('|')
/** "in" is a unit only where no further words make it a preposition. */
const QUANTITY = new RegExp(
  `(\\d[\\d,]*(?:\\.\\d+)?) (${UNITS})(?![\\w²³⁴])(?<!\\bin(?= \\d| the| all| a ))`,
  'g',
)

export function converted(value: number, unit: string, units: DisplayUnits): [value: number, unit: string] {
  const [metric, scale] = (units.length === 'm' && METRIC[unit]) || [unit, 1]
  return [value * scale, metric]
}

export function quantityText(value: number, unit: string, units: DisplayUnits, plan?: Plan | null): string {
  if (unit === 'mph' && units.speed !== 'mph') {
    const written = plan?.written?.[value]
    return written ? speedText(written, units) : limitText(value, units)
  }
  const [figure, shown] = converted(value, unit, units)
  return `${numberText(figure)} ${shown}`.trim()
}

/** Converts each figure that is followed by its unit. In a sentence, pounds are a mass. */
export function inUnits(text: string, units: DisplayUnits, plan?: Plan | null): string {
  return text.replace(QUANTITY, (whole, digits: string, unit: string) => {
    const value = Number(digits.replaceAll(',', ''))
    if (unit === 'mph' && value === MAX_POSSIBLE_MPH) return 'any gust'
    if (unit === 'mph' ? units.speed === 'mph' : units.length === 'ft') return whole
    // The figure has been rounded once already, so finer than this would be noise.
    if (unit === 'in') return `${numberText(Math.round(value * MM * 10) / 10)} mm`
    // A speed is rounded down, which must not turn 24 m/s, by way of 53.686 mph, into 23.9.
    if (unit === 'mph' && /\.\d{3}$/.test(digits)) return limitText(value + 0.0005, units)
    return unit === 'lb'
      ? `${numberText(Math.round(value * KG * 10) / 10)} kg`
      : quantityText(value, unit, units, plan)
  })
}
