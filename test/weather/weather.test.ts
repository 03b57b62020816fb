import { describe, expect, it, vi } from 'vitest'
import { Feed } from '../../device/feed.ts'
import { ecowittGateway } from '../../device/protocols/payloads/ecowitt.ts'
import { parseSite } from '../../server/site/load.ts'
import { Weather } from '../../server/weather/weather.ts'
import { Watch } from '../../server/watch/watch.ts'
import { fakeClock } from '../support/clock.ts'
import { mqttClient, startSite } from '../support/server.ts'
import { startWeather } from '../support/weather.ts'
import { european, tracked } from './entries.ts'
import { HOUR, MINUTE } from './harness.ts'

/** A watch and its weather, with no broker. `changes` lists what has become of the alerts about weather. */
async function watched(choices = {}, { services = true, ...more } = {}) {
  const clock = fakeClock()
  const standIn = await startWeather(clock)
  const load = (own) => {
    const weather = { ...(services && standIn.settings), ...own }
    return parseSite(JSON.stringify({ time_zone: 'UTC', name: 'Fair', weather, ...more }), 'site.yaml')
  }
  const { description, settings } = load(choices)
  const disk = new Map()
  const watch = new Watch(description, clock, {
    conditions: () => weather.conditions(),
    parts: () => ({ mode: 'live' }),
  })
  const shelf = { put: (key, value) => disk.set(key, value), get: (key) => disk.get(key) }
  let weather = new Weather(watch, shelf)
  await weather.use(settings.weather)
  const changes = []
  watch.on('event', ({ type, kind, change, stage, text }) => {
    if (type === 'alert' && /weather|thunder|hold/.test(kind))
      changes.push(change === 'raised' ? `${stage} ${text}` : change)
  })
  async function after(ms = 0) {
    clock.advance(ms)
    weather.tick()
    await vi.waitFor(() => expect(weather.forecaster?.pollers.some(({ flight }) => flight)).toBeFalsy(), {
      interval: 2,
      timeout: 15_000,
    })
    weather.tick()
    watch.tick()
  }
  async function strike(distanceKm, struckAtMs = clock().wallMs) {
    watch.record({ type: 'lightning', sensorId: 'tower', distanceKm, struckAtMs })
    await after()
  }
  const use = (own) => weather.use(load(own).settings.weather)
  /** With nothing but the disk to go by. */
  async function restart() {
    weather.stop()
    weather = new Weather(watch, shelf)
    await weather.use(settings.weather)
    watch.tick()
  }
  return { ...standIn, clock, watch, weather, changes, after, strike, use, restart }
}

