// The fixture is what the first release really wrote: write-fixture.js made it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { advance, structureConditions, structureView } from '../../../core/index.ts'
import { startDevice } from '../../../device/daemon.ts'
import { openRecord } from '../../../record/reports/index.ts'
import { fakeClock } from '../../support/clock.ts'
import { scratchDir } from '../../support/scratch.ts'
import { startSite } from '../../support/server.ts'
import { startServices } from '../../support/services.ts'

const MIN = 60_000
const { files, shown, library } = JSON.parse(
  gunzipSync(readFileSync(join(import.meta.dirname, 'format-1.json.gz'))),
)
const fileText = (path) => Buffer.from(files[path], 'base64').toString()

async function upgraded() {
  const dir = scratchDir()
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true })
    writeFileSync(join(dir, path), content, 'base64')
  }
  const services = await startServices()
  vi.stubEnv('HOOK', `${services.url}/webhook/pathhush9`)
  onTestFinished(() => void vi.unstubAllEnvs())
  const clock = fakeClock(new Date(shown.timeMs + 10_000).toISOString())
  return { ...(await startSite({ dir, clock })), services, clock }
}

describe('a data folder of format 1, killed in the middle of an evacuation', () => {
  it('resumes its orders, peaks, height, event and alerts, and keeps its credentials', async () => {
    const site = await upgraded()
    const { structures, alerts, operations } = await site.state()
    expect(structures).toMatchObject(
      shown.structures.map(({ stage, peakGustMph, confirmedHeightFt, allClear }) => ({
        stage,
        peakGustMph,
        confirmedHeightFt,
        allClear,
      })),
    )
    expect(structures.map(({ stage }) => stage)).toEqual(['evacuate', 'keep-clear'])
    expect(operations.event).toEqual(shown.operations.event)
    const answers = (list) =>
      list.filter(({ kind }) => kind === 'order').map(({ id, acknowledgedBy }) => [id, acknowledgedBy])
    expect(answers(alerts)).toEqual(answers(shown.alerts))
    expect(site.credentials).toMatchObject({ keys: JSON.parse(fileText('data/credentials.json')).keys })
  })

  it('sends the orders that were still waiting in its outbox', async () => {
    const { services } = await upgraded()
    await expect.poll(() => services.tries.length).toBeGreaterThan(1)
    await expect
      .poll(() => services.accepted.map(({ text }) => text).join())
      .toMatch(/KEEP CLEAR: Side screen/)
  })

  it('holds its gusts for the rest of their time, over a second restart too, and still verifies', async () => {
    const first = await upgraded()
    await first.stop()
    const site = await startSite({ dir: first.dir, clock: first.clock })
    await site.pass(28 * MIN, 10)
    expect((await site.structure()).allClear).toBe('too-windy')
    await site.pass(3 * MIN, 10)
    expect((await site.structure()).allClear).toBe('ready')
    await site.stop()
    expect((await openRecord(join(site.dir, 'data')).verify()).fault).toBeNull()
  })

  it('has every reading in its spool delivered', async () => {
    const site = await upgraded()
    const spooled = Object.keys(files)
      .filter((path) => path.endsWith('.jsonl'))
      .flatMap((path) =>
        fileText(path)
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line).wind.gustMph),
      )
    const unheard = spooled.slice(-10)
    const options = { siteId: 'site', sensorId: 'tower', dataDir: join(site.dir, 'data'), log() {} }
    const device = startDevice({
      ...options,
      source: { path: join(site.dir, 'none') },
      broker: { url: site.brokerUrl },
    })
    onTestFinished(() => device.stop())
    const stored = async () =>
      (await site.text('/api/readings.csv?fromMs=0')).split('\n').map((line) => Number(line.split(',')[2]))
    await expect.poll(stored).toEqual(expect.arrayContaining(unheard.map((mph) => expect.closeTo(mph, 1))))
  })
})

describe("a library's stored MonitorState of format 1", () => {
  const { config, monitor } = library
  const timeAt = (s) => ({ monoMs: 1000 * s, wallMs: Date.UTC(2026, 5, 13, 19) + 1000 * s })
  const units = { speed: 'mph', length: 'ft' }
  const view = (state, s) => structureView(config, state, { units, time: timeAt(s), problems: new Map() })

  it('is read as it is', () => {
    // It holds a spike of 58 mph from second 120, real wind of 47 mph to second 249, and a height of 20 ft.
    expect(view(monitor, 600)).toMatchObject({
      ...{
        live: true,
        stage: 'keep-clear',
        peakGustMph: 58,
        confirmedHeightFt: 20,
        easeInS: 249 + 1800 - 600,
      },
      sensors: [{ doubtfulGustMph: 58 }],
    })
    expect(
      structureConditions(config, monitor, { units, timeZone: 'UTC' }, timeAt(600)).map(({ kind }) => kind),
    ).toEqual(['order', 'not-lowered', 'low-factor'])
  })

  it('goes on under the same rules as the server', () => {
    let state = advance(
      config,
      monitor,
      { type: 'set-aside', sensorId: 'tower', note: 'Bird', by: 'A' },
      timeAt(600),
    ).state
    expect(view(state, 600).peakGustMph).toBe(47)
    for (let s = 601; s <= 3600; s++)
      state = advance(config, state, { type: 'reading', sensorId: 'tower', gustMph: 12.3 }, timeAt(s)).state
    expect(view(state, 3600)).toMatchObject({ live: false, allClear: 'too-windy' })
  })
})
