// The keys that every free-standing kind has: its wind, its friction and the factor that it needs.
import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { DAY_MS } from '../../time.ts'
import { between, lengthOrZero, report, type Problem } from '../fields.ts'
import { friction } from '../friction.ts'
import type { FreeStanding } from '../stability.ts'
import { CODES } from './index.ts'
import type { CodeId, Terrain } from './types.ts'

/** ASCE 37-02, 6.2.1: a design speed's reduction for the time in place. A stay of just 6 weeks takes the second. */
const PERIODS = [
  { days: 42, factor: 0.75 },
  { days: 365, factor: 0.8 },
  { days: 2 * 365, factor: 0.85 },
  { days: 5 * 365, factor: 0.9 },
]

const wind = z.strictObject({
  code: z.enum(Object.keys(CODES) as CodeId[]).default('asce-7-05'),
  terrain: z
    .literal([0, '0', 'I', 'II', 'III', 'IV'], 'expected 0, I, II, III or IV')
    .optional()
    .describe(
      'Under en-1991. 0: sea. I: flat and bare. II, the default: open country. III: suburb. IV: city.',
    ),
  exposure: z
    .enum(['B', 'C', 'D'])
    .optional()
    .describe('Under ASCE 7. B: town or woods. C, the default: open country. D: shore or flats.'),
  kz: between(0.5, 2.01)
    .optional()
    .describe("The engineer's exposure coefficient. A measured gust takes at least 1."),
  kzt: between(1, 3).optional().describe('The topographic factor. Left out, 1.'),
  kd: between(0.85, 1).optional().describe('The directionality factor. Left out, 0.85.'),
  gust_factor: between(0.85, 2).optional().describe('Left out, 0.85.'),
  screen_cf: between(0.3, 4.3).optional().describe("The engineer's force coefficient, used at every height."),
  design: z
    .strictObject({
      speed: quantity('speed').describe("The building code's basic wind speed."),
      in_place_under: quantity('duration')
        .optional()
        .describe('The structure stands for less time than this.'),
      period_factor: between(0.75, 1).optional().describe("The engineer's reduction for the time in place."),
      importance: between(0.77, 1.15).optional(),
      ground_elevation: lengthOrZero.optional().describe('Above the sea, under ASCE 7-16 and 7-22.'),
      return_years: between(2, 1000).optional().describe('The return period under en-1991. Left out, 50.'),
    })
    .optional()
    .describe('The design wind, for the sheet. It is never applied to a measured gust.'),
})

export const standingFields = {
  friction: friction.optional(),
  required_factor: between(1, 5)
    .optional()
    .describe(
      "Against overturning and sliding, if more than the code's: 1.5 under ASCE 7, 1.2 under en-1991.",
    ),
  wind,
}
type Fields = z.output<z.ZodObject<typeof standingFields>>
type Standing = Omit<FreeStanding, 'topFt'> & { maxDaysInPlace: number | null }

const NOT_EN = ['exposure', 'kz', 'kzt', 'kd', 'gust_factor', 'in_place_under', 'period_factor']
/** The keys of `wind` and of its `design` that belong to another code. */
const FOREIGN_KEYS: Record<CodeId, string[]> = {
  'asce-7-05': ['terrain', 'return_years', 'ground_elevation'],
  'asce-7-16': ['terrain', 'return_years', 'importance'],
  'asce-7-22': ['terrain', 'return_years', 'importance'],
  'en-1991': [...NOT_EN, 'importance', 'ground_elevation'],
}

function problemsOf({ wind, required_factor: required = Infinity }: Fields): (Problem | false)[] {
  const foreign = (keys: object, ...path: string[]): Problem[] =>
    Object.entries(keys)
      .filter(([key, value]) => value !== undefined && FOREIGN_KEYS[wind.code].includes(key))
      .map(([key]) => ({
        path: [...path, key],
        message: `this is no part of ${wind.code}: leave it out, or correct wind > code`,
      }))
  const least = CODES[wind.code].requiredFactor
  return [
    ...foreign(wind, 'wind'),
    ...foreign(wind.design ?? {}, 'wind', 'design'),
    required < least && {
      path: ['required_factor'],
      message: `expected at least ${least}, which goes with the loads of ${wind.code}`,
    },
  ]
}

function designOf({ design }: Fields['wind']): Pick<Standing, 'design' | 'maxDaysInPlace'> {
  if (!design) return { design: null, maxDaysInPlace: null }
  const days = (design.in_place_under ?? Infinity) / DAY_MS
  const period = PERIODS.find((row) => days <= row.days)
  const periodFactor = design.period_factor ?? period?.factor ?? 1
  const periodStated = design.period_factor !== undefined
  const allowed = periodStated ? PERIODS.findLast((row) => row.factor <= periodFactor) : period
  const statedDays = periodStated && Number.isFinite(days) ? days : null
  return {
    design: {
      speedMph: design.speed,
      importance: design.importance ?? 1,
      periodFactor,
      periodStated,
      ...(design.ground_elevation !== undefined && { elevationFt: design.ground_elevation }),
      ...(design.return_years !== undefined && { returnYears: design.return_years }),
    },
    maxDaysInPlace: periodFactor < 1 ? (statedDays ?? allowed?.days ?? null) : null,
  }
}

export function standingOf(file: Fields, context: z.RefinementCtx): Standing {
  report(context, problemsOf(file))
  const { wind } = file
  const isEn = wind.code === 'en-1991'
  const easing = isEn ? 1 : 0.85
  return {
    friction: file.friction ?? null,
    ...(file.required_factor !== undefined && { requiredFactor: file.required_factor }),
    wind: {
      ...(wind.code !== 'asce-7-05' && { code: wind.code }),
      ...(isEn ? { terrain: String(wind.terrain ?? 'II') as Terrain } : { exposure: wind.exposure ?? 'C' }),
      kz: wind.kz ?? null,
      kzt: wind.kzt ?? 1,
      kd: wind.kd ?? easing,
      gustFactor: wind.gust_factor ?? easing,
      screenCf: wind.screen_cf ?? null,
    },
    ...designOf(wind),
  }
}