describe('what people hear of the weather', () => {
  it('is advice for tomorrow’s warning, with its days, and the warning afresh an hour before it starts', async () => {
    const site = await watched()
    Object.assign(site.warn('High Wind Warning', { gustMph: 60 }), {
      onset: '2026-06-14T06:00Z',
      ends: '2026-06-14T13:30Z',
    })
    await site.after()
    await site.after(10 * HOUR)
    expect(site.weather.view().warnings).toMatchObject([{ topPriority: false }])
    await site.after(MINUTE)
    expect(site.changes).toEqual([
      'standby COMING: HIGH WIND WARNING: Fair, gusts to 60 mph from Sun 14 Jun 06:00 until Sun 14 Jun 13:30',
      'evacuate HIGH WIND WARNING: Fair, gusts to 60 mph from 06:00 until 13:30',
      'superseded',
    ])
  })

  it('is a storm on its way, until its warning takes over', async () => {
    const site = await watched()
    site.state.storms = [tracked()]
    await site.after()
    site.warn()
    await site.after(MINUTE)
    expect(site.changes).toEqual([
      'lower STORM ON ITS WAY: Fair, 29 mi to the west, moving east at 35 mph, gusts to 50 mph, could be here as early as 19:36. Its outflow can run well ahead of it.',
      expect.stringMatching(/^evacuate SEVERE/),
      'superseded',
    ])
  })

  it('is a storm on its way, though a warning of a windy day stands already', async () => {
    const site = await watched()
    site.warn('High Wind Warning', { minutes: 600 })
    await site.after()
    site.state.storms = [tracked()]
    await site.after(MINUTE)
    expect(site.changes.map((change) => change.split(':')[0])).toEqual([
      'evacuate HIGH WIND WARNING',
      'lower STORM ON ITS WAY',
    ])
  })

  it.each([-2 * HOUR, 24 * HOUR])(
    'is no end to a warning when one reply is dated %i ms out',
    async (errorMs) => {
      const site = await watched({ airport: false })
      site.warn()
      await site.after()
      const date = new Date(site.clock().wallMs + errorMs).toUTCString()
      for (const headers of [{ date }, {}, {}]) {
        site.state.canned.alerts = { body: { features: [] }, headers }
        await site.after(MINUTE / 2)
      }
      expect(site.changes).toEqual([expect.stringMatching(/^evacuate SEVERE/)])
    },
  )

  it('is a warning again when it turns red', async () => {
    const site = await watched({ meteoalarm: { country: 'germany', area: 'Hill', altitude: '0 m' } })
    for (const level of [3, 3, 4]) {
      site.state.canned.meteoAlarm = { body: { warnings: [european({ level })] } }
      await site.after(3 * MINUTE)
    }
    expect(site.changes.map((change) => change.split(':')[0])).toEqual([
      'evacuate ORANGE WIND WARNING',
      'superseded',
      'evacuate RED WIND WARNING',
    ])
  })

  it('is nothing new when the settings change, even with the services down and the clock wrong', async () => {
    const site = await watched()
    site.warn()
    await site.after()
    site.state.down = true
    site.clock.stepWall(24 * HOUR)
    for (const choices of [{ airport: 'KDFW' }, { latitude: 32.785 }, { neighbours: ['KFTW'] }]) {
      await site.use(choices)
      site.watch.tick()
      await site.after(MINUTE)
    }
    expect(site.changes).toEqual([expect.stringMatching(/^evacuate SEVERE/)])
  })

  it('is that warnings have stopped arriving, after ten minutes and only during an event', async () => {
    const site = await watched()
    await site.after()
    site.state.down = true
    await site.after(20 * MINUTE)
    site.state.down = false
    await site.after(MINUTE)
    site.watch.operate({ type: 'start', name: 'Show', responsible: 'Manager', by: 'Manager' })
    site.state.down = true
    await site.after(9 * MINUTE)
    expect(site.changes).toEqual([])
    await site.use({ airport: false })
    await site.after(MINUTE)
    site.state.down = false
    await site.after(MINUTE)
    expect(site.changes).toEqual([
      expect.stringMatching(/^standby WEATHER WARNINGS ARE NOT ARRIVING.*NWS warnings/),
      'ended',
    ])
  })
})

it('does not take a restart for the return of the warnings', async () => {
  const site = await watched({ airport: false })
  site.watch.operate({ type: 'start', name: 'Show', responsible: 'Manager', by: 'Manager' })
  await site.after()
  site.state.down = true
  await site.after(10 * MINUTE)
  await site.restart()
  await site.after(MINUTE)
  expect(site.changes).toEqual([expect.stringMatching(/NOT ARRIVING/)])
  site.state.down = false
  await site.after(MINUTE)
  await site.restart()
  await site.after(MINUTE)
  expect(site.changes.slice(1)).toEqual(['ended'])
})

it('shows at once that no warnings arrive at a place that NWS does not cover', async () => {
  const site = await watched()
  site.state.canned.alerts = { status: 400 }
  expect(site.weather.view().notes).toEqual([])
  await site.after()
  expect(site.weather.view().notes).toEqual(['Official warnings are not arriving.'])
  site.state.canned = {}
  await site.after(MINUTE)
  expect(site.weather.view().notes).toEqual([])
})

