import { once } from 'node:events'
import { expect, it, onTestFinished, vi } from 'vitest'
import { WebSocket } from 'ws'
import { fakeClock } from '../../support/clock.ts'
import { startSite } from '../../support/server.ts'
import { startServices } from '../../support/services.ts'

const EVENT = { name: 'Festival', responsible: 'Stage manager' }
const isUnheard = async (site) =>
  (await site.state()).alerts.some(({ kind, active }) => kind === 'unheard' && active)

async function tablet(site) {
  const socket = new WebSocket(`${site.url}/ws`)
  onTestFinished(() => socket.terminate())
  await once(socket, 'open')
  /** Resolves once the server has read it. */
  const sound = async (times = 1) => {
    for (let n = 0; n < times; n++) socket.send('{"type":"sound"}')
    socket.ping()
    await Promise.race([once(socket, 'pong'), once(socket, 'close')])
  }
  return { socket, sound }
}

it('says in an event, and only then, that no tablet has had its sound on for a minute', async () => {
  const site = await startSite({ clock: fakeClock() })
  const { sound } = await tablet(site)
  await site.pass(80_000, 8)
  expect(await isUnheard(site)).toBe(false)
  await site.post('/api/event/start', EVENT)
  await site.pass(56_000, 8)
  expect(await isUnheard(site)).toBe(false)
  await site.pass(8000, 8)
  expect(await isUnheard(site)).toBe(true)
  await sound()
  await site.pass(4000, 8)
  expect(await isUnheard(site)).toBe(false)
  await site.pass(100_000, 8)
  expect(await isUnheard(site)).toBe(true)
})

it('says nothing while somebody else could be told', async () => {
  const services = await startServices()
  vi.stubEnv('HOOK', `${services.url}/webhook/x`)
  onTestFinished(() => void vi.unstubAllEnvs())
  const yaml = 'recipients: [{ name: Office, channels: { webhook: { url: { env: HOOK } } } }]'
  const site = await startSite({ clock: fakeClock(), yaml })
  await site.post('/api/event/start', EVENT)
  await site.pass(80_000, 8)
  expect(await isUnheard(site)).toBe(false)
  services.faults.webhook = { status: 404 }
  await site.pass(4000, 33)
  await expect.poll(() => site.pass(32_000, 33).then(() => isUnheard(site))).toBe(true)
})

it('ends a socket that floods it', async () => {
  const { socket, sound } = await tablet(await startSite({ clock: fakeClock() }))
  await sound(5)
  expect(socket.readyState).toBe(WebSocket.OPEN)
  await sound(1000)
  expect(socket.readyState).toBe(WebSocket.CLOSED)
})

it('acknowledges the alerts that are named and no other, and refuses when all have closed', async () => {
  const site = await startSite({ clock: fakeClock() })
  await site.pass(4000, 33)
  await site.post('/api/holds', { kind: 'lightning' })
  const { id } = (await site.state()).alerts.find(({ kind }) => kind === 'hold')
  expect((await site.post('/api/alerts/ack', { ids: [id, '999'] })).status).toBe(200)
  const { alerts } = await site.state()
  expect(alerts.length).toBeGreaterThan(1)
  expect(alerts.filter(({ acknowledgedBy }) => acknowledgedBy)).toMatchObject([{ id }])
  expect((await site.post('/api/alerts/ack', { ids: ['999'] })).status).toBe(409)
})
