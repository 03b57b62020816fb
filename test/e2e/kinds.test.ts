import { describe, expect, test } from 'vitest'
import { headline, layoutFaults, sharedBrowser, textOf } from '../dashboard/browser.ts'
import { TABLET_UPRIGHT } from '../support/browser.ts'
import { lacks } from '../support/needs.ts'
import { blow, startSite } from '../support/server.ts'

/** From each example's own plan: a gust, its order, the heights to confirm, and whether there is a factor to show. */
const EXAMPLES = [
  ['goal-post', 36, 'LOWER SCREEN TO 20 FT', '30 ft 25 ft 20 ft 12 ft Off', true],
  // 7, 5 and 3 m, rounded down.
  ['goal-post-metric', 36, 'LOWER SCREEN TO 16.4 FT', '22.9 ft 16.4 ft 9.8 ft Off', true],
  // 30 mph is 13.4 m/s, which allows 6 m.
  ['engineers-table', 30, 'LOWER SCREEN TO 19.6 FT', '26.2 ft 19.6 ft 9.8 ft Off', false],
  // 42 mph is 18.8 m/s.
  ['ballasted', 42, 'EVACUATE', '', true],
  ['post-sign', 61, 'EVACUATE', '', true],
  ['overhead-cantilever', 51, 'CREW TO STANDBY', '', true],
  ['overhead-butterfly', 76, 'EVACUATE', '', true],
  ['florida-sign', 86, 'KEEP CLEAR', '', true],
]

describe.skipIf(lacks('chromium'))('each kind of structure, watched live', () => {
  const open = sharedBrowser()

  test.for(EXAMPLES)('%s at %s mph: %s', async ([example, gustMph, order, heights, hasFactor]) => {
    const site = await startSite({ yaml: `structures: [{ id: it, file: ${example}.yaml }]` })
    const wind = await blow(site.brokerUrl, 5)
    const page = await open(site.url)
    await expect.poll(headline(page)).toBe('NO ACTION')
    wind.set(gustMph)
    await expect.poll(headline(page)).toBe(order)

    expect(await textOf(page, 'hwap-height button')()).toBe(heights)
    expect(await textOf(page, '.factor .figure')()).toMatch(hasFactor ? /^(\d\.\d\d|>10)$/ : /^$/)
    expect(await page.locator('hwap-height svg').getAttribute('aria-label')).toContain(
      (await site.structure()).name,
    )
    expect(await layoutFaults(page, order)).toEqual([])
    await page.setViewportSize(TABLET_UPRIGHT)
    expect(await layoutFaults(page, order)).toEqual([])
  })
})
