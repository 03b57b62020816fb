import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { tenths } from '../../units.ts'
import { count, length, lengthOrZero, report, weight, weightOrZero } from '../fields.ts'
import type { Draft, Problem } from '../fields.ts'
import { commonFields, commonOf } from '../plan-schema.ts'
import { n } from '../sheet/workings.ts'
import { DESIGN_LIFE_YEARS } from '../signs/florida.ts'
import { FLORIDA_USES, floridaFields, foundationSchema, signWindOf, windFields } from '../signs/schema.ts'
import { inUnitsOf } from '../units-of.ts'
import { CHART_PSF, momentsOn, type Arm, type OverheadFrame, type OverheadSign } from './model.ts'
import { POSTS, ratedPosts } from './posts.ts'

const LEAST_FRAME_FT = 12
const NO_ARM: Arm = { lengthFt: 0, frameLb: 0 }

const postType = z.enum(POSTS.map((post) => post.type))

const signal = z.strictObject({
  area: quantity('area'),
  weight: weightOrZero,
  from_post: length.describe('Along the longer arm.'),
  swings: z.boolean().default(false),
})

const fields = z.strictObject({
  kind: z.literal('overhead-sign'),
  ...commonFields,
  centre_height: length
    .refine((ft) => ft >= 21 && ft <= 29, 'the chart covers 21 ft to 29 ft only (6.41 m to 8.83 m)')
    .describe('From the base plate to the centre of the panels.'),
  base_above_terrain: lengthOrZero.default(0).describe('For a post on a bank or a bridge.'),
  panel_depth: length,
  arms: z
    .array(z.strictObject({ length: length.describe('From the post.'), weight }))
    .min(1, 'expected one arm or two')
    .max(2, 'expected one arm or two'),
  walkway: quantity('weight per length', { zero: true })
    .default(110)
    .describe("Walkway, rail and panels, on top of the arms' weights."),
  extra_sign: quantity('area', { zero: true })
    .default(0)
    .describe('The area of a sign strapped to the post.'),
  electronic: z
    .boolean()
    .default(false)
    .refine((is) => !is, 'the chart does not cover a changeable message sign, which needs a fatigue design')
    .describe('A changeable message sign.'),
  post_type: postType
    .optional()
    .describe('The post as built. Without it, the lightest that will do is chosen.'),
  chart_limits: z
    .partialRecord(postType, quantity('moment'))
    .optional()
    .describe("Each post type's limit, from the agency's chart. Without them the limits are estimates."),
  foundation: foundationSchema(['drilled-shaft']).optional(),
  wind: windFields,
  florida: floridaFields
    .extend({
      use: z.enum(FLORIDA_USES.filter((use) => DESIGN_LIFE_YEARS[use] === 50)).default('overhead-sign'),
      road: z.enum(['urban', 'rural']).describe('An urban sign is designed for a least area.'),
      lanes: count(1, 20)
        .optional()
        .describe("To apply a span's least area too: the lanes signed, both ways."),
      signals: z.array(signal).max(20).default([]),
    })
    .optional(),
})

function rangeProblems(file: z.output<typeof fields>, frame: OverheadFrame): (Problem | false)[] {
  const speedMph = tenths(frame.wind.design?.speedMph ?? 110)
  return [
    file.centre_height + file.base_above_terrain > 43 && {
      path: ['base_above_terrain'],
      message: inUnitsOf(
        file.centre_height,
        n`this puts the panels' centre ${file.centre_height + file.base_above_terrain} ft above the terrain; the chart stops at 43 ft`,
      ),
    },
    file.panel_depth > file.centre_height && {
      path: ['panel_depth'],
      message: 'expected less than centre_height',
    },
    ...frame.signals.flatMap((signal, i) => [
      signal.fromPostFt > frame.arms[0].lengthFt && {
        path: ['florida', 'signals', i, 'from_post'],
        message: 'this is past the end of the longer arm',
      },
      signal.swings &&
        (speedMph < 110 || speedMph > 150) && {
          path: ['florida', 'signals', i, 'swings'],
          message: `the swing is known for design speeds of 110 to 150 mph only (49.2 to 67 m/s), not ${speedMph} mph`,
        },
    ]),
  ]
}

export const overheadSignSchema = fields.transform((file, context): Draft<OverheadSign> => {
  const { florida } = file
  const [long = NO_ARM, short = NO_ARM] = file.arms
    .map((arm) => ({ lengthFt: arm.length, frameLb: arm.weight }))
    .sort((a, b) => b.lengthFt - a.lengthFt)
  const lengthFt = long.lengthFt + short.lengthFt
  const paddedFt = Math.max(0, LEAST_FRAME_FT - lengthFt)
  const centreFt = file.centre_height + file.base_above_terrain
  const frame: OverheadFrame = {
    centreFt: file.centre_height,
    panelDepthFt: file.panel_depth,
    arms: [{ ...long, lengthFt: long.lengthFt + paddedFt }, short],
    walkwayLbPerFt: file.walkway,
    signals: (florida?.signals ?? []).map((row) => ({
      areaFt2: row.area,
      weightLb: row.weight,
      fromPostFt: row.from_post,
      swings: row.swings,
    })),
    wind: signWindOf(file, { sizes: [[lengthFt, file.panel_depth]], centreFt, electronic: false }, context),
  }
  report(context, rangeProblems(file, frame))

  const posts = ratedPosts(file.chart_limits ?? null)
  const { pseudoLbFt } = momentsOn(frame, CHART_PSF)
  const post = file.post_type
    ? posts.find(({ type }) => type === file.post_type)
    : (posts.find(({ limitLbFt }) => limitLbFt >= pseudoLbFt) ?? posts.at(-1))
  if (!post) {
    report(context, [
      { path: ['chart_limits'], message: `expected a limit for type ${file.post_type ?? 'II to IX'}` },
    ])
    return z.NEVER
  }
  return {
    kind: file.kind,
    ...commonOf(file, file.centre_height + file.panel_depth / 2, context),
    maxDaysInPlace: null,
    ...frame,
    paddedFt,
    baseAboveTerrainFt: file.base_above_terrain,
    extraSignFt2: file.extra_sign,
    post: {
      type: post.type,
      stated: file.post_type !== undefined,
      diameterIn: post.diameterIn,
      limitLbFt: post.limitLbFt,
    },
    chartLimitsLbFt: file.chart_limits ?? null,
    urban: florida?.road === 'urban' ? { lanes: florida.lanes ?? 0 } : null,
    foundation: file.foundation ?? null,
  }
})
