import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { standingFields, standingOf } from '../codes/schema.ts'
import { between, count, label, length, lengthOrZero, report } from '../fields.ts'
import { weight, weightOrZero, type Draft, type Problem } from '../fields.ts'
import { commonFields, commonOf } from '../plan-schema.ts'
import { membersSchema } from './members-schema.ts'
import type { GoalPost } from './model.ts'

const screen = z.strictObject({
  width: length,
  depth: length.describe('From its bottom edge to its top edge.'),
  weight,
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

const wind = standingFields.wind.extend({
  truss_cf: between(0.5, 4).optional().describe("The engineer's force coefficient for the truss."),
})

const fields = z.strictObject({
  kind: z.literal('goal-post'),
  ...commonFields,
  screen,
  frame,
  ballast: weightOrZero
    .default(0)
    .describe('In all, fixed to the frame and shared evenly between the towers.'),
  ...standingFields,
  wind,
  members: membersSchema.optional(),
})
type Fields = z.output<typeof fields>

function problemsOf({ screen, frame, members, wind }: Fields): (Problem | false)[] {
  const inWind = { tower_in_wind: frame.tower_in_wind, bare: frame.bare?.tower_height }
  return [
    wind.code === 'en-1991' &&
      wind.truss_cf === undefined && {
        path: ['wind', 'truss_cf'],
        message: "missing; hwap has no table for truss under en-1991, so give your engineer's coefficient",
      },
    wind.code === 'en-1991' &&
      screen.return_corner > 0 &&
      wind.screen_cf === undefined && {
        path: ['wind', 'screen_cf'],
        message:
          "missing; hwap has no table for a return corner under en-1991, so give your engineer's coefficient",
      },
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

export const goalPostSchema = fields.transform((file, context): Draft<GoalPost> => {
  report(context, problemsOf(file))
  const { screen, frame } = file
  const standing = standingOf(file, context)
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
    ...standing,
    wind: { ...standing.wind, trussCf: file.wind.truss_cf ?? null },
    members: file.members ?? null,
  }
})
