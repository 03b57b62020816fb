// All of a site file that anyone may see: no contact details and no secrets. Import it with `import type`.
import { z } from 'zod'
import { STAGES } from './plan.ts'
import type { Structure } from './structures/index.ts'
import { named, sensorDescription, units } from './view.ts'

const text = z.string()
const figure = z.number().nullable()

const speed = z.object({ value: z.number(), unit: text, force: z.number().optional() })
const limit = speed.extend({ inclusive: z.boolean().describe('`at`, and not `over`.') }).nullable()

const level = z.object({
  name: text,
  stage: z.enum(STAGES),
  stageAssumed: z.boolean().optional(),
  gust: limit,
  mean: limit,
  actions: z.array(z.object({ id: text, who: text.nullable(), what: text, withinMs: figure })),
  requiredHeightFt: figure,
  grounded: z.boolean(),
  unlessDone: text.nullable(),
  until: z.object({ under: speed.nullable(), forMs: figure }),
})

const plan = named(
  'Plan',
  z.object({
    standbyOverMph: figure,
    heights: z.array(z.object({ heightFt: z.number(), ratedGustMph: z.number(), grounded: z.boolean() })),
    evacuateOverMph: figure,
    keepClearOverMph: figure,
    frameRatedGustMph: figure,
    lowerSystemUnderMph: figure,
    levels: z
      .array(level)
      .optional()
      .describe('Where it was written as levels, which the figures above only sum up.'),
    written: z
      .record(text, speed)
      .optional()
      .describe('How each of those figures was written, where not in mph.'),
    meanPeriodMs: z.number().optional(),
    measuredAtFt: z.number().optional(),
    loweredBy: text.optional(),
  }),
)

const items = z.array(z.object({ id: text, label: text }))

const structure = named(
  'Structure',
  z
    .object({ kind: text, name: text, plan, topFt: figure, maxDaysInPlace: figure })
    .describe('Each kind adds its own dimensions, which the library takes as they are.'),
) as z.ZodType as z.ZodType<Structure>

export const siteDescription = named(
  'Site',
  z.object({
    id: text,
    name: text,
    timeZone: text,
    units,
    holdMs: z.number(),
    loweringMs: z.number(),
    bindingOutlook: z.boolean(),
    heightCorrection: z.boolean().optional(),
    easeMarginMph: z.number().optional(),
    lists: z
      .object({ opening: items, daily: items })
      .optional()
      .describe("The checklists. Left out, the goal post's."),
    sensors: z.array(sensorDescription),
    structures: z.array(
      z.object({
        id: text,
        sensorIds: z.array(text),
        structure,
        example: z.boolean().optional().describe("Its figures are an example's, and no engineer's."),
      }),
    ),
  }),
)
export type SiteDescription = z.infer<typeof siteDescription>
