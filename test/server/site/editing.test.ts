import { mkdirSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { withData } from '../../../system/yaml-edit.ts'
import { liveSite, roof, siteFile } from './live.ts'

const SITE = `# Our fair
name: Fair # as on the poster
lowering_time: 4 min

sensors:
  # On the mast
  - { id: tower, height: 30 ft }
  # On the truck
  - { id: truck, gust_factor: 1.2 }
structures:
  - id: roof
    file: roof.yaml
`
const rename = (from, to) => ({ part: 'site', before: { name: from }, values: { name: to } })
const person = (name, channels = { ntfy: { secret: true } }) => ({
  part: 'recipients',
  before: null,
  values: { name, channels },
})

it('writes only what changed, keeping comments and the keys that it was not given', async () => {
  const site = await liveSite({ site: SITE })
  await site.save(rename('Fair', 'Stage #2: east'))
  await site.save({ part: 'sensors', before: { id: 'tower', height: '30 ft' }, values: null })
  expect(site.read('site.yaml')).toMatch(
    /^# Our fair\nname: "Stage #2: east" # as on the poster\nlowering_time: 4 min\n/,
  )
  expect(site.read('site.yaml')).toContain(
    '  # On the truck\n  - { id: truck, gust_factor: 1.2 }\nstructures',
  )
  expect((await site.get('/api/site')).name).toBe('Stage #2: east')
})

it('ends the set-up where the only sensor that no structure uses is a lookout', async () => {
  const site = await liveSite({
    site: `setting_up: true
name: Fair
sensors: [{ id: tower }, { id: gate }]
structures: [{ id: roof, file: roof.yaml, sensors: [tower] }]
weather: { lookouts: [{ sensor: gate, distance: 3 km, bearing: 270 deg }] }
`,
  })
  await site.save(rename('Fair', 'Fête'))
  const written = parse(site.read('site.yaml'))
  expect([written.name, written.setting_up]).toEqual(['Fête', undefined])
})

it('never lets a change reach another place through an alias', () => {
  const text = 'a: &limit over 10 mph\nb: *limit\nc: &rows [x]\nd: *rows\n'
  for (const data of [
    { a: 'over 12 mph', b: 'over 10 mph', c: ['x', 'y'], d: ['x'] },
    { b: 'over 10 mph', d: ['x'] },
  ])
    expect(parse(withData(text, data))).toEqual(data)
})

it('lets two people save different things at once, and refuses the second to save the same thing', async () => {
  const site = await liveSite({ site: SITE })
  const answers = await Promise.all(
    [rename('Fair', 'One'), rename('Fair', 'Two'), person('Rigger')].map((edit) => site.save(edit)),
  )
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 409])
  expect(parse(site.read('site.yaml'))).toMatchObject({
    name: answers[0].status === 200 ? 'One' : 'Two',
    recipients: [{ name: 'Rigger' }],
  })
})

it('overwrites no change made by hand, unless told to go back to earlier settings', async () => {
  const site = await liveSite({ site: SITE })
  await site.save(rename('Fair', 'Gala'))
  site.write({ roof: 'kind: [' })
  expect((await site.save(rename('Gala', 'Ball'))).status).toBe(409)
  const { revision, earlier } = await site.ask('/api/settings')
  expect(earlier).toMatchObject([{ by: 'API token', changes: ['site name: Fair to Gala'] }, { by: null }])
  expect((await site.save({ part: 'earlier', revision, id: earlier[1].id })).status).toBe(200)
  expect([site.read('site.yaml'), parse(site.read('roof.yaml'))]).toEqual([SITE, roof()])
})

it("refuses bad input in the file's words, and changes nothing then or when it cannot write", async () => {
  const site = await liveSite({ site: SITE })
  const { status, body } = await site.save({
    part: 'sensors',
    before: null,
    values: { name: 'Mast', height: '10' },
  })
  expect(status).toBe(400)
  expect(body.error).toMatch(/site\.yaml:\d+: sensors > row 3 > height: .*unit/)
  mkdirSync(join(site.dir, 'site.yaml.saving'))
  expect((await site.save(person('Rigger'))).body.error).toMatch(/^Nothing was saved/)
  expect([
    site.read('site.yaml'),
    readdirSync(join(site.dir, 'data/secrets')),
    await site.get('/api/recipients'),
  ]).toEqual([SITE, [], []])
})

it('puts no plan in force until somebody confirms it, and chooses the name of its file itself', async () => {
  const site = await liveSite()
  const data = { ...roof(), name: '../../Roof' }
  const edit = { part: 'structures', before: null, values: { id: '../x' }, file: { before: null, data } }
  expect((await site.post('/api/settings/preview', { edit })).body.planHtml).toContain('Scrims down')
  expect((await site.save(edit)).status).toBe(400)
  expect((await site.state()).structures).toHaveLength(1)
  await site.save(edit, { confirmedBy: 'Head rigger' })
  expect(parse(site.read('site.yaml')).structures[1]).toEqual({ id: 'roof-2', file: 'roof-2.yaml' })
  expect(await site.text('/report')).toContain('Plan checked by Head rigger')
  for (const ntfy of [{ file: 'data/credentials.json' }, { env: 'HOME' }])
    expect((await site.save(person('Rigger', { ntfy }))).body.error).toMatch(/only in the site file/)
})

