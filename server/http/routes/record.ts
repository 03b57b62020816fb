import { z } from 'zod'
import type { LiveSite } from '../../live-site.ts'
import { route, type Call } from '../route.ts'
import { liveOf } from '../context.ts'

const timeMs = z.coerce.number().min(0).max(8e15).optional()
const eventId = z.coerce
  .number()
  .int()
  .optional()
  .describe('From `/api/events`, where two events share a name.')
const range = { fromMs: timeMs, toMs: timeMs, event: z.string().max(200).optional(), eventId }

const local = z.stringbool().optional().describe("`true` for the site's own unit and time zone.")

function recordOf({ context, source }: Call<unknown>): ReturnType<LiveSite['record']> {
  return liveOf(context, source()).record()
}

function download({ reply }: Call<unknown>, name: string): void {
  reply.header('content-disposition', `attachment; filename="${name}"`)
}

export const recordRoutes = [
  route({
    method: 'GET',
    path: '/api/events',
    summary: 'The events in the record, newest first',
    handle: async (call) => (await recordOf(call)).events(),
  }),
  route({
    method: 'GET',
    path: '/api/history',
    summary: "A structure's highest gusts over a time, with its orders, confirmations and gaps",
    input: z.object({
      structure: z.string(),
      ...range,
      points: z.coerce.number().int().min(2).max(5000).optional(),
    }),
    async handle(call) {
      const { structure, ...rest } = call.input
      call.source().watch.structures.monitored(structure)
      return (await recordOf(call)).history({ structureId: structure, ...rest })
    },
  }),
  route({
    method: 'GET',
    path: '/api/readings.csv',
    summary: 'The wind record',
    type: 'text/csv',
    input: z.object({ ...range, sensor: z.string().optional(), local }),
    async handle(call) {
      const { sensor, ...rest } = call.input
      const csv = await (await recordOf(call)).download('readingsCsv', { sensorId: sensor, ...rest })
      download(call, 'readings.csv')
      return csv
    },
  }),
  route({
    method: 'GET',
    path: '/api/events.csv',
    summary: 'The journal',
    type: 'text/csv',
    input: z.object({ ...range, local }),
    async handle(call) {
      const csv = await (await recordOf(call)).download('eventsCsv', call.input)
      download(call, 'events.csv')
      return csv
    },
  }),
  route({
    method: 'GET',
    path: '/report',
    summary: 'The event report',
    type: 'text/html',
    input: z.object(range),
    handle: async (call) => (await recordOf(call)).report(call.input),
  }),
  route({
    method: 'GET',
    path: '/plan',
    summary: 'The plan to post',
    type: 'text/html',
    async handle({ source, context }) {
      const { planPage } = await import('../../../record/reports/plan-page.ts')
      const { site, operations } = source().watch
      const warnings = source() === context.live ? context.live.warnings : []
      return planPage({ site, responsible: operations.responsible, liveUrl: context.publicUrl(), warnings })
    },
  }),
]
