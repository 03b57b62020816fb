// All of a site file that anyone may see: no contact details and no secrets. Import it with `import type`.
import { z } from 'zod'
import type { Structure } from './structures/index.ts'
import { named, sensorDescription, units } from './view.ts'

const text = z.string()
const figure = z.number().nullable()

const plan = named(
  'Plan',
  z.object({
    standbyOverMph: z.number(),
    heights: z.array(z.object({ heightFt: z.number(), ratedGustMph: z.number(), grounded: z.boolean() })),
    evacuateOverMph: z.number(),
    keepClearOverMph: z.number(),
    frameRatedGustMph: figure,
    lowerSystemUnderMph: figure,
  }),
)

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
    easeMarginMph: z.number().optional(),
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
