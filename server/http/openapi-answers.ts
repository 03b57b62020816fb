import { z } from 'zod'
import { DISPLAY_LENGTHS, DISPLAY_SPEEDS } from '../../core/display.ts'
import type { SiteDescription } from '../../core/events.ts'
import { STAGES, type Plan } from '../../core/plan.ts'
import type { StructureBase } from '../../core/structures/types.ts'
import type { Person, SignIn } from '../access/people.ts'
import type { bodyOf } from './errors.ts'
import { component, components, history, siteView, time, windSeries } from './openapi-views.ts'

const text = z.string()
const flag = z.boolean()
const figure = z.number().nullable()

export const done = z.object({ ok: z.literal(true) }).register(components, { id: 'Done' })

export const failure = component<ReturnType<typeof bodyOf>>('Error')(
  z.object({ error: text, option: text.optional().describe('The query parameter that would settle it.') }),
)

const plan = component<Plan>('Plan')(
  z.object({
    standbyOverMph: z.number(),
    heights: z.array(z.object({ heightFt: z.number(), ratedGustMph: z.number(), grounded: flag })),
    evacuateOverMph: z.number(),
    keepClearOverMph: z.number(),
    frameRatedGustMph: figure,
    lowerSystemUnderMph: figure,
  }),
)

const structure = component<StructureBase>('Structure')(
  z
    .object({ kind: text, name: text, plan, topFt: figure, maxDaysInPlace: figure })
    .describe('Each kind adds its own dimensions, which the library takes as they are.'),
)

type Site = Omit<SiteDescription, 'structures'> & {
  structures: (Omit<SiteDescription['structures'][number], 'structure'> & { structure: StructureBase })[]
}

const site = component<Site>('Site')(
  z.object({
    id: text,
    name: text,
    timeZone: text,
    units: z.object({ speed: z.enum(DISPLAY_SPEEDS), length: z.enum(DISPLAY_LENGTHS) }),
    holdMs: z.number(),
    loweringMs: z.number(),
    bindingOutlook: flag,
    sensors: z.array(
      z.object({
        id: text,
        gustFactor: z.number(),
        heightFt: figure,
        distanceFt: figure,
        intervalMs: figure,
      }),
    ),
    structures: z.array(z.object({ id: text, sensorIds: z.array(text), structure })),
  }),
)

const person = component<Person>('Person')(z.object({ name: text, role: z.enum(['crew', 'responsible']) }))
const signIn = component<SignIn>('SignIn')(person.extend({ id: text, atMs: time }))
const byRole = z.object({ crew: text, responsible: text })

const replaySummary = z
  .looseObject({
    readings: z.number(),
    skipped: z.number(),
    peakGustMph: z.number(),
    peakAt: text,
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
  'GET /api/site': site,
  'GET /api/structures/:id/recent': windSeries,
  'GET /api/history': history,
  'GET /healthz': z
    .object({ ok: flag, broker: flag, recording: flag, withoutWind: z.array(text) })
    .register(components, { id: 'Health' }),
  'POST /api/sign-in': person,
  'GET /api/me': z
    .object({ person: person.nullable(), key: text.optional() })
    .register(components, { id: 'Me' }),
  'GET /api/sign-ins': z
    .object({ signIns: z.array(signIn), links: byRole, qr: byRole })
    .register(components, { id: 'SignIns' }),
  'POST /api/replay': replaySummary.register(components, { id: 'ReplaySummary' }),
}
