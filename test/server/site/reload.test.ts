import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { REFERENCE_STRUCTURE_PATH } from '../../../system/structure-file.ts'
import { scratchDir } from '../../support/scratch.ts'
import { SECRETS, startServices } from '../../support/services.ts'
import { liveSite, MINUTE_MS, roof, siteFile } from './live.ts'

function withLimit(level: number, gust: string) {
  const file = roof()
  file.plan.levels[level].gust = gust
  return file
}

it('acts at once on a stricter plan, with no gap in the wind and no dropped socket', async () => {
  const site = await liveSite()
  await site.pass(20_000, 27)
  const socket = new WebSocket(`${site.url.replace('http', 'ws')}/ws`)
  onTestFinished(() => socket.terminate())
  const seen = []
  socket.on('message', (text) => seen.push(JSON.parse(String(text))))
  await once(socket, 'message')

  site.write({ roof: withLimit(1, 'over 25 mph') })
  const { status, body } = await site.reload()
  expect([status, body.looser]).toEqual([200, []])
  expect(body.changes.join()).toMatch(/over 30 mph.* to .*over 25 mph/i)
  expect(await site.structure()).toMatchObject({ stage: 'lower', live: true })
  await expect.poll(() => seen.some(({ structures }) => structures?.[0].stage === 'lower')).toBe(true)
  expect(seen.flatMap(({ structures = [] }) => structures).filter(({ live }) => live === false)).toEqual([])
})

const LOOSER = {
  'a higher limit': { roof: withLimit(1, 'over 40 mph') },
  'a shorter hold': { site: { ...siteFile(), hold: '5 min' } },
  'a level taken out': { roof: { ...roof(), plan: { levels: roof().plan.levels.slice(0, 1) } } },
}

it.each(Object.keys(LOOSER).flatMap((change) => ['reload', 'restart'].map((how) => [change, how])))(
  'lets an order run its 30 minutes after %s, by %s',
  async (change, how) => {
    const slow = { sensors: [{ id: 'tower', height: '30 ft', interval: '1 min' }] }
    const files = { ...LOOSER[change], site: { ...siteFile(), ...LOOSER[change].site, ...slow } }
    let site = await liveSite({ site: { ...siteFile(), ...slow } })
    const calmFor = async (minutes) => {
      for (let minute = 0; minute < minutes; minute++) {
        site.clock.advance(MINUTE_MS)
        await site.publish(10 + (minute % 3))
        site.tick()
      }
      return (await site.structure()).stage
    }
    await site.publish(33)
    expect(await calmFor(10)).toBe('lower')
    if (how === 'reload') {
      site.write(files)
      expect((await site.reload()).status).toBe(200)
    } else {
      await site.stop()
      site = await liveSite(files, { dir: site.dir, clock: site.clock })
    }
    expect(await site.structure()).toMatchObject({ stage: 'lower', easeInS: 20 * 60 })
    expect(await calmFor(19)).toBe('lower')
    expect(await calmFor(3)).toBe('normal')
    expect((await site.ask('/api/settings')).notes).toEqual([])
  },
)

it('acts on a lower limit for the mean, though the level of the standing order was taken out', async () => {
  const stop = (mean) => ({ name: 'Stop the show', stage: 'evacuate', gust: 'over 45 mph', mean })
  const plan = (...levels) => ({ roof: { ...roof(), plan: { levels } } })
  const site = await liveSite(plan(roof().plan.levels[0], stop('over 35 mph')))
  await site.pass(90_000, 26)
  expect((await site.structure()).stage).toBe('standby')
  site.write(plan(stop('over 22 mph')))
  await site.reload()
  expect((await site.structure()).stage).toBe('evacuate')
})

it('acts on a first limit for the mean, while the old plan waits for its order to end', async () => {
  const site = await liveSite()
  await site.pass(8000, 26)
  const levels = [{ name: 'Stop the show', stage: 'evacuate', gust: 'over 45 mph', mean: 'over 22 mph' }]
  site.write({ roof: { ...roof(), plan: { levels } } })
  expect((await site.reload()).body.notes).toEqual([expect.stringMatching(/^An order stands at Roof/)])
  await site.pass(90_000, 26)
  expect((await site.structure()).stage).toBe('evacuate')
  expect((await site.ask('/api/settings')).notes).toEqual([])
})

