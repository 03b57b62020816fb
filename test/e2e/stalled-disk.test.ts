import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, it, onTestFinished } from 'vitest'
import { stallDisk } from '../../bench/stall.ts'
import { openStore } from '../../record/store/index.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { scratchDir } from '../support/scratch.ts'
import { mqttClient, serveHwap } from '../support/server.ts'
import { SECRETS, serviceSettings, startServices } from '../support/services.ts'

const receiptFor = (range) => JSON.stringify({ stream: 'a', ranges: [range] })

async function hang(pid) {
  const stall = await stallDisk(pid)
  onTestFinished(stall.end)
  return stall
}

/** A server with a phone and a siren, whose disk has taken one reading and hangs on the next. */
async function hungSite(settings = {}) {
  const services = await startServices()
  const recipients = [
    { name: 'Phone', channels: { ntfy: { env: 'NTFY_TOPIC' } } },
    { name: 'Show control', channels: { webhook: { url: `${services.url}/webhook` } } },
    { name: 'Siren', channels: { siren: { relay: 'tasmota', device: 'horn' } } },
  ]
  const yaml = JSON.stringify({ ...settings, recipients, services: { ntfy: serviceSettings(services).ntfy } })
  const site = await serveHwap({ yaml, env: SECRETS })
  const client = await mqttClient(site.brokerUrl)
  const heard = { 'cmnd/horn/POWER1': [], 'hwap/site/stored/tower': [] }
  client.on('message', (topic, payload) => heard[topic].push(String(payload)))
  await client.subscribeAsync(Object.keys(heard))
  const send = (seq, gustMph) =>
    client.publishAsync('hwap/site/wind/tower', JSON.stringify({ gustMph, stream: 'a', seq }), { qos: 1 })
  const [siren, receipts] = Object.values(heard)

  await send(1, 10)
  await expect.poll(() => receipts).toContain(receiptFor([1, 1]))
  const stall = await hang(site.child.pid)
  await send(2, 11)
  await expect.poll(stall.count).toBeGreaterThan(0)
  const got = (channel) => services.accepted.filter((message) => message.channel === channel)
  return { site, stall, send, siren, receipts, got }
}

describe.skipIf(lacks('strace'))('a disk that hangs in a sync', () => {
  it('holds up no order to a dashboard, a siren or a phone, and only the receipt waits for it', async () => {
    const { site, stall, send, siren, receipts, got } = await hungSite()
    await send(3, 47)
    await expect.poll(site.structure).toMatchObject({ stage: 'evacuate', peakGustMph: 47 })
    await expect.poll(() => siren).toContain('ON')
    await expect
      .poll(() =>
        got('ntfy')
          .map(({ text }) => text)
          .join(),
      )
      .toMatch(/EVACUATE/)
    expect(new Set(receipts)).toEqual(new Set([receiptFor([1, 1])]))

    await stall.end()
    await expect.poll(() => receipts.at(-1)).toBe(receiptFor([1, 3]))
    expect((await site.text('/api/readings.csv')).trim().split('\n')).toHaveLength(1 + 3)
  })

  it('holds back the end of an order, which a crash would undo, but not the next order', async () => {
    const { site, stall, send, got } = await hungSite({ hold: '1 s' })
    const told = () =>
      got('webhook').flatMap(({ fields: { event, alert } }) => (alert.kind === 'order' ? event : []))
    let seq = 3
    const blow = async (mph) => (await send(seq, mph + (seq++ % 2)), (await site.structure()).stage)
    const passingGust = async (events) => {
      await expect.poll(() => blow(23)).toBe('standby')
      await expect.poll(told).toEqual(events)
      await expect.poll(() => blow(8), { interval: 200 }).toBe('normal')
      // These are the ticks in which it would have sent the news.
      for (let tick = 0; tick < 4; tick++) await sleep(250, await blow(8))
      expect(told()).toEqual(events)
    }
    await passingGust(['raised'])
    await passingGust(['raised', 'raised'])
    await stall.end()
    await expect.poll(told).toEqual(['raised', 'raised', 'ended'])
  })

  it('is told of as a failure of the record, until it answers', async () => {
    const store = await openStore(scratchDir(), fakeClock(), { hungMs: 50 })
    onTestFinished(() => store.close())
    const stall = await hang(process.pid)
    store.put('stage', 'evacuate')
    const written = store.flush()
    await expect.poll(() => store.problem).toMatch(/the disk has stopped answering/)
    await stall.end()
    await written
    expect(store.problem).toBeNull()
  })
})