it('offers templates that all load, and warns that their figures are an example', async () => {
  const site = await liveSite()
  const { templates } = await site.ask('/api/settings/choices')
  expect(templates.map(({ data }) => data.kind)).toEqual(
    expect.arrayContaining(['table', 'ballasted', 'goal-post']),
  )
  for (const { data } of templates) {
    const edit = { part: 'structures', before: null, values: {}, file: { before: null, data } }
    expect((await site.post('/api/settings/preview', { edit })).body.warnings.join()).toContain(
      "An example's plan",
    )
  }
})

it('leaves the other structure as it was when two shared a file', async () => {
  const rows = ['left', 'right'].map((id) => ({ id, name: id, file: 'roof.yaml' }))
  const site = await liveSite({ site: { ...siteFile(), structures: rows } })
  const file = { before: roof(), data: { ...roof(), top: '20 ft' } }
  await site.save({ part: 'structures', before: rows[1], values: rows[1], file }, { confirmedBy: 'Rigger' })
  expect((await site.get('/api/site')).structures.map(({ structure }) => structure.topFt)).toEqual([30, 20])
})

it('downloads a site with no secret in it, which loads at another venue', async () => {
  const sensors = [{ id: 'tower', source: 'http://user:hush1@127.0.0.1:9/' }]
  const first = await liveSite({ site: { ...siteFile(), name: 'Tour', sensors } })
  await first.save(person('Rigger'))
  await first.save(person('Office', { webhook: { url: 'http://127.0.0.1:9/hush2' } }))
  const { file } = parse(first.read('site.yaml')).recipients[0].channels.ntfy
  expect(statSync(join(first.dir, file)).mode & 0o777).toBe(0o600)
  const bundle = await first.ask('/api/settings/download')
  expect(JSON.stringify(bundle)).not.toMatch(new RegExp(`hush|secrets/|${first.read(file).trim()}`))

  const next = await liveSite({ site: 'setting_up: true\n', roof: '# Something else' })
  expect(await next.state()).toMatchObject({ mode: 'setup', structures: [] })
  expect((await next.get('/healthz')).ok).toBe(false)
  bundle.site.structures[0].file = '../elsewhere.yaml'
  const { revision } = await next.ask('/api/settings')
  const { body } = await next.save({ part: 'bundle', revision, bundle }, { confirmedBy: 'Rigger' })
  expect(body.notes).toContain('Rigger must scan a new QR code, under People.')
  expect(body.notes).toContainEqual(expect.stringMatching(/other venue's.*ports and heights/))
  expect(await next.state()).toMatchObject({ mode: 'live', structures: [{ name: 'Roof' }] })
  expect([next.read('roof.yaml'), next.read('roof-2.yaml')]).toEqual([
    '# Something else',
    first.read('roof.yaml'),
  ])
  const [{ topic }] = await next.ask('/api/recipients/subscriptions')
  expect(topic).toMatch(/^hwap-\w{20}$/)
  expect(topic).not.toBe(first.read(file).trim())
})

it('shows the settings, and the secrets of phones, to the responsible person alone', async () => {
  const site = await liveSite()
  const { headers } = await site.post('/api/sign-in', { key: site.credentials.keys.crew, name: 'Rigger' }, {})
  const crew = { cookie: headers.get('set-cookie').split(';')[0] }
  const statuses = []
  for (const path of ['settings', 'settings/download', 'settings/choices', 'recipients/subscriptions'])
    statuses.push((await fetch(`${site.url}/api/${path}`, { headers: crew })).status)
  statuses.push((await site.post('/api/settings', { edit: rename(null, 'Mine') }, crew)).status)
  statuses.push((await site.post('/api/site/reload', {}, crew)).status)
  expect(statuses).toEqual(Array(6).fill(403))
})

it('takes no save of its own for a change made by hand, while it is being written', async () => {
  const site = await liveSite()
  const file = { before: roof(), data: { ...roof(), top: '20 ft' } }
  const [row] = siteFile().structures
  let isSaved = false
  const saving = site.save({ part: 'structures', before: row, values: row, file }, { confirmedBy: 'Rigger' })
  void saving.finally(() => (isSaved = true))
  while (!isSaved) {
    site.clock.advance(5000)
    site.tick()
    await new Promise(setImmediate)
  }
  expect([(await saving).status, site.logged]).toEqual([200, []])
})

it('says what the height of each sensor does to its wind', async () => {
  const site = await liveSite({
    site: { ...siteFile(), sensors: [{ id: 'tower', height: '6 ft' }, { id: 'mast' }] },
  })
  const { sensorNotes } = await site.ask('/api/settings')
  expect(sensorNotes.tower[0]).toMatch(/For Roof: Stands at 6 ft.*multiplied by 1\.\d/)
  expect(sensorNotes.mast[0]).toMatch(/^No height is given/)
})

it('opens to the network and closes again, with no restart', async () => {
  const site = await liveSite({}, { hostFromSite: true })
  // Another loopback address, which a server on 127.0.0.1 alone does not answer.
  const answers = () =>
    fetch(`http://127.0.0.2:${site.port}/healthz`).then(
      ({ status }) => status === 200,
      () => false,
    )
  expect(await answers()).toBe(false)
  const { body } = await site.save({ part: 'site', before: {}, values: { open_to_network: true } })
  expect(body.notes).toEqual([expect.stringMatching(/hwap device on another computer.*next started/)])
  expect(await answers()).toBe(true)
  await site.save({ part: 'site', before: { open_to_network: true }, values: { open_to_network: null } })
  await expect.poll(answers).toBe(false)
})
