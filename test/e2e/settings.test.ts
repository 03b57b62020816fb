import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { OwnHardware } from '../../cli/hardware.ts'
import { seriousFindings } from '../dashboard/axe.ts'
import { tap, textOf } from '../dashboard/browser.ts'
import { cardText, goTo, visitor } from '../dashboard/pages/visit.ts'
import { liveSite, roof, siteFile } from '../server/site/live.ts'
import { lacks } from '../support/needs.ts'
import { startWeather } from '../support/weather.ts'

const EMPTY = { site: 'setting_up: true\n' }

async function type(page, fields) {
  for (const [label, text] of Object.entries(fields)) {
    const field = page.getByLabel(new RegExp(`^\\s*${label}`)).last()
    await field.fill(text)
    await field.blur()
  }
}

const saved = (page) => page.getByRole('status').getByText('Saved').waitFor()
const problem = (page) => textOf(page, 'main [role=alert]')

async function confirmPlan(page) {
  await type(page, { 'Checked against': 'Head rigger' })
  await tap(page, 'Confirm, and put it in force')
  await saved(page)
}

describe.skipIf(lacks('chromium'))('the settings pages', { timeout: 180_000 }, () => {
  const visit = visitor()

  test('make a template an American screen with no anemometer to hand, and rehearse it off the record', async () => {
    const site = await liveSite(EMPTY, { hardware: new OwnHardware() })
    const page = await visit(site, 'settings/sensors')
    await page.getByText('With none to hand').waitFor()
    await tap(page, 'Go on without one for now')
    await page.getByText('Panel on a weighted base').waitFor()
    await tap(page, /^Panel on a weighted base/)
    await page.getByLabel('Wind code').selectOption('ASCE 7-22')
    await page.getByLabel('Exposure').selectOption('B')
    await type(page, { Name: 'Delay wall', Weight: '7000' })
    await tap(page, 'Type in the engineer’s own levels instead')
    await type(page, { 'The order': 'Clear the area', Gust: '35' })
    await page.getByLabel('It means').selectOption('Evacuate')
    await tap(page, 'Check the plan')
    await expect.poll(problem(page)).toMatch(/^weight: .*unit/)
    expect(await page.getByRole('link', { name: /^Next/ }).count()).toBe(0)
    expect(await seriousFindings(page)).toEqual([])

    await goTo(page, 'settings/people')
    await page.getByText('What you began under Structures is not saved yet').waitFor()
    await goTo(page, 'settings/structures')
    await type(page, { Weight: '7000 lb' })
    await tap(page, 'Check the plan')
    await page.frameLocator('iframe').getByText('Clear the area').first().waitFor()
    expect(await cardText(page, 'Check the plan')()).toContain(
      'Still the example’s: width 5 m, depth 3 m, clearance 2.5 m, base 4 m, friction 0.6.',
    )
    expect((await site.state()).structures).toEqual([])
    await confirmPlan(page)
    const file = parse(site.read('delay-wall.yaml'))
    expect([file.wind, file.plan]).toEqual([
      { code: 'asce-7-22', exposure: 'B' },
      { levels: [{ name: 'Clear the area', stage: 'evacuate', gust: 'over 35 mph' }] },
    ])

    await goTo(page, 'settings/sensors')
    await expect.poll(cardText(page, 'Anemometers')).toMatch(/No height is given.*No wind data/)
    await tap(page, 'Rehearse Delay wall')
    await expect.poll(textOf(page, 'hwap-header .mode')).toMatch(/not live/i)
    await site.pass(180_000)
    await expect.poll(textOf(page, 'hwap-banner h1')).toMatch(/Clear the area/i)
    expect(await site.structure()).toMatchObject({ live: false, peakGustMph: null })
    expect(await site.text('/api/events.csv')).not.toMatch(/evacuate,/)
    expect((await site.text('/api/readings.csv')).trim().split('\n')).toHaveLength(1)
  })

  test('show a hand edit in words, ask why, refuse the later of two saves, and restore', async () => {
    const site = await liveSite()
    await site.startEvent()
    const looser = roof()
    looser.plan.levels[1].gust = 'over 35 mph'
    site.write({ roof: looser })
    const page = await visit(site, 'settings/site')
    await expect
      .poll(cardText(page, 'The files were changed by hand'))
      .toMatch(/over 30 mph.* to .*over 35 mph.*Looser/)
    await type(page, { Reason: 'More ballast' })
    expect(await seriousFindings(page)).toEqual([])
    await tap(page, 'Apply the change')
    await saved(page)

    await type(page, { 'Name of the site': 'Mine' })
    await site.save({ part: 'site', before: {}, values: { name: 'Theirs' } })
    await tap(page, 'Save')
    await expect.poll(problem(page)).toContain('Somebody else has changed this')
    await tap(page, 'Cancel')
    await expect.poll(() => page.getByLabel('Name of the site').inputValue()).toBe('Theirs')

    await goTo(page, 'settings/changes')
    await expect
      .poll(cardText(page, 'Earlier settings'))
      .toMatch(/by API token.*by Stage manager.*from the files/)
    expect(await seriousFindings(page, ['day'])).toEqual([])
    await page.getByRole('button', { name: 'Restore…' }).last().click()
    await tap(page, 'Go back to these')
    await saved(page)
    expect(parse(site.read('roof.yaml'))).toEqual(roof())
    expect(await site.text('/report')).toMatch(
      /By Stage manager. Why: More ballast[^]*over 35 mph.* to .*over 30 mph/,
    )
  })

  test('follow the weather, explain a slip, and take the site to another venue', async () => {
    const services = await startWeather()
    const weather = { urls: services.settings.urls, lightning: { hold: '10 km' } }
    const first = await liveSite({ site: { ...siteFile(), weather } })
    const page = await visit(first, 'settings/site')
    await page.getByText('Forecasts, warnings and lightning').click()
    await page.getByLabel('Use the weather services').check()
    await type(page, { Latitude: '32.78', Longitude: '-96.8', 'Contact email': 'crew@example.org' })
    expect(await seriousFindings(page, ['day'])).toEqual([])
    await tap(page, 'Save')
    await saved(page)
    expect(parse(first.read('site.yaml')).weather).toEqual({
      ...weather,
      latitude: 32.78,
      longitude: -96.8,
      contact: 'crew@example.org',
    })
    await expect.poll(() => services.requests.map(({ url }) => url).join()).toContain('32.78,-96.8')

    for (const [step, button] of [
      ['sensors', 'Add an anemometer'],
      ['people', 'Add a person'],
      ['tablets', 'Crew'],
    ]) {
      await goTo(page, `settings/${step}`)
      await tap(page, button)
      expect(await seriousFindings(page, ['day'])).toEqual([])
    }

    await goTo(page, 'settings/sensors')
    await type(page, { Name: 'Mast', Height: '3,5' })
    await tap(page, 'Save')
    await expect.poll(problem(page)).toMatch(/^height: "3,5 ft" has a comma/)
    await goTo(page, 'settings/people')
    await tap(page, 'Cancel')
    await tap(page, 'Message services')
    await type(page, { 'Account SID': `AC${'0'.repeat(32)}` })
    await tap(page, 'Save')
    await expect
      .poll(problem(page))
      .toMatch(/auth_token: missing services.*from: missing; expected a phone number/)

    await goTo(page, 'settings/changes')
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Download this site').click(),
    ])
    const buffer = readFileSync(await download.path())
    const next = await liveSite({ site: { setting_up: true, weather } })
    const there = await visit(next, 'settings/changes')
    const load = (buffer) =>
      there.getByLabel('Load a site').setInputFiles({ name: 'site.json', mimeType: 'text/plain', buffer })
    await load(Buffer.from('time,gust'))
    await expect.poll(problem(there)).toBe('site.json is not a site that hwap downloaded.')
    await load(buffer)
    await expect.poll(cardText(there, 'Check the plan')).toMatch(/other venue's.*place for the weather/)
    expect(await seriousFindings(there, ['day'])).toEqual([])
    await confirmPlan(there)
    expect(await next.structure()).toMatchObject({ name: 'Roof' })
    expect(parse(next.read('site.yaml')).weather.urls).toEqual(weather.urls)
  })
})
