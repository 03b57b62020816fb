import { appendFileSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { startSerialAnemometer } from '../../sim/anemometer.ts'
import { lacks } from '../support/needs.ts'
import { runHwap, startHwap } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { blow, clientOf, serveHwap, siteFolder } from '../support/server.ts'

it('serves what init wrote, and init never replaces an edit or a credential', async () => {
  const dir = scratchDir()
  expect((await runHwap(['init', '--data', 'data'], { cwd: dir })).code).toBe(0)
  const credentials = readFileSync(join(dir, 'data/credentials.json'), 'utf8')
  expect(statSync(join(dir, 'data/credentials.json')).mode & 0o077).toBe(0)
  appendFileSync(join(dir, 'site.yaml'), 'binding_outlook: true\n')
  await runHwap(['init', '--data', 'data'], { cwd: dir })

  const site = await serveHwap({ dir })
  expect(site.links.crew).toContain(JSON.parse(credentials).keys.crew)
  await site.printed(/█/)
  expect(await site.get('/api/site')).toMatchObject({ name: 'Main stage', bindingOutlook: true })
  expect(await site.kill('SIGTERM')).toBe(0)
})

it('resumes an evacuation and a confirmed height after kill -9', async () => {
  const first = await serveHwap()
  await blow(first.brokerUrl, 47)
  await expect.poll(first.structure).toMatchObject({ stage: 'evacuate' })
  await first.post('/api/structures/screen/height', { heightFt: 20 })
  await first.kill('SIGKILL')
  const site = await serveHwap({ dir: first.dir })
  expect(await site.structure()).toMatchObject({
    live: false,
    stage: 'evacuate',
    peakGustMph: 47,
    confirmedHeightFt: 20,
  })
})

it('says in one line that a port is in use', async () => {
  const { url, brokerUrl } = await serveHwap()
  for (const [flag, other, port] of [
    ['--port', '--mqtt-port', new URL(url).port],
    ['--mqtt-port', '--port', new URL(brokerUrl).port],
  ]) {
    expect(await runHwap(['serve', flag, port, other, '0'], { cwd: scratchDir() })).toMatchObject({
      code: 2,
      stderr: `Port ${port} is in use. Stop the other program, or choose another port with ${flag}.\n`,
    })
  }
})

it('refuses a bad site file or broker address with exit code 2', async () => {
  expect(await runHwap(['serve'], { cwd: siteFolder('name: A\nsensor: []') })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^site.yaml:2: sensor: unknown key/),
  })
  expect(await runHwap(['serve', '--broker', 'nonsense'], { cwd: scratchDir() })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/mqtt:\/\/host/),
  })
})

describe.skipIf(lacks('pty'))('with one command', () => {
  it('reads a serial anemometer too', async () => {
    const sensor = startSerialAnemometer({ wind: () => ({ speedMph: 37, directionDeg: 200 }) })
    onTestFinished(sensor.stop)
    const site = await serveHwap({ args: ['--serial', sensor.path] })
    await expect.poll(site.structure).toMatchObject({ live: true, requiredHeightFt: 20, directionDeg: 200 })
  })

  it("runs a labelled demo that reads no site file and leaves nothing in the site's folder", async () => {
    const dir = siteFolder('not: a site file')
    const demo = startHwap(['demo', '--port', '0'], { cwd: dir })
    const [, url] = await demo.printed(/Dashboard: +(\S+)/)
    await expect.poll(clientOf(url).state).toMatchObject({ mode: 'demo', structures: [{ live: true }] })
    await expect.poll(clientOf(url).state).toMatchObject({
      forecast: { storms: [{ gustMph: 55, arrivesAtMs: expect.any(Number) }] },
      structures: [{ stage: 'normal', expectedReason: 'a storm on its way' }],
    })
    expect(await demo.kill('SIGINT')).toBe(0)
    expect(readdirSync(dir)).toEqual(['site.yaml'])
  })
})
