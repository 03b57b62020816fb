import { describe, expect, test } from 'vitest'
import { lacks } from '../support/needs.ts'
import { startSite } from '../support/server.ts'
import { sharedBrowser, tap } from './browser.ts'

describe.skipIf(lacks('chromium'))('the crew card', () => {
  const open = sharedBrowser()

  test('opens from the menu with its pictures, and prints on one page of A4 or Letter', async () => {
    const page = await open((await startSite()).url)
    await tap(page, 'Menu')
    await page.goto(await page.getByRole('link', { name: 'Crew card' }).evaluate((link) => link.href))
    expect(await page.innerText('main')).toContain('This is not calm')
    const widths = await page.locator('img').evaluateAll((all) => all.map((each) => each.naturalWidth))
    expect(widths.filter(Boolean)).toHaveLength(7)
    for (const format of ['A4', 'Letter'])
      expect(String(await page.pdf({ format })).match(/\/Type \/Page\b/g), format).toHaveLength(1)
  })
})