it('gives no early all-clear under a higher evacuation limit', async () => {
  const site = await liveSite()
  await site.pass(20_000, 48)
  site.write({ roof: withLimit(2, 'over 60 mph') })
  await site.reload()
  await site.pass(MINUTE_MS, 10)
  expect(await site.structure()).toMatchObject({ stage: 'evacuate', allClear: 'too-windy' })
})

it('answers a bad file with 400 and its line, and goes on with the old settings', async () => {
  const site = await liveSite()
  site.write({ roof: withLimit(1, 'over 25') })
  const { status, body } = await site.reload()
  expect(status).toBe(400)
  expect(body.error).toMatch(/roof\.yaml:\d+: plan > levels > row 2 > gust/)
  expect((await site.ask('/api/settings')).problem).toBe(body.error)

  const recipients = [{ name: 'Rigger', channels: { ntfy: { file: 'missing' } } }]
  site.write({ roof: withLimit(1, 'over 25 mph'), site: { ...siteFile(), recipients } })
  expect((await site.reload()).status).toBe(400)
  await site.pass(8000, 27)
  expect((await site.structure()).stage).toBe('standby')
  expect((await site.post('/api/site/reload', {}, {})).status).toBe(401)
})

it('needs a reason for a looser change during an event, and reports who, what and why', async () => {
  const site = await liveSite()
  site.write({ roof: withLimit(1, 'over 31 mph') })
  expect((await site.reload()).status).toBe(200)
  await site.startEvent()
  site.write({ roof: withLimit(1, 'over 33 mph') })
  expect(await site.reload()).toMatchObject({ status: 409, body: { option: 'reason' } })
  expect((await site.reload({ reason: 'The engineer added <ballast>' })).status).toBe(200)
  const report = await site.text('/report')
  expect(report).toMatch(/31 mph.* to .*33 mph/)
  expect(report).toContain('By API token. Why: The engineer added &lt;ballast&gt;')
})

it('asks why for every other change that could warn of less, and not for a stricter one', async () => {
  const sensor = { id: 'tower', height: '10 ft', source: '/dev/null', unit: 'm/s' }
  const recipient = { name: 'Office', channels: { webhook: { url: 'http://127.0.0.1:9/' } } }
  const file = {
    ...siteFile(),
    sensors: [sensor],
    recipients: [recipient],
    weather: { lightning: { hold: '10 km' } },
  }
  const site = await liveSite({ site: file })
  await site.startEvent()
  const refusal = async (change) => {
    site.write({ site: { ...file, ...change } })
    return (await site.reload()).body.error
  }
  expect(await refusal({ sensors: [{ ...sensor, unit: 'km/h' }] })).toContain(
    'sensor tower is read differently',
  )
  expect(await refusal({ sensors: [{ ...sensor, height: '30 ft' }] })).toContain(
    'Roof is watched less strictly',
  )
  expect(await refusal({ height_correction: false })).toContain('Roof is watched less strictly')
  expect(await refusal({ weather: { lightning: { hold: '5 km' } } })).toContain(
    'the weather is followed differently',
  )
  expect(await refusal({ recipients: [{ ...recipient, from_stage: 'evacuate' }] })).toContain(
    'Office is told less',
  )
  const moved = { ...recipient, channels: { webhook: { url: 'http://127.0.0.1:9/other' } } }
  expect(await refusal({ recipients: [moved] })).toContain('Office is told at another address')
  expect(await refusal({ hold: '45 min', sensors: [{ ...sensor, height: '6 ft' }] })).toBeUndefined()
})

it('keeps the order of a structure that is removed, until it ends', async () => {
  const rows = ['roof', 'tent'].map((id) => ({ id, name: id, file: 'roof.yaml' }))
  const site = await liveSite({ site: { ...siteFile(), hold: '1 min', structures: rows } })
  await site.pass(8000, 33)
  const { body } = await site.save({ part: 'structures', before: rows[1], values: null })
  expect(body.notes).toEqual([expect.stringMatching(/^An order stands at tent/)])
  await site.pass(40_000, 10)
  expect(await site.structure(1)).toMatchObject({ id: 'tent', stage: 'lower' })
  await site.pass(MINUTE_MS, 10)
  expect((await site.state()).structures).toMatchObject([{ id: 'roof', stage: 'normal' }])
})

