import { describe, expect, it, onTestFinished } from 'vitest'
import { seriousFindings } from '../../dashboard/axe.ts'
import { openPage, PHONE } from '../../support/browser.ts'
import { startLocalMosquitto } from '../../support/mosquitto.ts'
import { lacks } from '../../support/needs.ts'
import { runHwap, startHwap } from '../../support/process.ts'
import { mqttClient } from '../../support/server.ts'
import { structureAt, summaryAt } from './support.ts'

describe.skipIf(lacks('local-mosquitto', 'chromium'))('the fleet page', () => {
  it('keeps names as text, and shows no calm once it loses its server or the broker', async () => {
    const broker = await startLocalMosquitto()
    const fleet = startHwap(['fleet', '--broker', broker.url, '--port', '0'])
    const [, url] = await fleet.printed(/Fleet page: +(\S+)/)
    const client = await mqttClient(broker.url)
    const name = `<img src=x>${'W'.repeat(80)}`
    const timer = setInterval(() => {
      if (!client.connected) return
      client.publish('hwap/a/state', summaryAt(Date.now(), 'normal'))
      const structures = [structureAt('evacuate', { name })]
      client.publish(
        'hwap/b/state',
        summaryAt(Date.now(), 'evacuate', { name, responsible: name, structures }),
      )
    }, 250)
    onTestFinished(() => clearInterval(timer))

    const { page, errors } = await openPage(PHONE)
    const visible = () => page.locator('body').innerText()
    await page.goto(url)
    await expect.poll(visible).toMatch(/EVACUATE[^]*NO ACTION/)
    expect(await page.locator('h2').allInnerTexts()).toEqual([name, 'Main stage'])
    expect(await page.locator('img').count()).toBe(0)
    expect(await seriousFindings(page, [null])).toEqual([])
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.width)
    expect((await fetch(`${url}/api/fleet`, { method: 'POST' })).status).toBe(405)

    // Frozen, so that no connection closes to give it away.
    fleet.child.kill('SIGSTOP')
    await expect.poll(visible).toMatch(/NOT CONNECTED[^]*Last order\s+EVACUATE/)
    expect(await visible()).not.toMatch(/NO ACTION|12\.0/)
    fleet.child.kill('SIGCONT')
    await expect.poll(visible).toMatch(/^All sites[^]*NO ACTION/)

    await broker.kill()
    await expect.poll(visible).toMatch(/NO CONNECTION TO THE BROKER[^]*SILENT[^]*Last order\s+EVACUATE/)
    expect(await visible()).not.toMatch(/NO ACTION|12\.0/)
    expect(errors).toEqual([])
    expect(await fleet.kill('SIGTERM')).toBe(0)
  })
})

describe('hwap fleet', () => {
  it.each([
    [['--broker', 'office'], /Expected a broker address/],
    [['--broker', 'mqtt://127.0.0.1:1', '--ca', import.meta.filename], /--ca is for a broker with TLS/],
  ])('refuses %j', async (args, message) => {
    expect(await runHwap(['fleet', ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    })
  })
})
