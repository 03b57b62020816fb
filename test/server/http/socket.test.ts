import { once } from 'node:events'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { Hub } from '../../../server/http/hub.ts'
import { loadSite } from '../../../server/site/load.ts'
import { Watch } from '../../../server/watch/watch.ts'
import { fakeClock } from '../../support/clock.ts'
import { siteFolder, startSite } from '../../support/server.ts'

async function listen(site, query = '') {
  const messages = []
  const socket = new WebSocket(`${site.url}/ws${query}`).on('message', (data) =>
    messages.push(JSON.parse(data)),
  )
  onTestFinished(() => socket.terminate())
  await expect.poll(() => messages.length).toBeGreaterThan(0)
  const merged = () =>
    messages.reduce((state, message) => ({
      ...state,
      ...message,
      structures: state.structures.map((each) => ({
        ...each,
        ...message.structures?.find(({ id }) => id === each.id),
      })),
    }))
  return { messages, merged, socket }
}

it('sends the whole state, then only what changed, and a heartbeat', async () => {
  const site = await startSite({ clock: fakeClock() })
  await site.publish(12)
  const { messages } = await listen(site)
  expect(messages[0]).toMatchObject({ type: 'state', ...(await site.state()) })
  await site.publish(11)
  await expect
    .poll(() => messages.map(({ type }) => type))
    .toEqual(expect.arrayContaining(['change', 'heartbeat']))
  const [change] = messages.find(({ type }) => type === 'change').structures
  expect(change).toMatchObject({ id: 'screen', gustMph: 11 })
  expect(change).not.toHaveProperty('stage')
})

it('leaves early and late joiners alike with what /api/state says', async () => {
  const site = await startSite({ clock: fakeClock() })
  const clients = [await listen(site)]
  for (const mph of [22, 33, 47]) {
    await site.pass(8000, mph)
    clients.push(await listen(site))
  }
  await site.post('/api/holds', { kind: 'lightning' })
  await site.pass(8000)
  const state = await site.state()
  for (const { merged } of clients) await expect.poll(merged).toMatchObject(state)
})

it('tells a client that asks for one structure of no other', async () => {
  const yaml =
    'sensors: [{id: a}, {id: b}]\nstructures: [{id: left, sensors: [a]}, {id: right, sensors: [b]}]'
  const site = await startSite({ yaml })
  const { messages, merged } = await listen(site, '?structure=left')
  await site.publish(47, 'b')
  await site.publish(22, 'a')
  await expect
    .poll(merged)
    .toMatchObject({ structures: [{ stage: 'standby' }], alerts: [{ structureId: 'left' }] })
  expect(JSON.stringify(messages)).not.toContain('right')
})

it('sends the whole state again on the same socket when asked to restate', async () => {
  const watch = new Watch(loadSite(join(siteFolder(), 'site.yaml')).description, fakeClock(), {
    conditions: () => [],
    parts: () => ({ mode: 'live' }),
  })
  const hub = new Hub(watch)
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  onTestFinished(() => server.close())
  server.on('connection', (socket, request) => hub.add({ socket, connection: request.socket }, undefined))
  await once(server, 'listening')
  const { messages, socket } = await listen({ url: `ws://127.0.0.1:${server.address().port}` })
  hub.restate()
  await expect.poll(() => messages.map(({ type }) => type)).toEqual(['state', 'state'])
  expect(socket.readyState).toBe(WebSocket.OPEN)
})

it('ends a socket that sends an oversized message', async () => {
  const { socket } = await listen(await startSite())
  socket.send('x'.repeat(2000))
  await expect.poll(() => socket.readyState).toBe(WebSocket.CLOSED)
})
