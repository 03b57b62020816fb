import { describe, expect, onTestFinished, test } from 'vitest'
import { startSerialAnemometer } from '../../sim/anemometer.ts'
import { createWind } from '../../sim/wind.ts'
import { headline, sharedBrowser, textOf } from '../dashboard/browser.ts'
import { startMosquitto } from '../support/mosquitto.ts'
import { lacks } from '../support/needs.ts'
import { startHwap } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { serveHwap } from '../support/server.ts'

/** The engineer's plan: the gust that each step is over, its order, and the height that the drawing marks. */
const STEPS = [
  [0, 'NO ACTION', '30 ft'],
  [20, 'CREW TO STANDBY', '30 ft'],
  [30, 'LOWER SCREEN TO 25 FT', '25 ft'],
  [35, 'LOWER SCREEN TO 20 FT', '20 ft'],
  [40, 'LOWER SCREEN TO 12 FT', '12 ft'],
  [45, 'EVACUATE', '12 ft'],
  [50, 'KEEP CLEAR', undefined],
]
const STEP_MS = 20_000

describe.skipIf(lacks('chromium', 'mosquitto', 'pty'))('the main job', () => {
  const open = sharedBrowser()

  test(
    'simulator, terminal, device, Mosquitto, server, browser: each order in turn, then no wind data',
    { timeout: 180_000 },
    async () => {
      const broker = await startMosquitto()
      const server = await serveHwap({ args: ['--broker', broker.url] })
      const page = await open(server.url)
      await expect.poll(headline(page)).toMatch(/^(WAITING FOR|NO) WIND DATA$/)
      await page.locator('hwap-banner h1').evaluate((heading) => {
        window.shown = []
        new MutationObserver(() => window.shown.push(heading.textContent.trim())).observe(heading, {
          characterData: true,
          subtree: true,
        })
      })

      // The storm waits at each of its steps for the browser, so that a slow machine misses none.
      const storm = createWind({ scenario: 'storm', durationMs: 8 * STEP_MS })
      let step = 0
      const anemometer = startSerialAnemometer({ wind: (ms) => storm(step * STEP_MS + (ms % (STEP_MS / 2))) })
      let stopped
      const stop = () => (stopped ??= anemometer.stop())
      onTestFinished(stop)
      startHwap(['device', '--serial', anemometer.path, '--broker', broker.url, '--data', scratchDir()])

      for (const [overMph, order, limit] of STEPS) {
        await expect.poll(headline(page)).toBe(order)
        const drawn = await page.locator('hwap-height svg').getAttribute('aria-label')
        expect(/limit of (\d+ ft)/.exec(drawn)?.[1]).toBe(limit)
        expect(Number(await textOf(page, '[aria-label="Highest gust"] .figure')())).toBeGreaterThan(overMph)
        if (step < STEPS.length - 1) step++
      }
      const orders = STEPS.map(([, order]) => order)
      const shown = await page.evaluate(() => window.shown)
      expect(shown.filter((text) => orders.includes(text))).toEqual(orders)

      await stop()
      await expect.poll(textOf(page, 'hwap-banner .also')).toMatch(/^NO WIND DATA Last reading at/)
      expect(await headline(page)()).toBe('KEEP CLEAR')
      expect(await textOf(page, '[aria-label="Gust now"] .figure')()).toBe('– –')
    },
  )
})
