import { once } from 'node:events'
import { connect } from 'node:net'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished } from 'vitest'
import { startDevice } from '../../../device/daemon.ts'
import { packetCap } from '../../../server/mqtt/packet-cap.ts'
import { fakeClock } from '../../support/clock.ts'
import { startLocalMosquitto, startMosquitto } from '../../support/mosquitto.ts'
import { lacks } from '../../support/needs.ts'
import { plugInRelay } from '../../support/relay.ts'
import { freePort } from '../../support/scratch.ts'
import { AS_IF_NETWORK, blow, mqttClient, serveHwap, startSite } from '../../support/server.ts'

async function guardedSite(more = '') {
  const site = await startSite({ yaml: `sensors: [{id: tower}, {id: spare}]\n${more}`, host: AS_IF_NETWORK })
  const as = (username, options = {}) =>
    mqttClient(site.brokerUrl, { username, password: site.credentials.broker[username], ...options })
  return { ...site, as }
}

async function expectCutOff(client, topic) {
  client.publish(topic, '{"gustMph":1}')
  await expect.poll(() => client.connected).toBe(false)
}

describe('the built-in broker beyond loopback', () => {
  it('refuses anonymous clients and wrong passwords', async () => {
    const site = await guardedSite()
    await expect(mqttClient(site.brokerUrl)).rejects.toThrow(/not authorized/i)
    await expect(site.as('tower', { password: site.credentials.broker.spare })).rejects.toThrow(
      /not authorized/i,
    )
    await expect(site.as('constructor', { password: 'x' })).rejects.toThrow(/not authorized/i)
  })

  it('lets a device publish its own sensor and nothing else', async () => {
    const site = await guardedSite()
    await expectCutOff(await site.as('spare'), 'hwap/site/wind/tower')
    await expectCutOff(await site.as('spare'), 'cmnd/siren/POWER1')
    await expectCutOff(await site.as('equipment'), 'hwap/site/wind/tower')
    expect((await site.structure()).live).toBe(false)
    await (await site.as('tower')).publishAsync('hwap/site/wind/tower', '{"gustMph":21}', { qos: 1 })
    expect((await site.structure()).stage).toBe('standby')
  })

  it('lets a relay report as `equipment`, and nobody with that password command it', async () => {
    const site = await guardedSite(
      'recipients: [{name: Siren, channels: {siren: {relay: tasmota, device: horn}}}]',
    )
    await (await site.as('equipment')).publishAsync('stat/horn/POWER', 'OFF', { qos: 1 })
    for (const topic of ['cmnd/horn/POWER1', 'cmnd/horn/Backlog', 'cmnd/tasmotas/POWER'])
      await expectCutOff(await site.as('equipment'), topic)
  })

  it('leaves a device with the wrong site id saying what to check', async () => {
    const site = await guardedSite()
    const said = []
    const broker = { url: site.brokerUrl, password: site.credentials.broker.tower }
    const source = { path: join(site.dir, 'no-port') }
    const device = startDevice({
      source,
      broker,
      siteId: 'other',
      sensorId: 'tower',
      dataDir: site.dir,
      log: (line) => said.push(line),
    })
    onTestFinished(() => device.stop())
    await expect.poll(() => said.join()).toMatch(/check --site and --sensor/)
  })

  it("does not let one user take over another's connection", async () => {
    const site = await guardedSite()
    const tower = await site.as('tower', { clientId: 'same' })
    await site.as('spare', { clientId: 'same' })
    await tower.publishAsync('hwap/site/wind/tower', '{"gustMph":21}', { qos: 1 })
    expect(tower.connected).toBe(true)
  })
})

