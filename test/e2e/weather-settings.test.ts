import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { tap } from '../dashboard/browser.ts'
import { goTo, visitor } from '../dashboard/pages/visit.ts'
import { european } from '../weather/entries.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { startSite } from '../support/server.ts'
import { startWeather } from '../support/weather.ts'

describe.skipIf(lacks('chromium'))('the weather form', () => {
  const visit = visitor()

  test('picks an area by name and a neighbour by distance, and puts them in force', async () => {
    const clock = fakeClock()
    const weather = await startWeather(clock)
    weather.state.canned.meteoAlarm = { body: { warnings: [european({ level: 2 })] } }
    const settings = {
      units: { speed: 'km/h', length: 'm' },
      sensors: [{ id: 'tower' }, { id: 'gate', name: 'West gate' }],
      weather: { ...weather.settings, nws: false },
    }
    const site = await startSite({ clock, yaml: JSON.stringify(settings) })
    await site.pass(4000, 8)
    const page = await visit(site, 'event')
    await page.getByText('This site has no source of official warnings.').waitFor()
    await goTo(page, 'settings/site')
    const form = page.locator('hwap-weather-settings')
    await page.getByText('Forecasts, warnings and lightning').click()
    const choose = (name, label) => form.getByRole('combobox', { name }).selectOption({ label })
    const type = async (label, text) => {
      await form.getByLabel(label).fill(text)
      await form.getByLabel(label).blur()
    }

    await choose(/^From/, 'Europe and the UK: MeteoAlarm')
    await tap(page, 'Save')
    await page
      .getByRole('alert')
      .getByText(/country/)
      .waitFor()
    await choose(/^Country/, 'Germany')
    await type('Height above sea level (m)', '300')
    await tap(form, 'List the areas')
    await choose(/^Area/, 'Hill')
    await choose(/^Expect a gust/, 'Also for distant lightning and thunderclouds')
    await tap(form, 'List nearby stations')
    await form.getByLabel(/KDAL.*8 km north-west/).check()
    await type('hold within (km)', '10')
    await choose(/^West gate/, 'A lookout, out toward the weather')
    await type('Distance (km)', '2.5')
    await type('Bearing', '270')
    await tap(page, 'Save')

    const written = () => parse(readFileSync(join(site.dir, 'site.yaml'), 'utf8')).weather
    await expect.poll(written).toEqual({
      ...weather.settings,
      meteoalarm: { country: 'germany', altitude: '300 m', area: 'DE001' },
      thunder: { when: 'cautious' },
      neighbours: ['KDAL'],
      lightning: { hold: '10 km' },
      lookouts: [{ sensor: 'gate', distance: '2.5 km', bearing: '270 deg' }],
    })
    await expect
      .poll(async () => (await site.pass(1000, 8), (await site.state()).forecast))
      .toMatchObject({
        warnings: [{ event: 'Yellow wind warning' }],
        neighbours: [{ name: 'KDAL' }, { name: 'West gate', distanceKm: 2.5, bearingDeg: 270 }],
        lightning: { holdKm: 10 },
      })
    await goTo(page, '')
    await page.locator('hwap-forecast .sources').click()
    for (const words of [/Issued by Weather Office at/, /Tie things down/, /EUMETNET – MeteoAlarm/])
      await page.locator('hwap-weather-details').getByText(words).waitFor()
  })
})
