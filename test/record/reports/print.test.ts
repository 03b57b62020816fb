import { execFileSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { loadStructure } from '../../../system/structure-file.ts'
import { planPage } from '../../../record/reports/plan-page.ts'
import { openPage } from '../../support/browser.ts'
import { lacks } from '../../support/needs.ts'
import { siteOf, storm, wordsOf } from './support.ts'

const liveUrl = 'http://stage.local:8080/'

describe('the plan to post', () => {
  it('gives each step in the words of the tablet', async () => {
    const words = wordsOf(await planPage({ site: siteOf(), responsible: 'Production manager', liveUrl }))
    for (const expected of [
      'up to 20 mph NO ACTION',
      'over 20 mph CREW TO STANDBY',
      'over 30 mph LOWER SCREEN TO 25 FT',
      'over 35 mph LOWER SCREEN TO 20 FT',
      'over 40 mph LOWER SCREEN TO 12 FT',
      'over 45 mph EVACUATE',
      'over 50 mph KEEP CLEAR',
      'only in wind under 15 mph',
      'Responsible person Production manager',
    ])
      expect(words).toContain(expected)
  })

  it("rounds limits down into the site's units, and keeps names as text", async () => {
    const site = siteOf({ name: '<script>', units: { speed: 'km/h', length: 'm' } })
    const html = await planPage({ site, responsible: '<script>', liveUrl })
    expect(wordsOf(html)).toContain('over 48.2 km/h LOWER SCREEN TO 7.6 M')
    expect(html).not.toContain('<script>')
  })
})

describe.skipIf(lacks('chromium', 'pdftotext'))('on paper', () => {
  const pagesOf = (pdf: Buffer) =>
    execFileSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' }).split('\f').slice(0, -1)

  it('the plan takes one page a structure with nothing spilling, and each page of the report has the hash', async () => {
    const { page } = await openPage()
    const structure = loadStructure()
    const heights = Array.from({ length: 10 }, (_, i) => ({
      heightFt: 30 - 2 * i,
      ratedGustMph: 25 + 2 * i,
      grounded: i === 9,
    }))
    const crowded = {
      ...structure,
      name: 'A very long name '.repeat(5),
      plan: { ...structure.plan, heights },
    }
    const structures = [structure, crowded].map((each, i) => ({
      id: `s${i}`,
      sensorIds: [],
      structure: each,
    }))
    const site = siteOf({ structures, units: { speed: 'km/h', length: 'm' } })
    await page.setContent(await planPage({ site, responsible: 'Production manager', liveUrl }))
    for (const format of ['A4', 'Letter']) expect(pagesOf(await page.pdf({ format }))).toHaveLength(2)
    const spilling = await page.$$eval('.step > div', (cells) =>
      cells
        .filter(
          (cell) =>
            cell.scrollWidth > cell.clientWidth || cell.offsetHeight > cell.parentElement.offsetHeight,
        )
        .map((cell) => cell.textContent),
    )
    expect(spilling).toEqual([])

    const { record } = storm()
    const { hash } = await record.verify()
    await page.setContent(await record.report())
    const pages = pagesOf(await page.pdf({ format: 'A4' }))
    expect(pages.map((text) => text.includes(hash))).toEqual(pages.map(() => true))
    expect(pages[0]).toContain('45.0 mph')
  })
})