it('reports who removed a structure and why, while its order still stands', async () => {
  const rows = ['roof', 'tent'].map((id) => ({ id, name: id, file: 'roof.yaml' }))
  const site = await liveSite({ site: { ...siteFile(), structures: rows } })
  await site.startEvent()
  await site.pass(8000, 33)
  await site.save({ part: 'structures', before: rows[1], values: null }, { reason: 'It was struck' })
  const report = await site.text('/report')
  expect(report).toContain('tent keeps its old plan until its order ends')
  expect(report).toContain('By API token. Why: It was struck')
  expect(report).not.toContain('no reason given')
})

it('reports no gap in the watch for the time before a structure was added or after it went', async () => {
  const rows = ['roof', 'tent'].map((id) => ({ id, name: id, file: 'roof.yaml' }))
  const site = await liveSite()
  await site.pass(8000, 10)
  await site.startEvent()
  for (const structures of [rows, rows.slice(1)]) {
    await site.pass(20_000, 10)
    site.write({ site: { ...siteFile(), structures } })
    await site.reload({ reason: 'The build goes on' })
  }
  await site.pass(20_000, 10)
  expect(await site.text('/report')).toContain('<h3>Gaps in the watch</h3><p class="muted">None.')
})

it('hands an order to a new id of the same name, and never to another structure', async () => {
  const row = (id, name, sensor) => ({ id, name, file: 'roof.yaml', sensors: [sensor] })
  const file = (...structures) => ({ sensors: [{ id: 'tower' }, { id: 'mast' }], structures })
  const site = await liveSite({ site: file(row('a', 'Stage', 'tower'), row('b', 'Tent', 'mast')) })
  const stages = async () =>
    Object.fromEntries((await site.state()).structures.map(({ id, stage }) => [id, stage]))
  await site.publish(48)
  await site.publish(33, 'mast')
  site.write({ site: file(row('c', 'Stage', 'tower'), row('d', 'Tent', 'mast')) })
  await site.reload()
  expect(await stages()).toEqual({ c: 'evacuate', d: 'lower' })
  site.write({ site: file(row('e', 'Bar', 'mast'), row('f', 'Gate', 'tower')) })
  await site.reload()
  expect(await stages()).toMatchObject({ c: 'evacuate', d: 'lower', e: 'lower' })
})

it('says which weight or size changed, and asks why where the factor of safety gains', async () => {
  const text = readFileSync(REFERENCE_STRUCTURE_PATH, 'utf8')
  const site = await liveSite({ roof: text })
  await site.startEvent()
  site.write({ roof: text.replace('width: 20 ft', 'width: 20.5 ft') })
  expect((await site.reload()).body).toMatchObject({
    changes: ['structure roof, screen width: 20 ft to 20.5 ft'],
    looser: [],
  })
  site.write({ roof: text.replace('ballast: 0 lb', 'ballast: 2000 lb') })
  expect((await site.reload()).body.error).toContain('is taken to stand more wind')
  await site.reload({ reason: 'Water tanks' })
  expect(await site.text('/report')).toContain('structure roof, ballast: 0 lb to 2,000 lb')

  const metric = { ...siteFile(), units: { speed: 'm/s', length: 'm' } }
  const weighing = (kg) => text.replace(/weight: 1,?800 lb/, `weight: ${kg} kg`)
  site.write({ site: metric, roof: weighing(800) })
  await site.reload({ reason: 'Weighed' })
  site.write({ roof: weighing(750.5) })
  expect((await site.reload()).body.changes).toEqual(['structure roof, screen weight: 800 kg to 750.5 kg'])
})

it('says once, on the tablets and in the report, that a restart in an event brought in looser files', async () => {
  const recipients = [{ name: 'Office', channels: { webhook: { url: 'http://127.0.0.1:9/' } } }]
  let site = await liveSite({ site: { ...siteFile(), recipients } })
  const restartWith = async (files) => {
    await site.stop()
    site = await liveSite(files, { dir: site.dir, clock: site.clock })
    await site.pass(2000, 10)
    return (await site.state()).alerts.filter(({ kind }) => kind === 'loosened')
  }
  const withOffice = (gust) => ({ site: { ...siteFile(), recipients }, roof: withLimit(1, gust) })
  expect(await restartWith(withOffice('over 32 mph'))).toEqual([])
  await site.startEvent()
  expect(await restartWith(withOffice('over 28 mph'))).toEqual([])

  const looser = { roof: withLimit(1, 'over 40 mph') }
  const alerts = await restartWith(looser)
  expect(alerts).toMatchObject([{ active: true }])
  expect(alerts[0].text).toMatch(/NO REASON GIVEN.*Roof is watched less strictly; Office is told less/)
  expect(await restartWith(looser)).toMatchObject([{ id: alerts[0].id, active: true }])
  await site.post(`/api/alerts/${alerts[0].id}/ack`)
  expect(await restartWith(looser)).toEqual([])
  const report = await site.text('/report')
  expect(report.match(/Looser settings came in with no reason given/g)).toHaveLength(1)
  expect(report).toContain('Looser: Office is told less.')
})

