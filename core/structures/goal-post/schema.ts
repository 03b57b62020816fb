import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { DAY_MS } from '../../time.ts'
import { between, count, label, length, lengthOrZero, report } from '../fields.ts'
import { weight, weightOrZero, type Draft, type Problem } from '../fields.ts'
import { commonFields, commonOf } from '../plan-schema.ts'
import { membersSchema } from './members-schema.ts'
import type { GoalPost } from './model.ts'

/** ASCE 37-02, 6.2.1: a design speed's reduction for the time in place. A stay of just 6 weeks takes the second. */
const PERIODS = [
  { days: 42, factor: 0.75 },
  { days: 365, factor: 0.8 },
  { days: 2 * 365, factor: 0.85 },
  { days: 5 * 365, factor: 0.9 },
]

const screen = z.strictObject({
  width: length,
  depth: length.describe('From its bottom edge to its top edge.'),
  weight: weight,
  solidity: z
    .number()
    .gt(
      0.7,
      'a face with 30% of openings or more is outside the solid-sign method: use 1, or give wind > screen_cf',
    )
    .max(1, 'expected a share of at most 1, such as 0.85')
    .default(1)
    .describe('The share of the face that is solid.'),
  return_corner: lengthOrZero.default(0).describe('The length of a wing that turns back at each end.'),
  hangs_below: lengthOrZero
    .default(0)
    .describe("How far under each stated height the engineer's calculation puts the screen's top."),
})

const part = z
  .strictObject({
    name: label,
    count: count(1, 1000).default(1),
    length: length.optional(),
    weight: weight.optional(),
  })
  .refine((row) => (row.length === undefined) !== (row.weight === undefined), {
    error: 'expected either a length of truss or a weight, for each one',
  })

const frame = z.strictObject({
  tower_height: length,
  span: length.describe('The length of the header.'),
  leg_reach: length.describe('From the centre of a tower to the tip of a leg; the lesser of front and back.'),
  truss_width: length,
  truss_shape: z.enum(['box', 'triangle']).default('box'),
  truss_solidity: between(0.05, 1).default(0.3).describe('The share of a truss face that is metal.'),
  truss_weight: quantity('weight per length').optional(),
  parts: z.array(part).min(1, 'expected at least one part').max(100).describe('What the frame weighs.'),
  tower_in_wind: length
    .optional()
    .describe('The tower height in the wind calculation, if it is not tower_height.'),
  bare: z
    .strictObject({ tower_height: length, cross_truss: length, cross_truss_at: length })
    .optional()
    .describe('What the wind acts on with the screen off. Without it, the header is taken at the top.'),
})

const wind = z.strictObject({
  exposure: z.enum(['B', 'C', 'D']).describe('B: town or woods. C: open country. D: shore or flats.'),
  kz: between(0.5, 2.01).optional().describe("The engineer's exposure coefficient."),
  kzt: between(1, 3).default(1).describe('The topographic factor.'),
  kd: between(0.85, 1).default(0.85).describe('The directionality factor.'),
  gust_factor: between(0.85, 2).default(0.85),
  screen_cf: between(0.3, 4.3).optional().describe("The engineer's force coefficient, used at every height."),
  truss_cf: between(0.5, 4).optional().describe("The engineer's force coefficient for the truss."),
  design: z
    .strictObject({
      speed: quantity('speed').describe("The building code's basic wind speed."),
      in_place_under: quantity('duration')
        .optional()
        .describe('The structure stands for less time than this.'),
      period_factor: between(0.75, 1).optional().describe("The engineer's reduction for the time in place."),
      importance: between(0.77, 1.15).default(1),
    })
    .optional()
    .describe('The design wind, for the sheet. It is never applied to a measured gust.'),
})

const fields = z.strictObject({
  kind: z.literal('goal-post'),
  ...commonFields,
  screen,
  frame,
  ballast: weightOrZero
    .default(0)
    .describe('In all, fixed to the frame and shared evenly between the towers.'),
  friction: between(0.05, 1)
    .optional()
    .describe('Between the legs and the ground. With it, sliding is checked.'),
  wind,
  members: membersSchema.optional(),
})
type Fields = z.output<typeof fields>

