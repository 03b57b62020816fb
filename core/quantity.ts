import { z } from 'zod'
import { InputError } from './errors.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from './time.ts'
import { METRES_PER_FT, parseSpeedUnit, round, toMph } from './units.ts'

const LB_PER_KG = 1 / 0.45359237
const LB_PER_N = LB_PER_KG / 9.80665
const FT_PER_M = 1 / METRES_PER_FT

interface Dimension {
  example: string
  /** How many of the base unit make one of the unit written; undefined for a unit of something else. */
  scale: (unit: string) => number | undefined
}

/** Each key lists the spellings of one unit, in lower case and without spaces. */
function dimension(example: string, units: Record<string, number>): Dimension {
  const scales = new Map(
    Object.entries(units).flatMap(([names, scale]) => names.split(' ').map((name) => [name, scale] as const)),
  )
  return { example, scale: (unit) => scales.get(unit.toLowerCase().replace(/\s/g, '')) }
}

/** The base units are mph, ft, lb and ms. */
const DIMENSIONS = {
  speed: {
    example: '30 mph, 13.4 m/s, 48 km/h or 26 kt',
    scale: (text) => {
      const unit = parseSpeedUnit(text)
      return unit && toMph(1, unit)
    },
  } satisfies Dimension as Dimension,
  length: dimension('30 ft or 9.1 m', {
    "ft foot feet '": 1,
    'in inch inches "': 1 / 12,
    'yd yard yards': 3,
    'm metre metres meter meters': FT_PER_M,
    cm: FT_PER_M / 100,
    mm: FT_PER_M / 1000,
  }),
  weight: dimension('1800 lb or 816 kg', {
    'lb lbs lbf': 1,
    'kip kips': 1000,
    kg: LB_PER_KG,
    'tonne tonnes': 1000 * LB_PER_KG,
    n: LB_PER_N,
    kn: 1000 * LB_PER_N,
  }),
  duration: dimension('90 s, 30 min or 24 h', {
    ms: 1,
    's sec second seconds': SECOND_MS,
    'min mins minute minutes': MINUTE_MS,
    'h hr hour hours': HOUR_MS,
    'd day days': DAY_MS,
    'week weeks': 7 * DAY_MS,
    'year years': 365 * DAY_MS,
  }),
}

export type DimensionName = keyof typeof DIMENSIONS

/** Reads `30 ft` or `13.4 M/S` into the dimension's base unit. A bare number is refused: units are never guessed. */
export function parseQuantity(written: unknown, name: DimensionName): number {
  const { example, scale } = DIMENSIONS[name]
  const text = typeof written === 'string' || typeof written === 'number' ? String(written).trim() : ''
  if (/\d,\d/.test(text)) {
    throw new InputError(`"${text}" has a comma, which can be read two ways: write it like 1800 or 9.1`)
  }
  const [, digits, unit = ''] = /^([+-]?(?:\d+\.?\d*|\.\d+))\s*(.*)$/.exec(text) ?? []
  const perUnit = scale(unit)
  if (digits === undefined || perUnit === undefined) {
    throw new InputError(`expected a ${name} with its unit, such as ${example}${text && `, not "${text}"`}`)
  }
  // Rounding removes the float noise of conversion, so that 9.144 m is exactly 30 ft.
  return round(Number(digits) * perUnit, 9)
}

/** A file's field that holds a quantity. It must be above zero unless `zero` allows that too. */
export function quantity(name: DimensionName, { zero = false } = {}): z.ZodType<number, string> {
  const expected = `a ${name} with its unit, such as ${DIMENSIONS[name].example}`
  return z
    .string({ error: `expected ${expected}` })
    .describe(expected)
    .transform((text, context) => {
      try {
        const value = parseQuantity(text, name)
        if (value > 0 || (zero && value === 0)) return value
        throw new InputError(`expected a ${name} ${zero ? 'of zero or more' : 'above zero'}, not "${text}"`)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        context.addIssue({ code: 'custom', message: error.message })
        return z.NEVER
      }
    })
}
