// A site on its own plans and in its own units, through the real server.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { openLog, parseLogOptions } from '../../../logs/index.ts'
import { fakeClock } from '../../support/clock.ts'
import { scratchFile } from '../../support/scratch.ts'
import { AS_IF_NETWORK, mqttClient, siteFolder, startSite } from '../../support/server.ts'
import { wordsOf } from '../../record/reports/support.ts'

const MPS = 3600 / 1609.344
const MIN = 60_000
const ROOF = `time_zone: Europe/Berlin
units: { speed: m/s, length: m }
hold: 30 min
structures: [{ id: stage, file: stage-roof.yaml }]
`
const start = (site) => site.post('/api/event/start', { name: 'Summer night', responsible: 'Event control' })
const actionPath = async (site, word) =>
  `/api/structures/stage/actions/${(await site.structure()).actions.find(({ what }) => what.includes(word)).id}`

describe("a plan's actions", () => {
  it('are confirmed and taken back by signed-in people only', async () => {
    const site = await startSite({ yaml: ROOF, clock: fakeClock() })
    await site.publish(14 * MPS)
    const path = await actionPath(site, 'scrims')
    expect((await site.post(`${path}/done`, undefined, {})).status).toBe(401)
    expect((await site.post('/api/structures/stage/actions/nothing/done')).status).toBe(404)
    expect((await site.post(`${path}/done`)).status).toBe(200)
    expect((await site.structure()).actions[1].doneBy).toEqual(expect.any(String))
    await site.post(`${path}/undo`)
    expect((await site.structure()).actions[1].doneBy).toBeNull()
  })

  it('stay text on the poster, in the report and in the journal', async () => {
    const dir = siteFolder(ROOF)
    const file = join(dir, 'stage-roof.yaml')
    const hostile = readFileSync(file, 'utf8')
      .replaceAll('Strip the stage', '<i>Strip</i>')
      .replace('Release the side and rear scrims', '=<i>scrims</i>')
    writeFileSync(file, hostile)
    const site = await startSite({ dir, clock: fakeClock() })
    await site.pass(8000, 14 * MPS)
    for (const page of ['/plan', '/report']) {
      expect(await site.text(page)).toMatch(/&lt;i&gt;Strip.*&lt;i&gt;scrims/s)
      expect(await site.text(page)).not.toMatch(/<i>(Strip|scrims)/)
    }
    expect(await site.text('/api/events.csv')).toContain(",'=<i>scrims</i>,")
  })
})

describe('the height topic', () => {
  it('confirms a height until it goes stale, and takes no retained or malformed message', async () => {
    const site = await startSite({ clock: fakeClock() })
    const client = await mqttClient(site.brokerUrl)
    const send = (payload, retain = false) =>
      client.publishAsync('hwap/site/height/screen', payload, { qos: 1, retain })
    await site.publish(33)
    await send('{"heightFt":25}', true)
    await send('{"height":25}')
    expect((await site.structure()).lowering).toBe('due')
    await send('{"heightFt":25}')
    expect(await site.structure()).toMatchObject({ lowering: 'done', confirmedHeightFt: 25 })
    await site.pass(12_000, 20)
    expect(await site.structure()).toMatchObject({ lowering: 'due', confirmedHeightFt: null })
  })

  it("takes, off loopback, only that structure's own login", async () => {
    const site = await startSite({
      yaml: 'structures: [{ id: screen, height_sensor: true }]',
      host: AS_IF_NETWORK,
    })
    const as = async (username, heightFt) => {
      const client = await mqttClient(site.brokerUrl, {
        username,
        password: site.credentials.broker[username],
      })
      await new Promise((resolve) => {
        client
          .once('close', resolve)
          .publish('hwap/site/height/screen', JSON.stringify({ heightFt }), { qos: 1 }, resolve)
      })
      return (await site.structure()).confirmedHeightFt
    }
    expect([await as('tower', 12), await as('height.screen', 20)]).toEqual([null, 20])
  })
})

