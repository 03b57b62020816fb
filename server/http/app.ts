import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import fastify, { type FastifyInstance, type FastifyRequest } from 'fastify'
import { WebSocketServer } from 'ws'
import type { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import type { Person } from '../../core/view.ts'
import { limitConnections } from '../access/throttle.ts'
import { LIMITS } from '../limits.ts'
import { listen } from '../listen.ts'
import { serveAssets } from './assets.ts'
import { sourceOf, type HttpContext } from './context.ts'
import { bodyOf, HttpError, statusOf } from './errors.ts'
import type { Route } from './route.ts'
import { ROUTES } from './routes/index.ts'

const NOBODY: Person = { name: '', role: 'crew' }

const HEADERS = {
  'content-security-policy':
    "default-src 'self'; connect-src 'self' ws: wss:; style-src 'self' 'unsafe-inline'; img-src 'self' data:; " +
    "media-src 'self' data: blob:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  // A cached answer would be old wind shown as new.
  'cache-control': 'no-store',
}

interface HttpOptions {
  host: string
  port: number
  tls?: { cert: string; key: string }
}

function checked(schema: z.ZodType | undefined, value: unknown): unknown {
  const result = schema?.safeParse(value ?? {})
  if (!result?.error) return result?.data
  throw new InputError(
    result.error.issues.map(({ path, message }) => [...path, message].join(': ')).join('; '),
  )
}

function addRoute(app: FastifyInstance, context: HttpContext, route: Route): void {
  const actors = new WeakMap<FastifyRequest, Person>()
  app.route<{ Params: Record<string, string>; Querystring: Record<string, string> }>({
    method: route.method,
    url: route.path,
    bodyLimit: route.bodyBytes,
    // A stranger is refused before the body is read.
    onRequest: async (request) =>
      void (route.role && actors.set(request, context.guard.require(request.raw, route.role))),
    async handler(request, reply) {
      const { query, params, body } = request
      const input = checked(route.input, route.method === 'GET' || route.upload ? { ...query } : body)
      const person = actors.get(request) ?? NOBODY
      const source = (): ReturnType<typeof sourceOf> => sourceOf(context, query.source)
      const result = await route.handle({ input, params, person, source, context, request, reply })
      // What a person did is on disk, and on every dashboard, before they are told that it is done.
      if (route.method === 'POST' && context.live && query.source !== 'replay') await context.live.saved()
      else if (route.method === 'POST') context.player?.watch.settle()
      if (route.type) reply.type(`${route.type}; charset=utf-8`)
      return result ?? { ok: true }
    },
  })
}

function readBodies(app: FastifyInstance): void {
  app.removeAllContentTypeParsers()
  app.addContentTypeParser('application/octet-stream', (_request, _payload, done) => done(null))
  // Scripts often leave the type out, and a link's form sends nothing. Origin, not type, keeps other sites out.
  app.addContentTypeParser('*', { parseAs: 'string' }, (_request, text, done) => {
    try {
      done(null, text === '' ? undefined : JSON.parse(String(text)))
    } catch {
      done(new InputError('The body is not JSON.'))
    }
  })
}

function acceptSockets(app: FastifyInstance, context: HttpContext): void {
  const sockets = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: LIMITS.socketMessageBytes,
  })
  app.server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    socket.on('error', () => {})
    try {
      context.guard.admit(request)
      const { pathname, searchParams } = new URL(request.url ?? '', 'http://localhost')
      if (pathname !== '/ws') throw new HttpError(404, 'The socket is at /ws.')
      const { watch, hub } = sourceOf(context, searchParams.get('source'))
      const structureId = searchParams.get('structure') ?? undefined
      if (structureId !== undefined) watch.structures.monitored(structureId)
      sockets.handleUpgrade(request, socket, head, (client) => {
        client.on('error', () => client.terminate())
        hub.add({ socket: client, connection: socket }, structureId)
      })
    } catch (error) {
      socket.end(`HTTP/1.1 ${statusOf(error)} Refused\r\nConnection: close\r\n\r\n`, () => socket.destroy())
    }
  })
}

export async function startHttp(
  context: HttpContext,
  { host, port, tls }: HttpOptions,
): Promise<{ port: number; move: (host: string) => Promise<void>; close: () => Promise<void> }> {
  const noSchemas = (): never => {
    throw new Error('Routes check their input with zod.')
  }
  const app = fastify({
    ...(tls ? { https: tls } : {}),
    bodyLimit: LIMITS.requestBytes,
    requestTimeout: 10 * MINUTE_MS,
    // Naming compilers keeps fastify from loading its own, which costs start-up time and memory.
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
  })
  app.server.headersTimeout = 10 * SECOND_MS
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS)
    context.guard.admit(request.raw)
  })
  app.setErrorHandler((error, request, reply) => {
    const status = statusOf(error)
    if (status === 500)
      context.log(`${request.routeOptions.url} failed: ${error instanceof Error ? error.stack : error}`)
    if (status === 429) reply.header('retry-after', 60)
    return reply.code(status).type('application/json').send(bodyOf(error))
  })
  app.setNotFoundHandler((_request, reply) =>
    reply.code(404).send({ error: 'There is nothing at that address.' }),
  )
  readBodies(app)
  serveAssets(app)
  for (const route of ROUTES) addRoute(app, context, route)
  acceptSockets(app, context)

  await app.ready()
  const endConnections = limitConnections(app.server)
  const chosen = await listen(app.server, host, port, '--port')
  return {
    port: chosen,
    // Sockets that are open stay so.
    async move(to) {
      app.server.close()
      await listen(app.server, to, chosen, '--port')
    },
    async close() {
      app.server.close()
      endConnections()
      await app.close()
    },
  }
}
