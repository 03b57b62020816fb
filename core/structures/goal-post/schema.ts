import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { DAY_MS } from '../../time.ts'
import { between, commonFields, count, label, length, lengthOrZero, report } from '../fields.ts'
import { weight, weightOrZero, type Draft, type Problem } from '../fields.ts'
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
      'a face with 30% of openings or more is outside the solid-sign method: use 1, or give wind > screenCf',
    )
    .max(1, 'expected a share of at most 1, such as 0.85')
    .default(1)
    .describe('The share of the face that is solid.'),
  returnCorner: lengthOrZero.default(0).describe('The length of a wing that turns back at each end.'),
  hangsBelow: lengthOrZero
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
  towerHeight: length,
  span: length.describe('The length of the header.'),
  legReach: length.describe('From the centre of a tower to the tip of a leg; the lesser of front and back.'),
  trussWidth: length,
  trussShape: z.enum(['box', 'triangle']).default('box'),
  trussSolidity: between(0.05, 1).default(0.3).describe('The share of a truss face that is metal.'),
  trussWeight: quantity('weight per length').optional(),
  parts: z.array(part).min(1, 'expected at least one part').max(100).describe('What the frame weighs.'),
  towerInWind: length
    .optional()
    .describe('The tower height in the wind calculation, if it is not towerHeight.'),
  bare: z
    .strictObject({ towerHeight: length, crossTruss: length, crossTrussAt: length })
    .optional()
    .describe('What the wind acts on with the screen off. Without it, the header is taken at the top.'),
})

const wind = z.strictObject({
  exposure: z.enum(['B', 'C', 'D']).describe('B: town or woods. C: open country. D: shore or flats.'),
  kz: between(0.5, 2.01).optional().describe("The engineer's exposure coefficient."),
  kzt: between(1, 3).default(1).describe('The topographic factor.'),
  kd: between(0.85, 1).default(0.85).describe('The directionality factor.'),
  gustFactor: between(0.85, 2).default(0.85),
  screenCf: between(0.3, 4.3).optional().describe("The engineer's force coefficient, used at every height."),
  trussCf: between(0.5, 4).optional().describe("The engineer's force coefficient for the truss."),
  design: z
    .strictObject({
      speed: quantity('speed').describe("The building code's basic wind speed."),
      inPlaceUnder: quantity('duration').optional().describe('The structure stands for less time than this.'),
      periodFactor: between(0.75, 1).optional().describe("The engineer's reduction for the time in place."),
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
  const inWind = { towerInWind: frame.towerInWind, bare: frame.bare?.towerHeight }
  return [
    screen.depth > frame.towerHeight && {
      path: ['screen', 'depth'],
      message: 'the screen is deeper than the towers are tall',
    },
    screen.hangsBelow >= screen.depth / 2 && {
      path: ['screen', 'hangsBelow'],
      message: "expected less than half of the screen's depth",
    },
    frame.trussWeight === undefined &&
      frame.parts.some((row) => row.length !== undefined) && {
        path: ['frame', 'trussWeight'],
        message: 'missing; parts given by length need it, such as 7 lb/ft',
      },
    // Towers made taller with these left as they were would understate the wind.
    ...Object.entries(inWind).map(
      ([key, heightFt = Infinity]) =>
        heightFt < 0.9 * frame.towerHeight && {
          path: ['frame', key],
          message: 'its tower is more than 10% short of frame > towerHeight: correct it or leave it out',
        },
    ),
    members !== undefined &&
      frame.trussShape !== 'box' && {
        path: ['members'],
        message: 'the member checks are for box truss only',
      },
  ]
}

function designOf({ design }: Fields['wind']): Pick<GoalPost, 'design' | 'maxDaysInPlace'> {
  if (!design) return { design: null, maxDaysInPlace: null }
  const days = (design.inPlaceUnder ?? Infinity) / DAY_MS
  const period = PERIODS.find((row) => days <= row.days)
  const periodFactor = design.periodFactor ?? period?.factor ?? 1
  const periodStated = design.periodFactor !== undefined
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
    name: file.name,
    plan: file.plan ?? null,
    topFt: frame.towerHeight,
    screen: {
      widthFt: screen.width,
      depthFt: screen.depth,
      weightLb: screen.weight,
      solidity: screen.solidity,
      returnCornerFt: screen.returnCorner,
      hangsBelowFt: screen.hangsBelow,
    },
    frame: {
      spanFt: frame.span,
      legReachFt: frame.legReach,
      trussWidthFt: frame.trussWidth,
      trussShape: frame.trussShape,
      trussSolidity: frame.trussSolidity,
      parts: frame.parts.map((row) => ({
        name: row.name,
        count: row.count,
        eachLb: row.weight ?? (row.length ?? 0) * (frame.trussWeight ?? 0),
        lengthFt: row.length ?? null,
      })),
      towerInWindFt: frame.towerInWind ?? frame.towerHeight,
      bare: {
        towerFt: frame.bare?.towerHeight ?? frame.towerHeight,
        crossTrussFt: frame.bare?.crossTruss ?? frame.span,
        crossTrussAtFt: frame.bare?.crossTrussAt ?? frame.towerHeight,
      },
    },
    ballastLb: file.ballast,
    friction: file.friction ?? null,
    wind: {
      exposure: wind.exposure,
      kz: wind.kz ?? null,
      kzt: wind.kzt,
      kd: wind.kd,
      gustFactor: wind.gustFactor,
      screenCf: wind.screenCf ?? null,
      trussCf: wind.trussCf ?? null,
    },
    ...designOf(wind),
    members: file.members ?? null,
  }
})