describe('the built-in broker', () => {
  it('lets nobody else send receipts', async () => {
    await expectCutOff(await mqttClient((await startSite()).brokerUrl), 'hwap/site/stored/tower')
  })

  it('outlives a burst of thousands of messages behind some that a subscriber has yet to take', async () => {
    const site = await serveHwap()
    await (await mqttClient(site.brokerUrl)).subscribeAsync('a')
    const publish = (topic) => [0x30, 3, 0, 1, topic.charCodeAt(0)]
    const burst = [...Array(150).fill('a'), ...Array(10_000).fill('b')].flatMap(publish)
    const sender = await mqttClient(site.brokerUrl)
    sender.stream.write(Buffer.from(burst))
    await blow(site.brokerUrl, 33)
    await expect.poll(site.structure).toMatchObject({ requiredHeightFt: 25 })
    expect(site.output.stderr).not.toMatch(/RangeError/)
  })

  it('alerts while the siren is not listening', async () => {
    const yaml = 'recipients: [{name: Siren, channels: {siren: {relay: tasmota, device: horn}}}]'
    const site = await startSite({ yaml, clock: fakeClock() })
    const failing = async () => {
      await site.pass(20_000, 8)
      return (await site.state()).alerts.some(({ kind, active }) => kind === 'channel' && active)
    }
    await expect.poll(failing).toBe(true)
    const relay = await plugInRelay(site.brokerUrl)
    await expect.poll(failing).toBe(false)
    relay.unplug()
    await expect.poll(failing).toBe(true)
  })

  it('cuts off a packet that declares 200 MB, before any sign-in', async () => {
    const site = await startSite()
    const socket = connect(site.mqttPort, '127.0.0.1').on('error', () => {})
    socket.resume().write(Buffer.from([0x10, 0x80, 0x80, 0x80, 0x64]))
    await once(socket, 'close')
    expect(await site.text('/metrics')).toContain('hwap_messages_total{outcome="oversized"} 1')
  })

  it('finds packet lengths however the stream is cut', () => {
    const packet = (length) => [0x30, (length & 0x7f) | 0x80, length >> 7, ...Array(length).fill(0xff)]
    fc.assert(
      fc.property(
        fc.array(fc.nat(320), { minLength: 1 }),
        fc.integer({ min: 1, max: 50 }),
        (lengths, size) => {
          const bytes = Uint8Array.from(lengths.flatMap(packet))
          const within = packetCap(300)
          let ok = true
          for (let at = 0; ok && at < bytes.length; at += size) ok = within(bytes.subarray(at, at + size))
          expect(ok).toBe(lengths.every((length) => length <= 300))
        },
      ),
    )
  })
})

describe.skipIf(lacks('mosquitto'))('with Mosquitto', () => {
  it('ignores the wind that was retained, and takes what is live', async () => {
    const { url } = await startMosquitto()
    await (
      await mqttClient(url)
    ).publishAsync('hwap/site/wind/tower', '{"gustMph":3}', { retain: true, qos: 1 })
    const site = await startSite({ brokerUrl: url })
    await expect.poll(() => site.text('/metrics')).toContain('{outcome="retained"} 1')
    expect((await site.structure()).live).toBe(false)
    await site.publish(32)
    await expect.poll(site.structure).toMatchObject({ live: true, requiredHeightFt: 25 })
  })
})

describe.skipIf(lacks('local-mosquitto'))('with a broker that comes and goes', () => {
  it('starts without it, reconnects, and prints no password', async () => {
    const port = await freePort()
    const site = await startSite({ brokerUrl: `mqtt://hwap:hunter2@127.0.0.1:${port}` })
    expect(await site.get('/healthz')).toMatchObject({ ok: false, broker: false })
    const first = await startLocalMosquitto({ port })
    const wind = await blow(first.url, 22)
    await expect.poll(() => site.get('/healthz')).toMatchObject({ ok: true })
    await first.kill()
    wind.set(37)
    await startLocalMosquitto({ port })
    await expect.poll(site.structure).toMatchObject({ requiredHeightFt: 20 })
    expect(site.logged.join()).not.toContain('hunter2')
  })
})
