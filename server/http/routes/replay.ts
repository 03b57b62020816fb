import type { IncomingMessage } from 'node:http'
import { Transform } from 'node:stream'
import { z } from 'zod'
import { Refusal } from '../../../core/errors.ts'
import type { SiteDescription } from '../../../core/site-description.ts'
import { LIMITS } from '../../limits.ts'
import { MAX_SPEED, Player } from '../../replay/player.ts'
import type { HttpContext } from '../context.ts'
import { HttpError } from '../errors.ts'
import { route } from '../route.ts'

const reading = new WeakSet<HttpContext>()

function tooLarge(): HttpError {
  return new HttpError(
    413,
    `A log may be up to ${LIMITS.uploadBytes / 2 ** 20} MB here. Gzip it, or use hwap replay.`,
  )
}

function capped(): Transform {
  let bytes = 0
  return new Transform({
    transform: (chunk: Buffer, _, done) =>
      done((bytes += chunk.length) > LIMITS.uploadBytes ? tooLarge() : null, chunk),
  })
}

/** One log at a time, and none past the limit. */
async function receive(
  context: HttpContext,
  request: IncomingMessage,
  query: Record<string, string>,
  site?: SiteDescription,
): Promise<object> {
  if (Number(request.headers['content-length']) > LIMITS.uploadBytes) throw tooLarge()
  if (reading.has(context)) throw new Refusal('Another log is being read. Try again in a moment.')
  reading.add(context)
  try {
    const body = request.pipe(capped())
    request.once('error', (error) => body.destroy(error))
    const { recording, summary } = await context.readUpload(body, query, site)
    if (recording && site) {
      context.player?.hub.close()
      context.player = new Player(recording, site)
    }
    return summary
  } finally {
    reading.delete(context)
  }
}

/** A replay runs against a site's first structure. */
function siteFor(context: HttpContext, structureId: string | undefined): SiteDescription {
  const site = (context.live ?? context.player)?.watch.site
  if (!site) throw new Refusal('There is no structure to replay a log against.')
  if (!structureId) return site
  const structures = site.structures.filter(({ id }) => id === structureId)
  if (structures.length === 0) throw new HttpError(404, `The site has no structure "${structureId}".`)
  return { ...site, structures }
}

const options = z.record(z.string(), z.string().max(200))

export const replayRoutes = [
  route({
    method: 'POST',
    path: '/api/replay',
    role: 'crew',
    summary:
      "Load a wind log to replay. The query takes its `name`, a `structure`'s id and the options of `hwap replay`",
    upload: true,
    input: options,
    handle: ({ context, request, input }) =>
      receive(context, request.raw, input, siteFor(context, input.structure)),
  }),
  route({
    method: 'POST',
    path: '/api/replay/preview',
    role: 'crew',
    summary: "A wind log's first `rows`, with the `columns` and `unit` that were guessed. Nothing is loaded",
    upload: true,
    input: options,
    handle: ({ context, request, input }) => receive(context, request.raw, input),
  }),
  route({
    method: 'POST',
    path: '/api/replay/control',
    role: 'crew',
    summary: 'Pause, play, seek or change the speed of the replay',
    input: z.strictObject({
      playing: z.boolean().optional(),
      speed: z.number().positive().max(MAX_SPEED).optional(),
      seekMs: z.number().optional(),
    }),
    handle({ context, input }) {
      if (!context.player) throw new HttpError(404, 'No log has been loaded to replay.')
      context.player.control(input)
    },
  }),
]
