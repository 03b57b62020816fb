import { request } from 'node:http'
import { describe, expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { ROUTES } from '../../../server/http/routes/index.ts'
import { fakeClock } from '../../support/clock.ts'
import { startSite, TOKEN } from '../../support/server.ts'

async function signIn(site, role, name = 'Rigger') {
  const { headers } = await site.post('/api/sign-in', { key: site.credentials.keys[role], name }, {})
  return { cookie: headers.get('set-cookie').split(';')[0] }
}

const statusOf = (url, headers) =>
  new Promise((resolve) =>
    request(url, { headers }, (response) => resolve(response.resume().statusCode)).end(),
  )

describe('signing in', () => {
  it('is needed for every action', async () => {
    const site = await startSite()
    const open = ['/api/sign-in', '/api/sign-out', '/a/:token']
    const actions = ROUTES.filter(({ method, path }) => method === 'POST' && !open.includes(path))
    expect(actions.length).toBeGreaterThan(15)
    for (const { path } of actions) {
      expect((await site.post(path.replace(':id', 'screen'), {}, {})).status, path).toBe(401)
    }
    expect((await site.post('/api/drill', {}, { authorization: 'Bearer wrong' })).status).toBe(401)
    expect(await statusOf(`${site.url}/api/sign-ins`)).toBe(401)
    expect(await site.get('/api/me')).toEqual({ person: null })
  })

  it('lets crew acknowledge and confirm under their name, and only the responsible person give the all-clear', async () => {
    const site = await startSite({ clock: fakeClock(), yaml: 'hold: 10 s' })
    const [crew, lead] = [await signIn(site, 'crew'), await signIn(site, 'responsible', 'Lead')]
    await site.publish(47)
    const [{ id }] = (await site.state()).alerts
    await site.post(`/api/alerts/${id}/ack`, undefined, crew)
    await site.post('/api/structures/screen/height', { heightFt: 12 }, crew)
    expect(await site.state()).toMatchObject({ structures: [{ confirmedBy: 'Rigger' }] })
    expect((await site.state()).alerts[0]).toMatchObject({ id, acknowledgedBy: 'Rigger' })

    const allClear = (person) => site.post('/api/structures/screen/all-clear', undefined, person)
    expect((await allClear(lead)).status).toBe(409)
    await site.pass(16_000, 8)
    expect((await allClear(crew)).status).toBe(403)
    expect((await allClear(lead)).status).toBe(200)
    expect((await site.structure()).stage).toBe('normal')
  })

  it('survives a restart, until it is revoked along with its link', async () => {
    const first = await startSite()
    const crew = await signIn(first, 'crew')
    await first.stop()
    const site = await startSite({ dir: first.dir })
    const confirm = async () => (await site.post('/api/structures/screen/height', { off: true }, crew)).status
    expect(await confirm()).toBe(200)
    const { signIns } = await (
      await fetch(`${site.url}/api/sign-ins`, { headers: { authorization: `Bearer ${TOKEN}` } })
    ).json()
    await site.post(`/api/sign-ins/${signIns[0].id}/revoke`)
    expect(await confirm()).toBe(401)
    expect(
      (await site.post('/api/sign-in', { key: first.credentials.keys.crew, name: 'Again' }, {})).status,
    ).toBe(401)
  })

  it('stops guesses after ten, for a minute, without shutting out those signed in', async () => {
    const clock = fakeClock()
    const site = await startSite({ clock })
    const crew = await signIn(site, 'crew')
    const attempt = async (key) => (await site.post('/api/sign-in', { key, name: 'Guess' }, {})).status
    for (let i = 0; i < 10; i++) expect(await attempt('wrong')).toBe(401)
    expect(await attempt(site.credentials.keys.crew)).toBe(429)
    expect((await site.post('/api/structures/screen/height', { heightFt: 25 }, crew)).status).toBe(200)
    clock.advance(60_000)
    expect(await attempt(site.credentials.keys.crew)).toBe(200)
  })

  it('needs a name', async () => {
    const site = await startSite()
    expect(
      (await site.post('/api/sign-in', { key: site.credentials.keys.crew, name: ' \n' }, {})).status,
    ).toBe(400)
  })
})

describe('a request', () => {
  it("is refused from another site's page, and under a stranger's host name", async () => {
    const site = await startSite({ yaml: 'hosts: [wind.example.com]' })
    const headers = { ...(await signIn(site, 'crew')), origin: 'http://evil.example' }
    expect((await site.post('/api/structures/screen/height', { heightFt: 12 }, headers)).status).toBe(403)
    const socket = new WebSocket(`${site.url}/ws`, { origin: 'http://evil.example' })
    expect(String(await new Promise((resolve) => socket.on('error', resolve)))).toMatch(/403/)
    expect(await statusOf(`${site.url}/api/state`, { host: 'evil.example' })).toBe(403)
    for (const host of ['wind.example.com', 'stage.local:8080', '192.168.1.20']) {
      expect(await statusOf(`${site.url}/api/state`, { host })).toBe(200)
    }
  })

  it.each([
    ['/api/structures/screen/height', { heightFt: '25' }, 400, /heightFt/],
    ['/api/structures/screen/height', { heightFt: 99 }, 400, /12 to 30/],
    ['/api/structures/other/height', { heightFt: 25 }, 404, /no structure/],
    ['/api/structures/screen/expectation', { gustMph: 38, untilMs: 5 }, 400, /24 hours/],
    ['/api/alerts/77/ack', undefined, 404, /no such alert/],
    ['/api/holds', { kind: 'other', reason: 'x'.repeat(20_000) }, 413, /too large/],
  ])('to %s with bad input says why', async (path, body, status, error) => {
    const site = await startSite()
    expect(await site.post(path, body)).toMatchObject({
      status,
      body: { error: expect.stringMatching(error) },
    })
  })

  it('shows viewers no contact details', async () => {
    const site = await startSite({
      yaml: `
services: {email: {host: 127.0.0.1, port: 1, from: monitor@example.com, security: none}}
recipients: [{name: Stage manager, channels: {email: private@example.com}}]`,
    })
    await site.publish(47)
    await expect.poll(() => site.text('/api/events.csv')).toMatch(/delivery/)
    for (const path of ['/api/state', '/api/site', '/api/events.csv', '/report', '/plan', '/metrics']) {
      expect(await site.text(path), path).not.toMatch(/example\.com/)
    }
  })
})
