import { describe, expect, test } from 'vitest'
import { seriousFindings } from '../dashboard/axe.ts'
import { headline, sharedBrowser, signIn, tap } from '../dashboard/browser.ts'
import { GALLERY } from '../dashboard/gallery.ts'
import { FESTIVAL, goTo } from '../dashboard/pages/visit.ts'
import { siteGallery, siteYaml } from '../dashboard/sites.ts'
import { startStandIn } from '../dashboard/stand-in.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { startSite } from '../support/server.ts'

function checker(page) {
  const found: string[] = []
  async function check(name: string, themes?: string[]) {
    for (const finding of await seriousFindings(page, themes)) found.push(`${name}, ${finding}`)
  }
  return { check, found }
}

describe.skipIf(lacks('chromium'))('axe-core', () => {
  const open = sharedBrowser()

  test('finds nothing serious on any page, by day or by night', { timeout: 300_000 }, async () => {
    const site = await startSite({ clock: fakeClock(), yaml: siteYaml(12, { hold: '2 min' }) })
    const blow = (winds) => Promise.all(Object.entries(winds).map(([id, mph]) => site.publish(mph, id)))
    await site.post('/api/event/start', FESTIVAL)
    await blow({ roof: 39, field: 33, gate: 22 })
    await site.post('/api/structures/s5/height', { heightFt: 25 })
    const page = await open(`${site.url}/#key=${site.credentials.keys.responsible}`)
    const { check, found } = checker(page)

    await page.getByLabel('Your name').waitFor()
    await check('sign-in', ['day'])
    await signIn(page, 'Stage manager')
    await expect.poll(headline(page)).toBe('Everyone off the stage')
    await check('overview')
    await tap(page, /^(List|\d+ more)$/)
    await check('alerts', ['day'])
    await tap(page, 'Close')
    await tap(page, 'Menu')
    await check('menu', ['day'])
    // The menu is drawn from the list of pages, so a new page is checked without being named here.
    const links = await page.locator('hwap-menu a[href^="#/"]:not([href="#/"])').all()
    const pages = await Promise.all(links.map(async (link) => (await link.getAttribute('href')).slice(2)))
    expect(pages).toEqual(expect.arrayContaining(['event', 'history']))
    await tap(page, 'Close')
    for (const id of [...pages, 'live/s0', 'live/s1']) {
      await goTo(page, id)
      await page
        .locator(id.startsWith('live') ? 'hwap-structure' : 'main :is(p, button):visible')
        .first()
        .waitFor()
      await page.locator('[aria-busy=true]').waitFor({ state: 'detached' })
      await check(id)
    }
    for (const path of ['/plan', '/report', '/a/spent']) {
      await page.goto(site.url + path)
      await check(path, [null])
    }
    expect(found).toEqual([])
  })

  test("finds nothing serious in the live screen's other states and sheets", async () => {
    const { '3-clearing': clearing, '3-building': building } = siteGallery(3, 'clearing', 'building')
    const server = await startStandIn(GALLERY.calm[1])
    const page = await open(server.url)
    const { check, found } = checker(page)
    for (const [[order, view], ...sheets] of [
      [GALLERY.everything, 'Plan for a gust…'],
      [GALLERY.replay],
      [building, /^Roof mast/, /Weather\s›$/],
      [clearing, 'Inspect and clear…'],
    ]) {
      server.show(view)
      await expect.poll(headline(page)).toBe(order)
      await check(order)
      for (const name of sheets) {
        await tap(page, name)
        await check(String(name), ['day'])
        await tap(page, 'Close')
      }
    }
    server.state.silent = true
    await page.getByText('NOT CONNECTED').waitFor()
    await check('not connected', ['day'])
    expect(found).toEqual([])
  })
})
