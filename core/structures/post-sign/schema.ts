import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { count, label, length, report, type Draft, type Problem } from '../fields.ts'
import { commonFields, commonOf } from '../plan-schema.ts'
import { n } from '../sheet/workings.ts'
import { floridaFields, foundationSchema, signWindOf, windFields } from '../signs/schema.ts'
import { inUnitsOf } from '../units-of.ts'
import { groupOf, type PostSign } from './model.ts'

const GROUND_FALL = { level: 0, '1.5:1': 1 / 1.5, '2:1': 1 / 2 }
/** Lets 1.5 m and 2.1 m stand for 5 ft and 7 ft. */
const MOUNTING_SLACK_FT = 0.12

const postCount = count(1, 3).describe('The method covers one, two or three posts.')

const posts = z.strictObject({
  count: postCount,
  spacing: length.optional().describe('Centre to centre.'),
  size: label.describe("As the agency's table names it, such as 4x6."),
  width: length.describe('The true size, along the face of the sign.'),
  depth: length.describe('The true size, along the wind.'),
  allowable_bending: quantity('pressure')
    .optional()
    .describe('The allowable stress in wind, from the engineer.'),
  table: z
    .strictObject({
      source: label,
      rows: z.array(
        z.strictObject({ posts: postCount, size: label, centroid: length, area: quantity('area') }),
      ),
    })
    .optional()
    .describe("The agency's table: the most panel area for a post size, count and centroid height."),
})

const fields = z.strictObject({
  kind: z.literal('post-sign'),
  ...commonFields,
  panels: z
    .array(
      z.strictObject({
        width: length,
        depth: length,
        centre: length.describe('Above the ground at the middle of the row of posts.'),
      }),
    )
    .min(1, 'expected at least one panel')
    .max(20),
  electronic: z.boolean().default(false).describe('A variable message sign.'),
  mounting_height: length
    .refine((ft) => [5, 7].some((allowed) => Math.abs(ft - allowed) <= MOUNTING_SLACK_FT), {
      error: 'the method covers a mounting height of 5 ft or 7 ft only (1.5 m or 2.1 m)',
    })
    .describe('To the bottom of the lowest panel: 5 ft or 7 ft.'),
  ground: z.enum(['level', '1.5:1', '2:1'], { error: 'the method covers level, 1.5:1 and 2:1 ground only' }),
  posts,
  foundation: foundationSchema(['ground-sign', 'concrete-pole', 'drilled-shaft']).optional(),
  wind: windFields,
  florida: floridaFields.optional(),
})

function problemsOf({
  panels,
  posts,
  mounting_height,
  wind,
  florida,
}: z.output<typeof fields>): (Problem | false)[] {
  return [
    ...panels.map(
      ({ centre, depth }, i) =>
        centre - depth / 2 < mounting_height - MOUNTING_SLACK_FT && {
          path: ['panels', i, 'centre'],
          message: inUnitsOf(
            centre,
            n`this puts its bottom edge at ${centre - depth / 2} ft, under the mounting height`,
          ),
        },
    ),
    posts.count > 1 &&
      !posts.spacing && { path: ['posts', 'spacing'], message: 'missing; give it centre to centre' },
    !posts.table &&
      !posts.allowable_bending && {
        path: ['posts'],
        message:
          "expected the agency's table, an allowable_bending stress or both: hwap has no table of its own",
      },
    !posts.table &&
      !florida &&
      !wind.design_speed && {
        path: ['wind', 'design_speed'],
        message: 'missing; the posts are checked in this wind',
      },
  ]
}

export const postSignSchema = fields.transform((file, context): Draft<PostSign> => {
  const { posts } = file
  const panels = file.panels.map(({ width, depth, centre }) => ({
    widthFt: width,
    depthFt: depth,
    centreFt: centre,
  }))
  const { centroidFt } = groupOf(panels)
  // The next row up, with nothing read between rows, as a person would use the table.
  const [row] = (posts.table?.rows ?? [])
    .filter(
      (row) => row.posts === posts.count && row.size === posts.size && row.centroid >= centroidFt - 1e-6,
    )
    .sort((a, b) => a.centroid - b.centroid || a.area - b.area)
  report(context, [
    ...problemsOf(file),
    posts.table !== undefined &&
      !row && {
        path: ['posts', 'table'],
        message: `no row for ${posts.count} of size ${posts.size} reaches the centroid height of ${inUnitsOf(panels[0]?.centreFt ?? 0, n`${centroidFt} ft`)}`,
      },
  ])
  const sizes = panels.map((panel): [number, number] => [panel.widthFt, panel.depthFt])
  return {
    kind: file.kind,
    ...commonOf(file, Math.max(...panels.map((panel) => panel.centreFt + panel.depthFt / 2)), context),
    maxDaysInPlace: file.florida?.use === 'temporary-construction-sign' ? Math.floor(1.5 * 365) : null,
    panels,
    mountingFt: file.mounting_height,
    groundFall: GROUND_FALL[file.ground],
    posts: {
      count: posts.count,
      spacingFt: posts.spacing ?? 0,
      size: posts.size,
      widthIn: posts.width * 12,
      depthIn: posts.depth * 12,
      allowablePsi: posts.allowable_bending ? posts.allowable_bending / 144 : null,
      tableRow:
        posts.table && row
          ? { source: posts.table.source, centroidFt: row.centroid, areaFt2: row.area }
          : null,
    },
    foundation: file.foundation ?? null,
    wind: signWindOf(file, { sizes, centreFt: centroidFt, electronic: file.electronic }, context),
  }
})
