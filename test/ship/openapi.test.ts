import { describe, expect, it, onTestFinished } from 'vitest'
import WebSocket from 'ws'
import { z } from 'zod'
import { OwnHardware } from '../../cli/hardware.ts'
import { ANSWERS } from '../../server/http/openapi-answers.ts'
import { openApi } from '../../server/http/openapi.ts'
import { ROUTES } from '../../server/http/routes/index.ts'
import { siteSchema } from '../../server/site/schema.ts'
import { fakeClock } from '../support/clock.ts'
import { startSite, TOKEN } from '../support/server.ts'

const text = `${JSON.stringify(openApi(), null, 2)}\n`
const described = JSON.parse(text.replaceAll('#/components/schemas/', '#/$defs/'))

/** Judges by the published JSON Schema, not by the zod schema that it was made from. */
function problemsWith(content, body) {
  const schema = { ...content['application/json'].schema, $defs: described.components.schemas }
  return z.fromJSONSchema(schema).safeParse(body).error?.issues ?? []
}

describe('the published descriptions (`npx vitest run test/ship/openapi -u` writes them)', () => {
  it('has docs/openapi.json as the routes are now', async () => {
    await expect(text).toMatchFileSnapshot('../../docs/openapi.json')
  })

  it('has schemas/site.schema.json as the site file is now', async () => {
    const schema = {
      title: 'hwap site file',
      ...z.toJSONSchema(siteSchema, { io: 'input', target: 'draft-7' }),
    }
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../schemas/site.schema.json')
  })

  it('gives an answer to every GET of JSON, to no route that is gone, and a name to each operation', () => {
    const keyOf = ({ method, path }) => `${method} ${path}`
    const gets = ROUTES.filter(({ method, type }) => method === 'GET' && !type)
    expect(Object.keys(ANSWERS)).toEqual(expect.arrayContaining(gets.map(keyOf)))
    expect(ROUTES.map(keyOf)).toEqual(expect.arrayContaining(Object.keys(ANSWERS)))
    const ids = Object.values(described.paths).flatMap((path) =>
      Object.values(path).map((each) => each.operationId),
    )
    expect(new Set(ids).size).toBe(ROUTES.length + 1)
    expect(text).not.toContain('schemas/undefined')
  })
})

describe('a real server in a storm', () => {
  it('answers as described, over HTTP and the socket', async () => {
    const clock = fakeClock()
    const site = await startSite({
      clock,
      hardware: new OwnHardware(),
      yaml: 'recipients: [{ name: Siren, channels: { siren: { relay: tasmota, device: siren } } }]',
    })
    const socket = new WebSocket(`${site.url.replace('http', 'ws')}/ws`)
    onTestFinished(() => socket.terminate())
    const messages = []
    socket.on('error', () => {}).on('message', (data) => messages.push(JSON.parse(String(data))))
    await expect.poll(() => messages.length).toBeGreaterThan(0)

    const call = async (method, path, { body = undefined, query = '', status = 200, id = 'screen' } = {}) => {
      const operation = described.paths[path][method]
      const raw = Buffer.isBuffer(body)
      const response = await fetch(site.url + path.replace('{id}', id) + query, {
        method,
        headers: {
          authorization: `Bearer ${TOKEN}`,
          ...(raw && { 'content-type': 'application/octet-stream' }),
        },
        body: raw ? body : JSON.stringify(body),
      })
      expect(response.status, path).toBe(status)
      const { content } = status === 200 ? operation.responses[200] : described.components.responses.Failure
      expect(response.headers.get('content-type'), path).toContain(Object.keys(content)[0])
      if (!content['application/json']) return void (await response.text())
      if (body && !raw)
        expect(problemsWith(operation.requestBody.content, body).length > 0, path).toBe(status === 400)
      const answer = await response.json()
      expect(problemsWith(content, answer), path).toEqual([])
      return answer
    }

    await call('get', '/api/state')
    await call('post', '/api/sign-in', { body: { key: site.credentials.keys.crew, name: 'Rigger' } })
    await call('post', '/api/event/start', { body: { name: 'Festival', responsible: 'Site manager' } })
    await call('post', '/api/drill')
    await site.pass(20_000, 47)
    await call('post', '/api/structures/{id}/height', { body: { heightFt: 25 } })
    await call('post', '/api/structures/{id}/expectation', {
      body: { gustMph: 48, untilMs: clock().wallMs + 60_000 },
    })
    await call('post', '/api/holds', { body: { kind: 'lightning' } })
    await call('post', '/api/structures/{id}/height', { body: { heightFt: 'high' }, status: 400 })
    await call('post', '/api/structures/{id}/all-clear', { status: 409 })
    await call('get', '/api/structures/{id}/recent', { id: 'nothing', status: 404 })
    const log = Buffer.from('time,gust (mph)\n2026-06-13T19:00:00Z,10\n2026-06-13T19:00:01Z,36\n')
    await call('post', '/api/replay', { body: log, query: '?name=log.csv' })
    expect((await call('get', '/api/state', { query: '?source=replay' })).replay).not.toBeNull()
    for (const { method, path } of ROUTES) {
      if (method === 'GET' && !path.startsWith('/a/'))
        await call('get', path.replace(':id', '{id}'), { query: '?structure=screen' })
    }

    const state = await call('get', '/api/state')
    expect(state.structures[0].stage).toBe('evacuate')
    // Parsing drops whatever is not described, so this shows that nothing is left out.
    expect(ANSWERS['GET /api/state'].parse(state)).toEqual(state)
    expect(
      problemsWith(described.paths['/api/state'].get.responses[200].content, { ...state, alerts: [{}] }),
    ).not.toEqual([])

    await expect.poll(() => new Set(messages.map(({ type }) => type)).size).toBe(3)
    const { content } = described.paths['/ws'].get.responses[101]
    expect(messages.flatMap((message) => problemsWith(content, message))).toEqual([])
  })
})
