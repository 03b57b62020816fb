import { execFileSync } from 'node:child_process'
import { chmodSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { fakeClock } from '../../support/clock.ts'
import { lacks } from '../../support/needs.ts'
import { scratchDir } from '../../support/scratch.ts'
import { blow, serveHwap, siteFolder, startSite } from '../../support/server.ts'
import { SECRETS, startServices } from '../../support/services.ts'

const MIN = 60_000
const EVENT = { name: 'Show', responsible: 'Stage manager' }
const unwatched = async (site) => (await site.state()).alerts.find(({ text }) => /unwatched from/.test(text))

describe('a server that stops during an event', () => {
  it.each(['SIGHUP', 'SIGTERM', 'SIGINT'])(
    'tells every phone on %s, and again on its return',
    async (signal) => {
      const services = await startServices()
      const recipients = ['A', 'B'].map((name) => ({ name, channels: { ntfy: { env: 'NTFY_TOPIC' } } }))
      const dir = siteFolder(
        JSON.stringify({
          recipients,
          services: { ntfy: { url: `${services.url}/ntfy`, token: { env: 'NTFY_TOKEN' } } },
        }),
      )
      const texts = () => services.accepted.map(({ text }) => text)
      const first = await serveHwap({ dir, env: SECRETS })
      await first.post('/api/event/start', EVENT)
      await first.kill(signal)
      expect(texts()).toEqual(Array(2).fill(expect.stringMatching(/^MONITORING STOPPED/)))
      await serveHwap({ dir, env: SECRETS })
      await expect.poll(() => texts()[2]).toMatch(/unwatched from \d\d:\d\d to \d\d:\d\d/)
    },
  )

  it('says for how long, until someone answers', async () => {
    const clock = fakeClock()
    const first = await startSite({ clock, yaml: 'time_zone: UTC' })
    await first.post('/api/event/start', EVENT)
    await first.pass(2 * MIN, 10)
    await first.stop()
    clock.advance(45 * MIN)
    const site = await startSite({ clock, dir: first.dir })
    await site.pass(5 * MIN, 10)
    const alert = await unwatched(site)
    expect(alert).toMatchObject({ active: true, detail: 'unwatched from 19:02 to 19:47' })
    await site.post(`/api/alerts/${alert.id}/ack`)
    expect((await site.state()).alerts.map(({ kind }) => kind)).toEqual(['unheard'])
  })

  it('does not count a start that failed as watching', async () => {
    const clock = fakeClock()
    const first = await startSite({ clock, yaml: 'time_zone: UTC' })
    await first.post('/api/event/start', EVENT)
    await first.pass(4000, 10)
    await first.post('/api/structures/screen/height', { heightFt: 12 })
    expect((await first.structure()).confirmedHeightFt).toBe(12)
    await first.stop()
    const { port } = await startSite({ clock: fakeClock() })
    for (let tries = 0; tries < 2; tries++) {
      clock.advance(20 * MIN)
      await expect(startSite({ clock, dir: first.dir, port })).rejects.toThrow('is in use')
    }
    clock.advance(5 * MIN)
    const site = await startSite({ clock, dir: first.dir })
    expect([(await unwatched(site)).detail, (await site.structure()).confirmedHeightFt]).toEqual([
      'unwatched from 19:00 to 19:45',
      null,
    ])
  })

  it('says the same after its computer has slept', async () => {
    const clock = fakeClock()
    const site = await startSite({ clock, yaml: 'time_zone: UTC' })
    await site.post('/api/event/start', EVENT)
    clock.advance(20 * MIN)
    await site.pass(4000, 10)
    expect((await unwatched(site)).detail).toMatch(/19:00 to 19:20/)
  })
})

describe('outside an event', () => {
  it('still owns up to a crash when the first start after it fails', async () => {
    const first = await startSite()
    await first.stop()
    writeFileSync(join(first.dir, 'data', 'hwap.running'), '')
    const { mqttPort } = await startSite()
    await expect(startSite({ dir: first.dir, mqttPort })).rejects.toThrow('is in use')
    expect((await unwatched(await startSite({ dir: first.dir })))?.detail).toMatch(
      /did not shut down properly/,
    )
  })

  it.each([
    ['SIGKILL', true],
    ['SIGTERM', false],
  ])('a start after %s alerts: %s', async (signal, alerts) => {
    const first = await serveHwap()
    await first.kill(signal)
    expect(Boolean(await unwatched(await serveHwap({ dir: first.dir })))).toBe(alerts)
  })

  it('a start after a kill has what was confirmed checked, since a later tap may be lost', async () => {
    const first = await serveHwap()
    expect((await first.post('/api/structures/screen/height', { heightFt: 20 })).status).toBe(200)
    await first.kill('SIGKILL')
    expect((await unwatched(await serveHwap({ dir: first.dir }))).detail).toMatch(/Check each height/)
  })

  it.skipIf(lacks('prlimit'))('a start alerts where a full disk lost an order', async () => {
    const first = await serveHwap()
    execFileSync('prlimit', ['--pid', String(first.child.pid), '--fsize=0:'])
    await blow(first.brokerUrl, 58)
    await expect.poll(async () => (await first.structure()).stage).toBe('keep-clear')
    await first.kill('SIGTERM')
    expect((await unwatched(await serveHwap({ dir: first.dir }))).detail).toMatch(
      /an order may have been lost/,
    )
  })
})

it('records a step of the clock', async () => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  clock.stepWall(6 * 60 * MIN)
  await site.pass(4000, 10)
  expect(await site.text('/report')).toContain('The clock was set forward by 6 h')
})

it.skipIf(lacks('sh'))("feeds systemd's watchdog only while it runs", async () => {
  const bin = scratchDir()
  writeFileSync(join(bin, 'systemd-notify'), `#!/bin/sh\necho "$@" >> "${bin}/said"\n`)
  chmodSync(join(bin, 'systemd-notify'), 0o755)
  writeFileSync(join(bin, 'said'), '')
  await serveHwap({
    env: { PATH: `${bin}:${process.env.PATH}`, NOTIFY_SOCKET: join(bin, 'none'), WATCHDOG_USEC: '1000000' },
  })
  await expect.poll(() => readFileSync(join(bin, 'said'), 'utf8')).toMatch(/^(WATCHDOG=1\n){3}/)
  expect(readFileSync(join(import.meta.dirname, '../../../deploy/systemd/hwap.service'), 'utf8')).toMatch(
    /^WatchdogSec=\d+\nNotifyAccess=all$/m,
  )
})
