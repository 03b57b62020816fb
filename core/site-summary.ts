import { z } from 'zod'
import { alertView, structureView, units } from './view.ts'

/** On `hwap/<site>/state`, retained. It may be of any age: trust it only while fresh copies keep coming. */
export const siteSummarySchema = z.object({
  version: z.literal(1),
  name: z.string(),
  timeMs: z.number(),
  timeZone: z.string(),
  units,
  responsible: z.string().nullable(),
  recording: z.boolean(),
  structures: z.array(
    structureView
      .pick({
        id: true,
        name: true,
        live: true,
        gustMph: true,
        peakGustMph: true,
        expectedGustMph: true,
        stage: true,
        requiredHeightFt: true,
        confirmedHeightFt: true,
        factorOfSafety: true,
      })
      .extend({
        /** The order in words, in the site's units. */
        order: z.string().nullable(),
        example: z.boolean().optional(),
        /** What is still to be done, in the plan's own words. */
        todo: z.array(z.string()).optional(),
      }),
  ),
  /** The 50 most urgent. A site on a later release may have kinds that this one does not know. */
  alerts: z.array(
    alertView
      .pick({ id: true, stage: true, text: true, active: true, acknowledgedBy: true, quiet: true })
      .extend({ kind: z.string() }),
  ),
})

export type SiteSummary = z.infer<typeof siteSummarySchema>
