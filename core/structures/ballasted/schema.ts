import { z } from 'zod'
import { standingFields, standingOf } from '../codes/schema.ts'
import { length, lengthOrZero, report, weight, type Draft } from '../fields.ts'
import { commonFields, commonOf } from '../plan-schema.ts'
import type { Ballasted } from './model.ts'

const fields = z.strictObject({
  kind: z.literal('ballasted'),
  ...commonFields,
  panel: z.strictObject({
    width: length,
    depth: length.describe('From its bottom edge to its top edge.'),
    clearance: lengthOrZero.describe('From the ground to its bottom edge, at its highest.'),
    lowers_to: length
      .optional()
      .describe(
        "The height of its top when it is right down. Left out, the plan's lowest height, if it has one.",
      ),
  }),
  weight: weight.describe('All of it, ballast included.'),
  base: length.describe('From front to back, between the edges that it would tip about.'),
  offset: lengthOrZero
    .default(0)
    .describe('From the middle of the base to the centre of the weight, forward or back.'),
  ...standingFields,
  wind: standingFields.wind.prefault({}),
})

export const ballastedSchema = fields.transform((file, context): Draft<Ballasted> => {
  const { width, depth, clearance, lowers_to: lowersTo } = file.panel
  const common = commonOf(file, clearance + depth, context)
  const lowestFt = lowersTo ?? common.plan?.heights.at(-1)?.heightFt
  report(context, [
    file.offset >= file.base / 2 && {
      path: ['offset'],
      message: 'expected less than half of the base: it would fall over with no wind',
    },
    lowersTo !== undefined &&
      (lowersTo < depth || lowersTo > common.topFt) && {
        path: ['panel', 'lowers_to'],
        message: "expected the height of the panel's top: from its depth to its depth plus its clearance",
      },
  ])
  return {
    kind: file.kind,
    ...common,
    panel: { widthFt: width, depthFt: depth, solidity: 1, returnCornerFt: 0 },
    lowestFt: lowestFt === undefined ? null : Math.min(common.topFt, Math.max(depth, lowestFt)),
    ballastLb: file.weight,
    baseFt: file.base,
    offsetFt: file.offset,
    ...standingOf(file, context),
  }
})