it('notices a file that was changed by hand, and tells the tablets if it is left unapplied', async () => {
  const site = await liveSite()
  site.write({ site: `# Only a comment\n${site.read('site.yaml')}` })
  expect((await site.ask('/api/settings')).edited).toBeNull()
  site.write({ site: { ...siteFile(), hold: '45 min' } })
  expect((await site.ask('/api/settings')).edited.changes).toEqual(['hold: 30 min to 45 min'])
  const standing = async () =>
    (await site.state()).alerts.filter(({ active }) => active).map(({ kind }) => kind)
  await site.pass(2 * MINUTE_MS, 10)
  expect(await standing()).toEqual(['settings'])
  expect((await site.get('/api/site')).holdMs).toBe(30 * MINUTE_MS)
  await site.reload()
  expect(await standing()).toEqual([])
})

it('tells a person who is added in a storm, hears their answer, and repeats nothing to the others', async () => {
  const [services, dir] = [await startServices(), scratchDir()]
  const person = (name) => (
    writeFileSync(join(dir, name), name),
    { name, channels: { ntfy: { file: name } } }
  )
  const file = (...names) => ({
    ...siteFile(),
    recipients: names.map(person),
    services: { ntfy: { url: `${services.url}/ntfy`, token: { file: 'token' } } },
  })
  writeFileSync(join(dir, 'token'), SECRETS.NTFY_TOKEN)
  const topics = () => services.accepted.map(({ body }) => JSON.parse(body).topic)
  const site = await liveSite({ site: file('manager') }, { dir })
  await site.pass(8000, 48)
  await expect.poll(topics).toEqual(['manager'])
  const [{ id }] = (await site.state()).alerts

  const longer = roof()
  longer.plan.levels.unshift({ name: 'Watch', stage: 'standby', gust: 'over 15 mph' })
  site.write({ site: file('manager', 'rigger'), roof: longer })
  await site.reload()
  await site.pass(8000, 48)
  await expect.poll(topics).toEqual(['manager', 'rigger'])
  const [{ url, body }] = JSON.parse(services.accepted[1].body).actions
  await fetch(url, { method: 'POST', body })
  await expect.poll(async () => (await site.state()).alerts).toMatchObject([{ id, acknowledgedBy: 'rigger' }])
  expect(await site.get('/api/recipients')).toMatchObject([
    { name: 'manager', channels: [{ channel: 'ntfy', failing: false, acceptedAtMs: expect.any(Number) }] },
    { name: 'rigger' },
  ])
})

it('takes the wind of a sensor that is added, and says what must wait for a start', async () => {
  const site = await liveSite()
  site.write({ site: { ...siteFile(), id: 'fair', sensors: [{ id: 'tower' }, { id: 'mast' }] } })
  expect((await site.reload()).body.notes).toEqual([
    'The change to id takes effect when hwap is next started.',
  ])
  await site.publish(33, 'mast')
  expect((await site.structure()).stage).toBe('lower')
  expect(JSON.parse(site.read('data/credentials.json')).broker.mast).toHaveLength(32)
})

it('lists earlier events, and tells apart two of one name', async () => {
  const site = await liveSite()
  for (const gustMph of [24, 17]) {
    await site.startEvent()
    await site.pass(8000, gustMph)
    await site.post('/api/event/end')
    await site.pass(8000)
  }
  const [second, first] = await site.get('/api/events')
  expect(await site.text(`/api/readings.csv?eventId=${first.id}`)).toMatch(/,24,/)
  expect(await site.text(`/api/readings.csv?eventId=${second.id}`)).not.toMatch(/,24,/)
})