function problemsOf({ screen, frame, members }: Fields): (Problem | false)[] {
  const inWind = { tower_in_wind: frame.tower_in_wind, bare: frame.bare?.tower_height }
  return [
    screen.depth > frame.tower_height && {
      path: ['screen', 'depth'],
      message: 'the screen is deeper than the towers are tall',
    },
    screen.hangs_below >= screen.depth / 2 && {
      path: ['screen', 'hangs_below'],
      message: "expected less than half of the screen's depth",
    },
    frame.truss_weight === undefined &&
      frame.parts.some((row) => row.length !== undefined) && {
        path: ['frame', 'truss_weight'],
        message: 'missing; parts given by length need it, such as 7 lb/ft',
      },
    // Towers made taller with these left as they were would understate the wind.
    ...Object.entries(inWind).map(
      ([key, heightFt = Infinity]) =>
        heightFt < 0.9 * frame.tower_height && {
          path: ['frame', key],
          message: 'its tower is more than 10% short of frame > tower_height: correct it or leave it out',
        },
    ),
    members !== undefined &&
      frame.truss_shape !== 'box' && {
        path: ['members'],
        message: 'the member checks are for box truss only',
      },
  ]
}

function designOf({ design }: Fields['wind']): Pick<GoalPost, 'design' | 'maxDaysInPlace'> {
  if (!design) return { design: null, maxDaysInPlace: null }
  const days = (design.in_place_under ?? Infinity) / DAY_MS
  const period = PERIODS.find((row) => days <= row.days)
  const periodFactor = design.period_factor ?? period?.factor ?? 1
  const periodStated = design.period_factor !== undefined
  const allowed = periodStated ? PERIODS.findLast((row) => row.factor <= periodFactor) : period
  const statedDays = periodStated && Number.isFinite(days) ? days : null
  return {
    design: { speedMph: design.speed, importance: design.importance, periodFactor, periodStated },
    maxDaysInPlace: periodFactor < 1 ? (statedDays ?? allowed?.days ?? null) : null,
  }
}

export const goalPostSchema = fields.transform((file, context): Draft<GoalPost> => {
  report(context, problemsOf(file))
  const { screen, frame, wind } = file
  return {
    kind: file.kind,
    ...commonOf(file, frame.tower_height, context),
    screen: {
      widthFt: screen.width,
      depthFt: screen.depth,
      weightLb: screen.weight,
      solidity: screen.solidity,
      returnCornerFt: screen.return_corner,
      hangsBelowFt: screen.hangs_below,
    },
    frame: {
      spanFt: frame.span,
      legReachFt: frame.leg_reach,
      trussWidthFt: frame.truss_width,
      trussShape: frame.truss_shape,
      trussSolidity: frame.truss_solidity,
      parts: frame.parts.map((row) => ({
        name: row.name,
        count: row.count,
        eachLb: row.weight ?? (row.length ?? 0) * (frame.truss_weight ?? 0),
        lengthFt: row.length ?? null,
      })),
      towerInWindFt: frame.tower_in_wind ?? frame.tower_height,
      bare: {
        towerFt: frame.bare?.tower_height ?? frame.tower_height,
        crossTrussFt: frame.bare?.cross_truss ?? frame.span,
        crossTrussAtFt: frame.bare?.cross_truss_at ?? frame.tower_height,
      },
    },
    ballastLb: file.ballast,
    friction: file.friction ?? null,
    wind: {
      exposure: wind.exposure,
      kz: wind.kz ?? null,
      kzt: wind.kzt,
      kd: wind.kd,
      gustFactor: wind.gust_factor,
      screenCf: wind.screen_cf ?? null,
      trussCf: wind.truss_cf ?? null,
    },
    ...designOf(wind),
    members: file.members ?? null,
  }
})