describe('lightning, with no internet', () => {
  const offline = (lightning) => watched({ lightning }, { services: false })

  it('advises at one distance and holds at the other, for 30 minutes from the last strike within it', async () => {
    const site = await offline({ advise: '20 mi', hold: '8 mi' })
    await site.strike(33)
    expect(site.changes).toEqual([])
    for (const km of [32, 13]) await site.strike(km)
    await site.strike(12.8)
    await site.after(20 * MINUTE)
    await site.strike(5, 1)
    await site.after(MINUTE)
    // The same strike again, and one that is further off.
    await site.strike(5, 1)
    await site.after(29 * MINUTE - 1)
    expect(site.changes).toEqual([
      'standby LIGHTNING NEARBY: Fair, a strike 20 mi away at 19:00. Be ready to take shelter.',
      'evacuate LIGHTNING: TAKE SHELTER: Fair, called at 19:00 by sensor tower: a strike within 8 mi',
      'superseded',
    ])
    await site.after(1)
    expect([site.changes.slice(3), site.watch.operations.holds, site.requests]).toEqual([['ended'], [], []])
  })

  it('does not advise of a strike as its hold runs out', async () => {
    const site = await offline({ advise: '20 mi', hold: '8 mi' })
    await site.after(500)
    await site.strike(5)
    await site.after(30 * MINUTE - 250)
    await site.after(250)
    expect(site.changes).toEqual([expect.stringMatching(/TAKE SHELTER/), 'ended'])
  })

  it('is said to be unwatched, in an event, while a detector has never spoken or has stopped', async () => {
    const weather = { lightning: { hold: '10 km', detectors: ['sky'] } }
    const yaml = JSON.stringify({ sensors: [{ id: 'tower' }, { id: 'sky' }], weather })
    const site = await startSite({ clock: fakeClock(), yaml })
    const detector = await mqttClient(site.brokerUrl)
    const send = (online) => detector.publishAsync('hwap/site/device/sky', `{"online":${online}}`, { qos: 1 })
    async function toldAfter(ms) {
      await site.pass(1000)
      await site.pass(ms)
      const { alerts } = await site.state()
      return alerts.flatMap(({ kind, active, text }) => (kind === 'weather-feed' && active ? text : []))
    }
    expect(await toldAfter(2 * MINUTE)).toEqual([])
    expect((await site.state()).forecast.notes).toContain(
      'Lightning detector “sky”: It has not been heard from.',
    )
    await site.post('/api/event/start', { name: 'Show', responsible: 'Manager' })
    expect(await toldAfter(1000)).toEqual([expect.stringMatching(/^LIGHTNING IS NOT BEING WATCHED.*sky/)])
    await send(true)
    expect(await toldAfter(1000)).toEqual([])
    await send(false)
    expect(await toldAfter(MINUTE)).toEqual([])
    expect(await toldAfter(MINUTE)).toHaveLength(1)
  })

  it('is watched by a station with no anemometer, until that falls silent', async () => {
    const sensors = [{ id: 'tower' }, { id: 'sky' }]
    const site = await watched({ lightning: { detectors: ['sky'] } }, { services: false, sensors })
    site.watch.operate({ type: 'start', name: 'Show', responsible: 'Manager', by: 'Manager' })
    const { problems, spoken } = site.watch.structures
    const feed = new Feed(0)
    const answer = { common_list: [{ id: '0x02', val: '21.5' }], lightning: [{ distance: '--.-' }] }
    feed.take(ecowittGateway(answer, {}), 0)
    async function toldOfFeedAt(nowMs) {
      spoken.add('sky')
      problems.set('sky', feed.problem(nowMs, 'Nothing is heard.'))
      for (const ms of [0, 3 * MINUTE]) await site.after(ms)
      return site.changes
    }
    expect(await toldOfFeedAt(1000)).toEqual([])
    expect(await toldOfFeedAt(2 * MINUTE)).toEqual([expect.stringMatching(/NOT BEING WATCHED/)])
  })

  it('is still said to be unwatched after a restart', async () => {
    const sensors = [{ id: 'tower' }, { id: 'sky' }]
    const site = await watched({ lightning: { detectors: ['sky'] } }, { services: false, sensors })
    site.watch.operate({ type: 'start', name: 'Show', responsible: 'Manager', by: 'Manager' })
    for (const ms of [0, 2 * MINUTE]) await site.after(ms)
    await site.restart()
    await site.after(MINUTE)
    expect(site.changes).toEqual([expect.stringMatching(/NOT BEING WATCHED/)])
  })

  it('comes from a detector of its own over MQTT, and with no distances only shows', async () => {
    for (const [weather, holds] of [
      [{ lightning: { hold: '10 km', detectors: ['sky'] } }, 1],
      [undefined, 0],
    ]) {
      const sensors = weather ? [{ id: 'tower' }, { id: 'sky' }] : [{ id: 'sky' }]
      const structures = [{ id: 'screen', sensors: [sensors[0].id] }]
      const site = await startSite({ yaml: JSON.stringify({ sensors, structures, weather }) })
      // A strike shows that its sender is online, whether or not it says so.
      const message = JSON.stringify({ strikes: [{ timeMs: Date.now(), distanceKm: 3 }] })
      await (await mqttClient(site.brokerUrl)).publishAsync('hwap/site/device/sky', message, { qos: 1 })
      const { forecast, operations } = await site.state()
      expect(forecast.lightning).toMatchObject({ strikes: 1, latest: { distanceKm: 3 } })
      expect(operations.holds).toHaveLength(holds)
      expect(await site.text('/report')).toContain('1.9 mi away')
    }
  })

  it('needs no clock in a detector, and shows one that is unreadable or has stopped', async () => {
    const weather = { lightning: { hold: '10 km', detectors: ['sky'] } }
    const yaml = JSON.stringify({ sensors: [{ id: 'tower' }, { id: 'sky' }], weather })
    const site = await startSite({ clock: fakeClock(), yaml })
    const detector = await mqttClient(site.brokerUrl)
    async function send(message) {
      await detector.publishAsync('hwap/site/device/sky', JSON.stringify(message), { qos: 1 })
      await site.pass(1000)
      const { forecast, operations } = await site.state()
      return [operations.holds.length, forecast.notes.find((note) => note.includes('“sky”'))]
    }
    const unread = expect.stringMatching(/no readable distanceKm/)
    expect(await send({ online: true, strikes: 3 })).toEqual([0, unread])
    expect(await send({ online: true, strikes: [{ miles: 2 }, { distanceKm: 3 }] })).toEqual([1, unread])
    expect(await send({ online: true })).toEqual([1, undefined])
    expect(await send({ online: false })).toEqual([1, expect.stringMatching(/has stopped/)])
  })
})

