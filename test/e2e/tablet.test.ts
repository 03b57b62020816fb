import { describe, expect, test } from 'vitest'
import {
  headline,
  heard,
  layoutFaults,
  listen,
  sharedBrowser,
  signIn,
  tap,
  textOf,
} from '../dashboard/browser.ts'
import { LAN_HOST } from '../support/browser.ts'
import { lacks } from '../support/needs.ts'
import { blow, serveHwap } from '../support/server.ts'

/** The first notes of the sounds for "lower" and for lost data, in hertz. */
const [LOWER_HZ, LOST_HZ] = [1320, 520]

describe.skipIf(lacks('chromium'))('a tablet on plain HTTP at a LAN address', () => {
  const open = sharedBrowser()

  test('signs in, sounds, acknowledges and confirms a height; then says when the server has gone', async () => {
    const server = await serveHwap()
    const requested = []
    const page = await open(server.links.crew.replace('127.0.0.1', LAN_HOST), {}, async (page) => {
      page.on('request', (request) => requested.push(new URL(request.url()).hostname))
      await listen(page)
    })
    expect(await page.evaluate(() => isSecureContext)).toBe(false)
    await signIn(page, 'Head rigger')
    expect(page.url()).not.toContain('key')
    await expect.poll(headline(page)).toMatch(/^(WAITING FOR|NO) WIND DATA$/)

    const notice = textOf(page, 'hwap-device p')
    expect(await notice()).toMatch(/^Sound is off/)
    await tap(page, 'Turn on and test')
    await expect.poll(notice).toMatch(/cannot keep the screen awake/)
    expect(await heard(page)).not.toEqual([])

    await blow(server.brokerUrl, 32)
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 25 FT')
    await expect.poll(() => heard(page)).toContain(LOWER_HZ)
    // The engineer's figure at 30 mph is 1.76, and the load goes as the square of the speed.
    await expect.poll(textOf(page, '.factor .figure')).toBe('1.54')
    const order = async () => (await server.state()).alerts.find(({ kind }) => kind === 'order')
    await tap(page, 'Silence 1 min')
    await expect.poll(order).toMatchObject({ silenced: true, acknowledgedBy: null })
    await tap(page, 'Acknowledge')
    await expect.poll(order).toMatchObject({ acknowledgedBy: 'Head rigger' })

    await tap(page, '25 ft')
    await expect.poll(headline(page)).toBe('KEEP SCREEN AT 25 FT')
    expect(await server.structure()).toMatchObject({ confirmedHeightFt: 25, confirmedBy: 'Head rigger' })

    await tap(page, 'Plan for a gust…')
    await page.getByLabel('Gust, mph').fill('44')
    await tap(page, 'Give orders for this gust')
    await expect.poll(textOf(page, '.refusal p')).toMatch(/Only the responsible person/)

    // Frozen, not killed: the socket stays open and nothing comes.
    await heard(page)
    server.child.kill('SIGSTOP')
    await expect.poll(textOf(page, 'hwap-not-connected h1')).toBe('NOT CONNECTED')
    expect(await textOf(page, 'hwap-not-connected b')()).toBe('KEEP SCREEN AT 25 FT')
    expect(await page.getByText('32.0').count()).toBe(0)
    await expect.poll(() => heard(page)).toContain(LOST_HZ)
    server.child.kill('SIGCONT')
    await expect.poll(headline(page)).toBe('KEEP SCREEN AT 25 FT')
    expect(new Set(requested)).toEqual(new Set([LAN_HOST]))
  })

  test('brings the banner back when the browser takes the sound away', async () => {
    const server = await serveHwap()
    const page = await open(server.url.replace('127.0.0.1', LAN_HOST), {}, (page) =>
      page.addInitScript(() => {
        window.AudioContext = class extends AudioContext {
          constructor() {
            super()
            window.latestContext = this
          }
        }
      }),
    )
    const notice = textOf(page, 'hwap-device p')
    for (let round = 0; round < 2; round++) {
      await tap(page, 'Turn on and test')
      await expect.poll(notice).not.toMatch(/^Sound is off/)
      await page.evaluate(() => window.latestContext.suspend())
      await expect.poll(notice).toMatch(/^Sound is off/)
    }
  })
})

describe.skipIf(lacks('chromium'))("a tablet on a stage roof's plan", () => {
  const open = sharedBrowser()

  test('shows its own words and a checklist, with no goal post or factor, and takes the taps', async () => {
    const server = await serveHwap({
      yaml: 'units: { speed: m/s }\nstructures: [{ id: stage, file: stage-roof.yaml }]',
    })
    const page = await open(server.links.crew)
    await signIn(page, 'Head rigger')
    // 14.0 m/s.
    await blow(server.brokerUrl, 31.32)
    await expect.poll(headline(page)).toBe('Strip the stage')
    const list = textOf(page, 'hwap-actions li')
    expect(await list()).toMatch(/^Release the side and rear scrims riggers · 10 min left Done Bring both/)
    expect(await page.locator('hwap-height, .factor').count()).toBe(0)
    expect(await textOf(page, 'hwap-steps [aria-current=step]')()).toBe(
      'Strip the stage over 13, or mean over 9.5',
    )
    for (const viewport of [
      { width: 1180, height: 820 },
      { width: 820, height: 1180 },
      { width: 390, height: 844 },
    ]) {
      await page.setViewportSize(viewport)
      // The banner gives the actions only as far as one line holds them.
      const faults = async () =>
        (await layoutFaults(page, 'Strip the stage')).filter((fault) => !/^shortened: riggers/.test(fault))
      await expect.poll(faults).toEqual([])
    }

    await tap(page, 'Done: Release the side and rear scrims')
    await expect.poll(list).toContain('Done: Head rigger')
    await tap(page, 'Done: Bring both PA hangs to the deck')
    await expect.poll(textOf(page, 'hwap-banner .done .words')).toMatch(/^Done/)
    await tap(page, 'Undo: Bring both PA hangs to the deck')
    await expect.poll(textOf(page, 'hwap-banner .words')).toMatch(/^sound crew: Bring/)
  })
})
