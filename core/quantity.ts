import { z } from 'zod'
import { InputError } from './errors.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from './time.ts'
import { KG_PER_LB, METRES_PER_FT, parseSpeedUnit, round, toMph } from './units.ts'

const LB_PER_KG = 1 / KG_PER_LB
const LB_PER_N = LB_PER_KG / 9.80665
const FT_PER_M = 1 / METRES_PER_FT
const IN_PER_M = 12 * FT_PER_M
const PSF_PER_PA = LB_PER_N / FT_PER_M ** 2

interface Dimension {
  example: string
  /** How many of the base unit make one of the unit written; undefined for a unit of something else. */
  scale: (unit: string) => number | undefined
}

/** `kN·m`, `kN-m` and `kN m` are one spelling, as are `ft²`, `ft^2` and `ft2`. */
function plainSpelling(unit: string): string {
  return unit
    .replace(/[′’]/g, "'")
    .replace(/[″”]/g, '"')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s·⋅*^.-]/g, '')
}

/** Each key lists the plain spellings of one unit. */
function dimension(example: string, units: Record<string, number>): Dimension {
  const scales = new Map(
    Object.entries(units).flatMap(([names, scale]) => names.split(' ').map((name) => [name, scale] as const)),
  )
  return { example, scale: (unit) => scales.get(plainSpelling(unit)) }
}

/** The base units are mph, ft, lb, ms and degrees, and what they make; a section's inertia is in in⁴, and a distance in km. */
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
  distance: dimension('8 mi or 13 km', {
    'km kilometre kilometres kilometer kilometers': 1,
    'mi mile miles': 5.28 * METRES_PER_FT,
  }),
  weight: dimension('1800 lb or 816 kg', {
    'lb lbs lbf': 1,
    'kip kips': 1000,
    kg: LB_PER_KG,
    'tonne tonnes': 1000 * LB_PER_KG,
    n: LB_PER_N,
    kn: 1000 * LB_PER_N,
  }),
  area: dimension('16 ft2 or 1.5 m2', {
    'ft2 sqft sf': 1,
    'in2 sqin': 1 / 144,
    'm2 sqm': FT_PER_M ** 2,
    cm2: FT_PER_M ** 2 / 1e4,
    mm2: FT_PER_M ** 2 / 1e6,
  }),
  'moment of inertia': dimension('0.31 in4 or 12.9 cm4', {
    in4: 1,
    cm4: (IN_PER_M / 100) ** 4,
    mm4: (IN_PER_M / 1000) ** 4,
  }),
  moment: dimension('3 kip-ft or 4.1 kN-m', {
    'lbft ftlb lbfft': 1,
    'kipft ftkip kipsft': 1000,
    'lbin inlb': 1 / 12,
    'kipin inkip': 1000 / 12,
    nm: LB_PER_N * FT_PER_M,
    knm: 1000 * LB_PER_N * FT_PER_M,
  }),
  'weight per length': dimension('7 lb/ft or 10.4 kg/m', {
    'lb/ft lbs/ft plf': 1,
    'kg/m': LB_PER_KG / FT_PER_M,
    'n/m': LB_PER_N / FT_PER_M,
    'kn/m': (1000 * LB_PER_N) / FT_PER_M,
  }),
  'weight per volume': dimension('110 pcf or 17.3 kN/m3', {
    'pcf lb/ft3': 1,
    kcf: 1000,
    'kg/m3': LB_PER_KG / FT_PER_M ** 3,
    'kn/m3': (1000 * LB_PER_N) / FT_PER_M ** 3,
  }),
  pressure: dimension('750 psf, 1200 psi, 150 ksi or 8.3 MPa', {
    'psf lb/ft2': 1,
    ksf: 1000,
    psi: 144,
    ksi: 144_000,
    'pa n/m2': PSF_PER_PA,
    'kpa kn/m2': 1e3 * PSF_PER_PA,
    'mpa n/mm2': 1e6 * PSF_PER_PA,
  }),
  angle: dimension('45 deg', { 'deg degree degrees °': 1 }),
  duration: dimension('90 s, 30 min or 24 h', {
    ms: 1,
    's sec second seconds': SECOND_MS,
    'min mins minute minutes': MINUTE_MS,
    'h hr hour hours': HOUR_MS,
    'd day days': DAY_MS,
    'week weeks': 7 * DAY_MS,
    'month months': (365 / 12) * DAY_MS,
    'year years': 365 * DAY_MS,
  }),
}

export type DimensionName = keyof typeof DIMENSIONS

const named = (name: DimensionName): string => `${/^[aeiou]/.test(name) ? 'an' : 'a'} ${name}`

/** Reads `30 ft` or `13.4 M/S` into the dimension's base unit. A bare number is refused: units are never guessed. */
export function parseQuantity(written: unknown, name: DimensionName): number {
  const { example, scale } = DIMENSIONS[name]
  const text = typeof written === 'string' || typeof written === 'number' ? String(written).trim() : ''
  if (/\d,\d/.test(text)) {
    throw new InputError(`"${text}" has a comma, which can be read two ways: write it like 1800 or 9.1`)
  }
  const [, digits, unit = ''] = /^([+-]?(?:\d+\.?\d*|\.\d+))\s*(.*)$/.exec(text) ?? []
  const perUnit = scale(unit)
  if (perUnit === undefined || !Number.isFinite(Number(digits))) {
    throw new InputError(
      `expected ${named(name)} with its unit, such as ${example}${text && `, not "${text}"`}`,
    )
  }
  // Rounding removes the float noise of conversion, so that 9.144 m is exactly 30 ft.
  return round(Number(digits) * perUnit, 9)
}

/** A file's field that is text, read by a function that throws InputError. */
export function fromText<T>(expected: string, read: (text: string) => T): z.ZodType<T, string> {
  return z
    .string({ error: `expected ${expected}` })
    .describe(expected)
    .transform((text, context) => {
      try {
        return read(text)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        context.addIssue({ code: 'custom', message: error.message })
        return z.NEVER
      }
    })
}

/** A file's field that holds a quantity. It must be above zero unless `zero` allows that too. */
export function quantity(name: DimensionName, { zero = false } = {}): z.ZodType<number, string> {
  return fromText(`${named(name)} with its unit, such as ${DIMENSIONS[name].example}`, (text) => {
    const value = parseQuantity(text, name)
    if (value > 0 || (zero && value === 0)) return value
    throw new InputError(`expected ${named(name)} ${zero ? 'of zero or more' : 'above zero'}, not "${text}"`)
  })
}

export function duration(leastMs: number, mostMs: number, range: string): z.ZodType<number, string> {
  return quantity('duration').refine((ms) => ms >= leastMs && ms <= mostMs, `expected a time from ${range}`)
}
