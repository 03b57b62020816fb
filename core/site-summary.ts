import { z } from 'zod'
import { DISPLAY_LENGTHS, DISPLAY_SPEEDS } from './display.ts'
import { STAGES } from './plan.ts'

/** A site sends its summary at least this often. */
export const SUMMARY_EVERY_MS = 5000

const figure = z.number().nullable()

/** On `hwap/<site>/state`, retained. It may be of any age: trust it only while fresh copies keep coming. */
export const siteSummarySchema = z.object({
  version: z.literal(1),
  name: z.string(),
  timeMs: z.number(),
  timeZone: z.string(),
  units: z.object({ speed: z.enum(DISPLAY_SPEEDS), length: z.enum(DISPLAY_LENGTHS) }),
  responsible: z.string().nullable(),
  recording: z.boolean(),
  structures: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      live: z.boolean(),
      gustMph: figure,
      peakGustMph: figure,
      expectedGustMph: figure,
      stage: z.enum(STAGES).nullable(),
      /** The order in words, in the site's units. */
      order: z.string().nullable(),
      requiredHeightFt: figure,
      confirmedHeightFt: figure,
      factorOfSafety: figure,
    }),
  ),
  /** The 50 most urgent. */
  alerts: z.array(
    z.object({
      id: z.string(),
      kind: z.string(),
      stage: z.enum(STAGES),
      text: z.string(),
      active: z.boolean(),
      acknowledgedBy: z.string().nullable(),
    }),
  ),
})

export type SiteSummary = z.infer<typeof siteSummarySchema>

export function stateTopic(siteId: string): string {
  return `hwap/${siteId}/state`
}

/** Retained, `online` or `offline`; the latter is also the server's last will. */
export function statusTopic(siteId: string): string {
  return `hwap/${siteId}/status`
}
