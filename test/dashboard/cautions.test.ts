import { describe, expect, test } from 'vitest'
import { lacks } from '../support/needs.ts'
import { sharedBrowser, tap, textOf } from './browser.ts'
import { GALLERY } from './gallery.ts'
import { startStandIn } from './stand-in.ts'

describe.skipIf(lacks('chromium'))('what the factor leaves out', () => {
  const open = sharedBrowser()

  test('is warned of on the card, with its figures behind a tap', async () => {
    const page = await open((await startStandIn(GALLERY.hopeful[1])).url)
    await expect
      .poll(textOf(page, 'hwap-cautions .summary'))
      .toBe('Truss fails a strength check. Too high: no gusts measured. Sliding not checked')
    expect(await page.getByText('Cautious factor').count()).toBe(0)
    await tap(page, /Sliding not checked/)
    // 1.383 and 0.39 in 30 mph, here in 12.6.
    await expect
      .poll(textOf(page, 'hwap-cautions h3'))
      .toMatch(/Friction needed: 0\.07 Cautious factor: 7\.8/)
  })
})
