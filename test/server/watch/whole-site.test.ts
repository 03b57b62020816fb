import { describe, expect, it } from 'vitest'
import { fakeClock } from '../../support/clock.ts'
import { lacks } from '../../support/needs.ts'
import { startMosquitto } from '../../support/mosquitto.ts'
import { plugInRelay, RELAYS } from '../../support/relay.ts'
import { mqttClient, siteFolder, startSite } from '../../support/server.ts'

const MIN = 60_000
const EVENT = { name: 'Show', responsible: 'Stage manager' }
const ofKind = async (site, kind) => (await site.state()).alerts.filter((alert) => alert.kind === kind)
const siren = (relay) => `recipients: [{name: Siren, channels: {siren: {relay: ${relay}, device: horn}}}]`

describe('a changed site file', () => {
  const restarted = async (before, after, gusts) => {
    const clock = fakeClock()
    const first = await startSite({ clock, yaml: before })
    for (const [sensor, mph] of Object.entries(gusts)) await first.publish(mph, sensor)
    await first.stop()
    return startSite({ clock, dir: siteFolder(after, first.dir) })
  }
  const stages = async (site) => (await site.state()).structures.map(({ stage }) => stage)

  it("gives a new structure its sensors' held peaks", async () => {
    const site = await restarted('{}', 'structures: [{id: screen}, {id: added}]', { tower: 47 })
    await site.publish(8)
    expect(await stages(site)).toEqual(['evacuate', 'evacuate'])
  })

  it('lets a structure keep the gusts of a sensor that is taken from it, and passes them to no other', async () => {
    const yaml = (own) =>
      `sensors: [{id: tower}, {id: roof}]\nstructures: [{id: a, sensors: [${own}]}, {id: b, sensors: [tower]}, {id: c, sensors: [roof]}]`
    const site = await restarted(yaml('roof'), yaml('tower'), { tower: 8, roof: 38 })
    await site.pass(29 * MIN, 8)
    expect(await stages(site)).toEqual(['lower', 'normal', 'lower'])
    await site.pass(2 * MIN, 8)
    expect(await stages(site)).toEqual(['normal', 'normal', 'lower'])
  })
})

it("sets a dead sensor's gust aside only for the structures that have another", async () => {
  const yaml = 'sensors: [{id: tower}, {id: roof}]\nstructures: [{id: both}, {id: alone, sensors: [roof]}]'
  const site = await startSite({ yaml, clock: fakeClock() })
  await site.publish(38, 'roof')
  await site.pass(MIN, 8)
  await site.post('/api/structures/both/set-aside', { sensorId: 'roof', note: 'Dead' })
  await site.publish(8, 'roof')
  expect((await site.state()).structures).toMatchObject([{ stage: 'normal' }, { requiredHeightFt: 20 }])
})

describe('a link that flaps', () => {
  it('is shown each time within 5 s, and is one alert and one sounding of the siren', async () => {
    const site = await startSite({
      clock: fakeClock(),
      yaml: `${siren('tasmota')}\nsensors: [{id: tower, interval: 1 s}]`,
    })
    const relay = await plugInRelay(site.brokerUrl)
    const ids = new Set()
    for (let dropout = 0; dropout < 3; dropout++) {
      await site.pass(MIN, 8)
      await site.pass(6000)
      expect((await site.structure()).live).toBe(false)
      const [{ id }] = await ofKind(site, 'no-data')
      await expect.poll(() => relay.switched[0]).toBe(true)
      await site.post(`/api/alerts/${id}/ack`)
      ids.add(id)
    }
    expect([ids.size, relay.switched]).toEqual([1, [true, false]])
    await site.pass(40_000)
    expect(await ofKind(site, 'no-data')).toMatchObject([{ active: true, acknowledgedBy: null }])
  })
})

it.each([true, false])(
  'reminds of an answered loss of data every 10 minutes, in an event: %s',
  async (inEvent) => {
    const site = await startSite({ clock: fakeClock() })
    if (inEvent) await site.post('/api/event/start', EVENT)
    await site.pass(20_000)
    for (let round = 0; round < 2; round++) {
      await site.post(`/api/alerts/${(await ofKind(site, 'no-data'))[0].id}/ack`)
      await site.pass(9 * MIN)
      expect((await ofKind(site, 'no-data'))[0].acknowledgedBy).not.toBeNull()
      await site.pass(MIN + 4000)
      expect((await ofKind(site, 'no-data'))[0].acknowledgedBy === null).toBe(inEvent)
    }
  },
)

it("ends the crew's sign-ins, and their link, with the event", async () => {
  const site = await startSite()
  const signIn = (key) => site.post('/api/sign-in', { key, name: 'Rigger' }, {})
  const cookies = []
  for (const key of Object.values(site.credentials.keys))
    cookies.push({ cookie: (await signIn(key)).headers.get('set-cookie').split(';')[0] })
  await site.post('/api/event/start', EVENT)
  await site.post('/api/event/end')
  const statuses = cookies.map(
    async (cookie) => (await site.post('/api/structures/screen/height', { heightFt: 20 }, cookie)).status,
  )
  expect(
    Object.fromEntries(
      (await Promise.all(statuses)).map((status, i) => [Object.keys(site.credentials.keys)[i], status]),
    ),
  ).toEqual({ crew: 401, responsible: 200 })
  expect((await signIn(site.credentials.keys.crew)).status).toBe(401)
})

describe.each([
  ['the built-in broker', false, async () => undefined],
  ['Mosquitto', lacks('mosquitto'), async () => (await startMosquitto()).url],
])('a drill of a siren through %s', (_, skip, broker) => {
  const drill = async (site) => {
    const status = async () => (await site.state()).drill.recipients[0].channels[0].status
    await expect.poll(async () => (await site.get('/healthz')).broker).toBe(true)
    await site.post('/api/drill')
    await expect.poll(status).toMatch(/accepted|failed/)
    return status()
  }

  it.skipIf(skip).each(Object.keys(RELAYS))('passes once a %s says that it switched', async (make) => {
    const site = await startSite({ yaml: siren(make), brokerUrl: await broker() })
    const relay = await plugInRelay(site.brokerUrl, make)
    expect([await drill(site), relay.switched[0]]).toEqual(['accepted', true])
  })

  it.skipIf(skip)(
    'fails with the siren unplugged, whoever subscribes and whatever it once said',
    async () => {
      const site = await startSite({ yaml: siren('tasmota'), brokerUrl: await broker() })
      const other = await mqttClient(site.brokerUrl)
      await other.subscribeAsync('#')
      await other.publishAsync('tele/horn/LWT', 'Online', { retain: true, qos: 1 })
      expect(await drill(site)).toBe('failed')
    },
  )
})
