import { z } from 'zod'
import { STAGES } from '../../core/plan.ts'
import * as settings from '../../core/settings-view.ts'
import { siteDescription } from '../../core/site-description.ts'
import { components, historyView, personView, signInView, siteView, windSeries } from '../../core/view.ts'

const text = z.string()
const flag = z.boolean()
const figure = z.number().nullable()

export const done = z.object({ ok: z.literal(true) }).register(components, { id: 'Done' })

export const failure = z
  .object({ error: text, option: text.optional().describe('The query parameter that would settle it.') })
  .register(components, { id: 'Error' })

const byRole = z.object({ crew: text, responsible: text })

const replaySummary = z
  .looseObject({
    readings: z.number(),
    skipped: z.number(),
    peakGustMph: z.number(),
    peakAt: text,
    peakAsLogged: z.number(),
    highestStage: z.enum(STAGES),
    lowestHeightFt: figure,
    changes: z.array(z.looseObject({ time: text, stage: z.enum(STAGES), requiredHeightFt: figure })),
    warnings: z.array(text),
    notes: z.array(text),
  })
  .describe('What `hwap replay --json` prints, and notes on how the log was read.')

/** Each JSON route that answers with more than `{ok: true}`, by its method and path. */
export const ANSWERS: Record<string, z.ZodType> = {
  'GET /api/state': siteView,
  'GET /api/site': siteDescription,
  'GET /api/structures/:id/recent': windSeries,
  'GET /api/recent': windSeries,
  'GET /api/history': historyView,
  'GET /healthz': z
    .object({ ok: flag, broker: flag, recording: flag, withoutWind: z.array(text) })
    .register(components, { id: 'Health' }),
  'GET /api/events': settings.eventList,
  'POST /api/site/reload': settings.changeView,
  'GET /api/settings': settings.settingsView,
  'POST /api/settings': settings.changeView,
  'POST /api/settings/preview': settings.changeView,
  'GET /api/settings/choices': settings.choicesView,
  'POST /api/settings/probe': settings.probeView,
  'POST /api/settings/structure-file': settings.structureData,
  'GET /api/settings/download': settings.siteBundle,
  'GET /api/recipients': settings.recipientViews,
  'GET /api/recipients/subscriptions': settings.subscriptionViews,
  'POST /api/sign-in': personView,
  'GET /api/me': z
    .object({ person: personView.nullable(), key: text.optional() })
    .register(components, { id: 'Me' }),
  'GET /api/sign-ins': z
    .object({
      signIns: z.array(signInView),
      links: byRole,
      qr: byRole,
      pairings: z.array(z.object({ name: text, channel: text, paired: flag, link: text, qr: text })),
    })
    .register(components, { id: 'SignIns' }),
  'POST /api/replay/preview': z
    .looseObject({
      columns: z.array(z.looseObject({ name: text })),
      rows: z.array(z.array(text)),
    })
    .register(components, { id: 'LogPreview' }),
  'POST /api/replay': replaySummary.register(components, { id: 'ReplaySummary' }),
}