describe("the site's own procedure", () => {
  const labels = async (yaml) => {
    const site = await startSite({ yaml })
    await start(site)
    const { checklist, checks } = (await site.state()).operations
    return [checklist, checks].map((items) => items.map(({ label }) => label).join('; '))
  }

  it('asks about guy wires only where there is a goal post', async () => {
    expect((await labels('{}')).join()).toMatch(/Guy wires.*50 yards.*Guy wires/)
    const [opening, daily] = await labels(ROOF)
    expect(opening + daily).not.toMatch(/Guy|yards|Tower/)
    expect(opening).toContain('Every cross-brace is in and tight')
  })

  it('takes the place of the usual lists, but not of the check on each sensor', async () => {
    expect(await labels('opening_checklist: [Gates open]\ndaily_checks: { items: [Fence up] }')).toEqual([
      'Gates open; The sensor “tower” agrees with a hand-held meter',
      'Fence up',
    ])
  })

  it('lets an item be marked as not applying, which is then not chased, unless it has failed', async () => {
    const site = await startSite({ clock: fakeClock() })
    await start(site)
    await site.post('/api/event/checklist/guys', { notApplicable: true })
    await site.post('/api/checks/guys', { notApplicable: true })
    await site.post('/api/checks/bases', { passed: false, note: 'Sinking' })
    expect((await site.post('/api/checks/bases', { notApplicable: true })).status).toBe(409)
    expect((await site.post('/api/checks/weather', {})).status).toBe(400)
    const { checks } = (await site.state()).operations
    expect(checks.map(({ status }) => status)).toEqual(['due', 'failed', 'not-applicable'])
    expect(wordsOf(await site.text('/report'))).toMatch(/as not applying.*Does not apply/)
  })
})

describe('the record of a metric site', () => {
  it('exports in its unit and zone only when asked, in a form that replay reads', async () => {
    const clock = fakeClock()
    const site = await startSite({ yaml: ROOF, clock })
    await site.pass(12_000, 13 * MPS)
    const [plain, local] = await Promise.all(
      ['', '?local=true'].map((query) => site.text(`/api/readings.csv${query}`)),
    )
    expect(plain).toMatch(/^time,sensor,gust_mph,.*\n[\d-]+T[\d:.]+Z,tower,29\.08,/)
    expect(local).toMatch(/^time,sensor,gust_mps,.*\n[\d-]+ [\d:.]+\+0[12]:00,tower,13,/)
    const log = await openLog(scratchFile('log.csv', local), parseLogOptions({}))
    const [first] = (await log.batches().next()).value
    expect(first).toMatchObject({ atMs: clock().wallMs - 8000, gustMph: expect.closeTo(29.08, 1) })
  })

  it("tells the event on the report's first page, with a hold that was cut during an evacuation", async () => {
    const clock = fakeClock()
    let site = await startSite({ yaml: ROOF, clock })
    await start(site)
    await site.pass(2 * MIN, 14 * MPS)
    await site.post(`${await actionPath(site, 'scrims')}/done`)
    await site.pass(8000, 18 * MPS)
    await site.stop()
    clock.advance(3 * MIN)
    writeFileSync(join(site.dir, 'site.yaml'), ROOF.replace('30 min', '1 min'))
    site = await startSite({ dir: site.dir, clock })
    await site.pass(2 * MIN, 6 * MPS)
    expect((await site.post('/api/structures/stage/all-clear')).status).toBe(409)
    await site.pass(29 * MIN, 6 * MPS)
    expect((await site.post('/api/structures/stage/all-clear')).status).toBe(200)

    const report = await site.text('/report')
    const first = wordsOf(report.split('class="appendices"')[0])
    expect(first).toMatch(/Everyone off the stage \| gust 18\.0 m\/s \| after 34 min( 4 s)?, all-clear by/)
    expect(first).toContain('Release the side and rear scrims (riggers) | 10 min | 1 min 56 s')
    expect(first).toContain('Bring both PA hangs to the deck (sound crew) | 15 min | Not confirmed')
    expect(first).toMatch(/3 min \d s \| The monitor was not running/)
    expect(first).toMatch(/While this stood: Everyone off the stage ?hold: 30 min to 1 min/)
    expect(first).toMatch(/Notes.*Signature/)
    expect(report).toContain('class="mean"')
    expect(wordsOf(report)).not.toMatch(/Unknown|mph|SCREEN/)
    expect((await site.get('/api/history?structure=stage')).means.length).toBeGreaterThan(1)
  })
})

it('calls a sensor by its name, where it has one', async () => {
  const site = await startSite({
    yaml: 'sensors: [{ id: tower }, { id: a2, name: Mast by the bar }]',
    clock: fakeClock(),
  })
  await site.pass(20_000, 9)
  const { structures, alerts } = await site.state()
  expect(structures[0].sensors.map(({ name }) => name)).toEqual(['tower', 'Mast by the bar'])
  expect(alerts.find(({ kind }) => kind === 'sensor').text).toContain('Mast by the bar')
})
