import { describe, expect, test } from 'vitest'
import { headline, heard, listen, sharedBrowser, signIn, tap, textOf } from '../dashboard/browser.ts'
import { tracked } from '../weather/entries.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { startSite } from '../support/server.ts'
import { startWeather } from '../support/weather.ts'

const MINUTE_MS = 60_000

describe.skipIf(lacks('chromium'))('before the wind arrives', () => {
  const open = sharedBrowser()

  /** Calm air, and a clock that is months away from the browser's. */
  async function calmSite(gustsMph = [], choices = {}) {
    const clock = fakeClock()
    const weather = await startWeather(clock)
    weather.state.gustsMph.splice(0, gustsMph.length, ...gustsMph)
    const site = await startSite({
      clock,
      yaml: JSON.stringify({ time_zone: 'UTC', weather: { ...weather.settings, ...choices } }),
    })
    await site.pass(8000, 8)
    const page = await open(`http://127.0.0.1:${site.port}/#key=${site.credentials.keys.responsible}`)
    await signIn(page, 'Stage manager')
    return { site, weather, page }
  }

  test('a weather warning takes over the screen in calm air', async () => {
    const { site, weather, page } = await calmSite()
    await expect.poll(headline(page)).toBe('NO ACTION')
    weather.warn('Severe Thunderstorm Warning')
    await site.pass(2 * MINUTE_MS, 8)
    await expect.poll(headline(page)).toBe('SEVERE THUNDERSTORM WARNING')
    // The advice that its gust gives the screen is quiet, so only the warning asks for an answer.
    await expect.poll(textOf(page, 'hwap-alerts h2')).toBe('This needs an answer')
    await tap(page, 'Acknowledge')
    await expect
      .poll(async () => (await site.state()).alerts)
      .toMatchObject([
        { kind: 'weather', acknowledgedBy: 'Stage manager' },
        { kind: 'outlook', quiet: true, acknowledgedBy: null },
      ])
    expect(await site.structure()).toMatchObject({ stage: 'normal', peakGustMph: 8 })
  })

  test('a storm comes nearer on the plan view, and the services are credited', async () => {
    const { site, weather, page } = await calmSite([], { open_meteo: { non_commercial: true } })
    const news = async () => (await site.pass(1000, 8), textOf(page, 'hwap-forecast .news')())
    const eastward = async () =>
      parseFloat(await page.locator('hwap-plan-view .storm').getAttribute('points'))
    weather.state.storms = [tracked()]
    await site.pass(MINUTE_MS, 8)
    await expect.poll(news).toBe('Storm 28 mi west: could be here as early as 19:36.')
    const before = await eastward()
    await site.pass(2 * MINUTE_MS, 8)
    await expect.poll(eastward).toBeGreaterThan(before)
    expect(await eastward()).toBeLessThan(0)
    expect(await site.structure()).toMatchObject({ stage: 'normal', expectedGustMph: 50 })
    const why = textOf(page, 'hwap-outlook .line p')
    expect(await why()).toBe('because of a storm on its way')
    await site.pass(8000, 56)
    await expect.poll(why).toBe("from the site's own wind")
    expect(await page.getByRole('link', { name: /Open-Meteo/ }).getAttribute('href')).toBe(
      'https://open-meteo.com/',
    )
  })

  test('the outlook is shown with its odds, and sounds only once they are short', async () => {
    const site = await startSite({ clock: fakeClock() })
    const minutes = async (...peaksMph) => {
      for (const mph of peaksMph) await site.pass(MINUTE_MS, mph)
    }
    await minutes(15)
    const page = await open(site.url, {}, listen)
    await tap(page, 'Turn on and test')
    await page.getByText('Sound is off').waitFor({ state: 'hidden' })
    await heard(page)
    await minutes(18, 15, 18, 15, 18)
    await expect
      .poll(textOf(page, 'hwap-banner .words'))
      .toBe('Chance of passing 20 mph within 15 min: about 1 in 33.')
    expect(await heard(page)).toEqual([])
    await minutes(11, 19, 11, 19)
    await expect.poll(textOf(page, 'hwap-outlook .odds')).toMatch(/about 1 in 4$/)
    await expect.poll(() => heard(page)).not.toEqual([])
  })

  test('a declared 38 mph requires 20 ft until it is withdrawn', async () => {
    const { site, page } = await calmSite()
    await tap(page, 'Plan for a gust…')
    await page.getByLabel('Gust, mph').fill('38')
    await tap(page, 'Give orders for this gust')
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 20 FT')
    expect(await textOf(page, 'hwap-banner .subject')()).toContain('Planning for 38.0 mph')
    expect(await textOf(page, 'hwap-outlook .line p')()).toMatch(/^until \d\d:\d\d, by Stage manager$/)
    await tap(page, 'Change…')
    await tap(page, /^Stop planning for 38.0 mph/)
    await expect.poll(headline(page)).toBe('NO ACTION')
    expect(await site.structure()).toMatchObject({ requiredHeightFt: 30, declared: null })
  })

  test('a forecast only advises until it is adopted, with one tap', async () => {
    const { site, page } = await calmSite([33, 33])
    await expect
      .poll(async () => (await site.pass(4000, 8), headline(page)()))
      .toBe('PREPARE TO LOWER TO 25 FT')
    expect(await textOf(page, 'hwap-outlook .line div')()).toBe('Expect 33.0 mph from the weather forecast')
    expect(await site.structure()).toMatchObject({ stage: 'normal' })
    await tap(page, 'Act on it')
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 25 FT')
  })

  test('the forecast stays, and ages, while its service is down', async () => {
    const { site, weather, page } = await calmSite([10, 10, 10, 37, 47])
    const hours = textOf(page, 'hwap-forecast li div')
    const age = textOf(page, 'hwap-forecast .sources')
    await expect.poll(async () => (await site.pass(1000, 8), hours())).toContain('37 20 ft 47 Evac')
    expect(await age()).toMatch(/just now/)
    expect(await textOf(page, 'hwap-forecast .credit')()).toContain('National Weather Service')
    weather.state.down = true
    await site.pass(25 * MINUTE_MS, 8)
    await expect.poll(age).toMatch(/25 min old, not updating/)
    await site.pass(10 * MINUTE_MS, 8)
    await expect.poll(age).toMatch(/35 min old, not updating/)
    expect(await hours()).toContain('37 20 ft 47 Evac')
  })
})
