import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { get } from 'node:https'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { fakeClock } from '../../support/clock.ts'
import { startLocalMosquitto, startMosquitto } from '../../support/mosquitto.ts'
import { lacks } from '../../support/needs.ts'
import { start } from '../../support/process.ts'
import { freePort, scratchDir } from '../../support/scratch.ts'
import { mqttClient, serveHwap, siteFolder, startSite } from '../../support/server.ts'

async function overhear(url, options = {}) {
  const heard = new Map()
  const client = await mqttClient(url, options)
  client.on('message', (topic, payload, { retain }) => heard.set(topic, { text: String(payload), retain }))
  await client.subscribeAsync('#')
  return { heard, json: (topic) => JSON.parse(heard.get(topic)?.text ?? 'null') }
}

async function certificate() {
  const dir = scratchDir()
  const [cert, key] = [join(dir, 'cert.pem'), join(dir, 'key.pem')]
  const args =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=stage -addext subjectAltName=IP:127.0.0.1'
  await start('openssl', [...args.split(' '), '-out', cert, '-keyout', key]).exited
  return { dir, cert, key, ca: readFileSync(cert) }
}

it('announces each structure to Home Assistant, with a state that is not retained', async () => {
  const site = await startSite({ yaml: 'home_assistant: true' })
  const { heard, json } = await overhear(site.brokerUrl)
  await site.publish(32)
  await expect
    .poll(() => json('hwap/site/structure/screen'))
    .toMatchObject({ order: 'LOWER SCREEN TO 25 FT' })
  expect(json('homeassistant/sensor/hwap_site_screen/gustMph/config')).toMatchObject({
    device_class: 'wind_speed',
    state_topic: 'hwap/site/structure/screen',
    availability_topic: 'hwap/site/status',
    expire_after: 15,
  })
  expect(heard.get('hwap/site/status').text).toBe('online')
  const later = await overhear(site.brokerUrl)
  await expect.poll(() => later.heard.has('hwap/site/state')).toBe(true)
  expect(later.heard.get('hwap/site/structure/screen')?.retain).not.toBe(true)
})

async function beating(more = '') {
  let beats = 0
  const port = await freePort()
  const outside = createServer((_, response) => response.end(String(beats++))).listen(port, '127.0.0.1')
  onTestFinished(() => void outside.close().closeAllConnections())
  const site = await startSite({
    clock: fakeClock(),
    yaml: `heartbeat_url: http://127.0.0.1:${port}/ping\n${more}`,
  })
  return { site, beats: () => beats }
}

it('fetches the heartbeat address each minute, but not without wind data', async () => {
  const { site, beats } = await beating()
  await site.pass(128_000, 10)
  await expect.poll(beats).toBe(3)
  await site.pass(600_000)
  await site.pass(4000, 10)
  await expect.poll(beats).toBe(4)
  await site.pass(8000, 10)
  expect(beats()).toBe(4)
})

it('does not fetch it while every channel is failing', async () => {
  const url = `http://127.0.0.1:${await freePort()}/`
  const { site, beats } = await beating(`recipients: [{name: Hook, channels: {webhook: {url: '${url}'}}}]`)
  const failing = async () =>
    (await site.pass(4000, 32), await site.state()).alerts.some(({ kind }) => kind === 'channel')
  await expect.poll(failing).toBe(true)
  const before = beats()
  await site.pass(600_000, 32)
  expect(beats()).toBe(before)
})

describe.skipIf(lacks('mosquitto'))("a company's broker", () => {
  it('has the state, and hears by the last will that the server has died', async () => {
    const { url } = await startMosquitto()
    const site = await serveHwap({ yaml: `id: fair\nuplink: {url: "${url}"}` })
    const { heard, json } = await overhear(url)
    await expect
      .poll(() => json('hwap/fair/state'))
      .toMatchObject({ structures: [{ live: false, stage: null }] })
    expect(heard.get('hwap/fair/status').text).toBe('online')
    await site.kill('SIGKILL')
    await expect.poll(() => heard.get('hwap/fair/status').text).toBe('offline')
  })
})

describe.skipIf(lacks('openssl', 'local-mosquitto'))('TLS', () => {
  it("serves HTTPS and MQTT with the site's own certificate", async () => {
    const { dir, ca } = await certificate()
    const port = await freePort()
    const site = await startSite({
      dir: siteFolder(`tls: {cert: cert.pem, key: key.pem, mqtt_port: ${port}}`, dir),
    })
    const device = await mqttClient(`mqtts://127.0.0.1:${port}`, { ca })
    await device.publishAsync('hwap/site/wind/tower', '{"gustMph":47}', { qos: 1 })
    const response = await new Promise((resolve) =>
      get(`https://127.0.0.1:${site.port}/api/state`, { ca }, resolve),
    )
    expect((await response.toArray()).join('')).toContain('"stage":"evacuate"')
  })

  it('uses a broker only when its certificate is trusted', async () => {
    const { cert, key } = await certificate()
    const { port } = await startLocalMosquitto({
      config: `allow_anonymous true\ncertfile ${cert}\nkeyfile ${key}`,
    })
    const url = `mqtts://127.0.0.1:${port}`
    const doubting = await startSite({ yaml: `broker: {url: "${url}"}` })
    await expect.poll(() => doubting.logged.join()).toMatch(/self.signed/)
    const trusting = await startSite({ yaml: `broker: {url: "${url}", ca: "${cert}"}` })
    await expect.poll(() => trusting.get('/healthz')).toMatchObject({ broker: true })
  })
})
