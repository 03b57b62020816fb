import { describe, expect, test } from 'vitest'
import { lacks } from '../support/needs.ts'
import { sharedBrowser, tap, textOf } from './browser.ts'
import { at, GALLERY, viewOf } from './gallery.ts'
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
      .toMatch(/Friction needed: 0\.070 Cautious factor: 7\.8/)
  })

  test('says what the cautious factor supposes of a screen on the ground', async () => {
    const page = await open((await startStandIn(viewOf(at(45, 12)))).url)
    await tap(page, /Sliding not checked/)
    // 12,553 lb·ft of frame against 14,779, rounded down.
    await expect.poll(textOf(page, 'hwap-cautions h3')).toMatch(/Cautious factor: 0\.84/)
    expect(await page.getByText('still tied to the towers').count()).toBe(1)
  })
})
