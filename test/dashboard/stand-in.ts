import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { extname, resolve } from 'node:path'
import { json } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'
import { WebSocketServer } from 'ws'
import { recentOf, siteOf } from './gallery.ts'

export const PUBLIC = resolve(import.meta.dirname, '../../dist/public')
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }

/** Serves the built dashboard with whatever state a test gives it, and notes the actions posted. */
export async function startStandIn(first) {
  const views = { site: first, replay: null }
  const state = { person: { name: 'Head rigger', role: 'crew' }, refusal: null, silent: false }
  const posts = []
  const sourceOf = (request) => (request.url.includes('source=replay') ? 'replay' : 'site')

  const server = createServer(async (request, response) => {
    const path = request.url.split('?')[0]
    const view = views[sourceOf(request)]
    const answer = (body, status = 200) => void response.writeHead(status).end(JSON.stringify(body))
    if (request.method === 'POST') {
      const body = await json(request)
      if (path === '/api/sign-in') {
        if (body.key !== 'right') return answer({ error: 'That key is not known.' }, 401)
        return answer((state.person = { name: body.name, role: 'crew' }))
      }
      if (!state.person) return answer({ error: 'Sign in first.' }, 401)
      if (state.refusal) return answer({ error: state.refusal }, 409)
      posts.push([request.url, body])
      return answer({ ok: true })
    }
    if (path === '/api/me')
      return answer({ person: state.person, key: view.mode === 'live' ? undefined : 'right' })
    if (path === '/api/site') return answer(siteOf(view))
    if (path === '/api/recent') return answer(recentOf(view.structures[1], view.timeMs))
    if (path.endsWith('/recent'))
      return answer(recentOf(view.structures.find(({ id }) => id === path.split('/')[3]) ?? {}, view.timeMs))
    const file = path === '/' ? '/index.html' : path
    const content = await readFile(PUBLIC + file).catch(() => null)
    if (!content) return answer({ error: 'Not found.' }, 404)
    response
      .writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' })
      .end(content)
  })

  const sockets = new WebSocketServer({ server })
  const sources = new WeakMap()
  const sendTo = (socket, message) =>
    state.silent || socket.send(JSON.stringify({ ...message, sentMs: performance.now() }))
  const send = (message, source = 'site') =>
    sockets.clients.forEach((socket) => sources.get(socket) === source && sendTo(socket, message))
  sockets.on('connection', (socket, request) => {
    const source = sourceOf(request)
    if (!views[source]) return socket.close()
    sources.set(socket, source)
    sendTo(socket, { type: 'state', ...views[source] })
  })
  const beat = setInterval(() => {
    for (const [source, view] of Object.entries(views))
      send({ type: 'heartbeat', timeMs: view?.timeMs }, source)
  }, 500)

  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => {
    clearInterval(beat)
    sockets.clients.forEach((socket) => socket.terminate())
    server.closeAllConnections()
    server.close()
  })
  const show = (view, source = 'site') => send({ type: 'state', ...(views[source] = view) }, source)
  return { url: `http://127.0.0.1:${server.address().port}`, state, views, posts, show, send }
}
