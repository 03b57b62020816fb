import { describe, expect, test } from 'vitest'
import { PHONE, TABLET, TABLET_UPRIGHT } from '../support/browser.ts'
import { lacks } from '../support/needs.ts'
import { headline, layoutFaults, sharedBrowser, tap } from './browser.ts'
import { GALLERY } from './gallery.ts'
import { startStandIn } from './stand-in.ts'
import { siteGallery } from './sites.ts'

/** A folder to save a picture of every state in, by day and by night. */
const PICTURES = process.env.HWAP_TEST_PICTURES
const SIZES = { tablet: TABLET, upright: TABLET_UPRIGHT, small: { width: 962, height: 601 }, phone: PHONE }

describe.skipIf(lacks('chromium'))('every state of the live screen', () => {
  const open = sharedBrowser()
  let states

  test.for(Object.entries(SIZES))(
    'fits, with its order in the largest type: %s',
    { timeout: 300_000 },
    async ([size, viewport]) => {
      const server = await startStandIn(GALLERY.calm[1])
      const page = await open(server.url, { viewport })
      const found = {}
      let second = 0
      states ??= { ...GALLERY, ...siteGallery(3), ...siteGallery(12) }
      for (const [name, [order, view]] of Object.entries(states)) {
        // The clock tells one state from the next where both give the same order.
        const timeMs = view.timeMs + ++second * 1000
        server.show({ ...view, timeMs })
        await page.locator('time', { hasText: new Date(timeMs).toISOString().slice(13, 19) }).waitFor()
        const wrong = await layoutFaults(page, order)
        if (wrong.length > 0) found[name] = wrong
        for (const theme of PICTURES ? ['day', 'night'] : []) {
          await page.emulateMedia({ colorScheme: theme === 'day' ? 'light' : 'dark' })
          await page.locator(`html[data-theme=${theme}]`).waitFor()
          await page.screenshot({ path: `${PICTURES}/${size}-${theme}-${name}.png`, fullPage: true })
        }
      }
      expect(found).toEqual({})
    },
  )

  test.for(Object.entries(SIZES))('fits in the longest units: %s', async ([, viewport]) => {
    const server = await startStandIn(GALLERY.lower[1])
    const page = await open(server.url, { viewport })
    for (const name of ['Menu', 'km/h', 'm', 'Close']) await tap(page, name)
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 7.6 M')
    expect(await layoutFaults(page, 'LOWER SCREEN TO 7.6 M')).toEqual([])
  })
})
