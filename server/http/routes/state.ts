import { RECENT_BUCKET_MS } from '../../watch/recent-wind.ts'
import { route } from '../route.ts'

export const stateRoutes = [
  route({
    method: 'GET',
    path: '/api/state',
    summary: 'Every structure and open alert, now',
    handle: ({ source }) => source().watch.view(),
  }),
  route({
    method: 'GET',
    path: '/api/site',
    summary: "The site's structures, plans and sensors",
    handle: ({ source }) => source().watch.site,
  }),
  route({
    method: 'GET',
    path: '/api/structures/:id/recent',
    summary: 'The highest gust of each 5 s in the last 30 minutes',
    handle: ({ source, params }) => source().watch.structures.recent(params.id ?? ''),
  }),
  route({
    method: 'GET',
    path: '/api/recent',
    summary: 'The same for the whole site: the highest that any structure had',
    handle({ source }) {
      const { structures } = source().watch
      const highest = new Map<number, number>()
      for (const id of structures.ids)
        for (const [atMs, mph] of structures.recent(id).points)
          highest.set(atMs, Math.max(mph, highest.get(atMs) ?? 0))
      return { bucketMs: RECENT_BUCKET_MS, points: [...highest].sort(([a], [b]) => a - b) }
    },
  }),
  route({
    method: 'GET',
    path: '/healthz',
    summary:
      'Answers 200 while the monitor runs; `ok` is false where it lacks wind, its broker or its record',
    handle({ source, context }) {
      const { structures, recordingProblem } = source().watch.view()
      const broker = context.live?.link?.connected ?? true
      const recording = recordingProblem === null
      const withoutWind = structures.filter(({ live }) => !live).map(({ id }) => id)
      const hasWind = structures.length > 0 && withoutWind.length === 0
      return { ok: broker && recording && hasWind, broker, recording, withoutWind }
    },
  }),
  route({
    method: 'GET',
    path: '/metrics',
    summary: 'Prometheus metrics',
    type: 'text/plain; version=0.0.4',
    handle: async ({ source, context }) => (await import('../metrics.ts')).metrics(source(), context.live),
  }),
]