describe('a lookout', () => {
  const site = (weather, sensors = [{ id: 'tower' }, { id: 'gate', name: 'West gate' }]) =>
    JSON.stringify({ sensors, weather })

  it('raises the outlook for 30 minutes, orders nothing, and is named when it falls silent', async () => {
    const sensors = [{ id: 'tower' }, { id: 'gate', name: 'West gate' }]
    const lookouts = [{ sensor: 'gate', distance: '3 km', bearing: '270 deg' }]
    const { watch, weather, clock, after } = await watched({ lookouts }, { services: false, sensors })
    async function blow(ms, gusts) {
      clock.advance(ms)
      for (const [sensorId, gustMph] of Object.entries(gusts))
        watch.structures.read({ type: 'reading', sensorId, gustMph }, clock())
      await after()
      return watch.structures.view('screen')
    }
    expect(await blow(1000, { tower: 8, gate: 48 })).toMatchObject({
      stage: 'normal',
      peakGustMph: 8,
      expectedGustMph: 48,
      expectedReason: 'a gust at West gate',
    })
    expect((await blow(29 * MINUTE, { tower: 9 })).expectedGustMph).toBe(48)
    expect(weather.view().notes).toContain('The lookout “West gate” is silent.')
    expect((await blow(MINUTE, { tower: 8 })).expectedGustMph).toBeLessThan(20)
  })

  it('is heard over MQTT', async () => {
    const live = await startSite({ clock: fakeClock(), yaml: site({ lookouts: [{ sensor: 'gate' }] }) })
    await (await mqttClient(live.brokerUrl)).publishAsync('hwap/site/wind/gate', '{"gustMph":41}', { qos: 1 })
    await live.pass(2000, 8)
    expect(await live.structure()).toMatchObject({ stage: 'normal', expectedGustMph: 41 })
    expect(await live.text('/plan')).not.toContain('No structure uses')
  })

  it('must be a sensor, and not the only one', () => {
    const weather = { lookouts: [{ sensor: 'gate' }] }
    expect(() => parseSite(site(weather, [{ id: 'tower' }]), 'site.yaml')).toThrow(
      'no sensor has the id "gate"',
    )
    expect(() => parseSite(site(weather, [{ id: 'gate' }]), 'site.yaml')).toThrow('with no sensor')
  })
})

describe('the lists to choose from', () => {
  it('give stations by distance and areas by name, to the responsible person alone', async () => {
    const weather = await startWeather()
    const site = await startSite({ yaml: JSON.stringify({ weather: weather.settings }) })
    const { latitude, longitude, contact } = weather.settings
    const report = (icaoId, lon, wspd = 5) => ({
      icaoId,
      name: 'Field',
      lat: latitude,
      lon,
      wspd,
      obsTime: Date.now() / 1000,
    })
    weather.state.canned = {
      metar: {
        body: [
          report('KFAR', -98),
          report('KTWO', -97.3),
          report('KONE', -96.7),
          report('KONE', -96.7),
          report('KOUT', -96.8, null),
        ],
      },
      meteoAlarm: { body: { warnings: [european(), european({ level: 1 })] } },
    }
    expect(
      (await site.post('/api/weather/stations', { latitude, longitude, contact })).body.stations,
    ).toEqual([
      { id: 'KONE', name: 'Field', distanceKm: 9.3, bearingDeg: 90 },
      { id: 'KTWO', name: 'Field', distanceKm: 46.7, bearingDeg: 270 },
    ])
    const areas = (headers = undefined) =>
      site.post('/api/weather/areas', { country: 'germany', contact }, headers)
    expect((await areas()).body).toEqual({ areas: [{ code: 'DE001', name: 'Hill' }] })
    expect((await areas({})).status).toBe(401)
    weather.state.down = true
    expect(await areas()).toMatchObject({
      status: 502,
      body: { error: expect.stringMatching(/out of order/) },
    })
  })
})
