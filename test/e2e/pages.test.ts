import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { MINUTE_MS } from '../../core/time.ts'
import { tap, textOf } from '../dashboard/browser.ts'
import { answer, cardText, FESTIVAL, goTo, row, visitor } from '../dashboard/pages/visit.ts'
import { PHONE } from '../support/browser.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { blow, startSite } from '../support/server.ts'
import { SECRETS, serviceSettings, startServices } from '../support/services.ts'

const visit = visitor()
const TOUCH_PHONE = { viewport: PHONE, hasTouch: true, isMobile: true, colorScheme: 'dark' }

/** 19:00 to 20:00: one gust of 37.3 mph at 19:04:04, a confirmation, and no data from 19:06 until the last seconds. */
async function siteWithHistory() {
  const site = await startSite({ clock: fakeClock(), yaml: 'time_zone: UTC' })
  await site.post('/api/event/start', FESTIVAL)
  await site.pass(4 * MINUTE_MS, 12)
  await site.pass(4000, 37.3)
  await site.pass(56_000, 12)
  await site.post('/api/structures/screen/height', { heightFt: 20 })
  await site.pass(MINUTE_MS, 12)
  await site.pass(53 * MINUTE_MS + 56_000)
  await site.pass(4000, 10)
  await site.post('/api/event/end')
  return site
}

const shownRange = (page) =>
  page.locator('hwap-wind-chart').evaluate(({ fromMs, toMs }) => ({ fromMs, toMs }))

/** A finger drawn along an element, from and to a share of its width. */
async function swipe(page, locator, from: number, to: number) {
  await locator.evaluate((element) => element.scrollIntoView({ block: 'center' }))
  const { x, y, width, height } = await locator.boundingBox()
  const input = await page.context().newCDPSession(page)
  const touch = (type, ...shares) =>
    input.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: shares.map((share) => ({ x: x + share * width, y: y + height / 2 })),
    })
  await touch('touchStart', from)
  for (const part of [0.25, 0.5, 0.75, 1]) await touch('touchMove', from + (to - from) * part)
  await touch('touchEnd')
}

describe.skipIf(lacks('chromium'))('the history page', () => {
  test('keeps a lone gust from the whole event down to seconds, and lists what happened', async () => {
    const page = await visit(await siteWithHistory(), 'history', null)
    const chart = cardText(page, 'Wind history')
    await expect.poll(chart).toMatch(/37\.3 mph.*19:00:00 to 13 Jun 20:00:00/)
    expect(await cardText(page, 'Orders, confirmations and gaps')()).toMatch(
      /No wind data for 54 min.*19:05:00 △ Confirmed Screen confirmed at 20 ft.*19:04:04 ▼ Order LOWER SCREEN TO 20 FT/,
    )
    expect(await page.locator('hwap-wind-chart .gap').count()).toBeGreaterThan(0)
    expect(await page.locator('hwap-wind-chart .mark').count()).toBeGreaterThan(1)

    for (const span of ['7 min', '44 s', '10 s']) {
      await tap(page, 'Zoom to peak')
      await expect.poll(textOf(page, '[aria-busy=false] [aria-label="Wind history"]')).toContain(`(${span})`)
      expect(await chart()).toContain('37.3 mph')
    }
    expect(await chart()).toContain('at 13 Jun 19:04:04')
    for (let i = 0; i < 3; i++) await tap(page, 'Later ›')
    await expect.poll(chart).toContain('Highest gust 12.0 mph')

    await tap(page, 'Show all')
    await row(page, 'Screen confirmed').getByRole('button').click()
    await expect.poll(chart).toContain('19:04:00 to 13 Jun 19:06:00')
    for (let i = 0; i < 4; i++) await tap(page, 'Later ›')
    await expect.poll(chart).toContain('No wind data in this time')
  })

  test('zooms and pans under a finger', async () => {
    const page = await visit(await siteWithHistory(), 'history', null, TOUCH_PHONE)
    await expect.poll(cardText(page, 'Wind history')).toContain('37.3 mph')
    await swipe(page, page.locator('hwap-wind-chart'), 0.05, 0.35)
    await expect.poll(cardText(page, 'Wind history')).toMatch(/37\.3 mph.*19:00:00 to 13 Jun 19:1\d/)
    const before = await shownRange(page)
    await swipe(page, page.getByLabel('Move through time'), 0.05, 0.99)
    await expect.poll(cardText(page, 'Wind history')).toMatch(/10\.0 mph.*to 13 Jun 20:00:00/)
    const after = await shownRange(page)
    expect(after.toMs - after.fromMs).toBe(before.toMs - before.fromMs)
  })
})

describe.skipIf(lacks('chromium'))('the what-if page', () => {
  test('works out supposed figures, says that they are not live, and changes nothing', async () => {
    const site = await startSite()
    const wind = await blow(site.brokerUrl, 8)
    const page = await visit(site, 'what-if', null)
    const outcome = cardText(page, 'What would follow')
    await page.getByLabel('Gust in mph').fill('')
    await expect.poll(outcome).toContain('Nothing is worked out')
    await page.keyboard.type('3')
    wind.set(21)
    await expect.poll(textOf(page, 'hwap-watch a')).toContain('CREW TO STANDBY')
    await page.keyboard.type('6.0')
    await expect.poll(outcome).toMatch(/“lower screen to 20 ft”.*Overturning Governs.*under 1\.5/)
    expect(await page.getByLabel('Gust in mph').inputValue()).toBe('36.0')
    expect(await textOf(page, 'main .banner')()).toContain('NOT LIVE')

    // Ballast resists at the legs' reach.
    const capacity = async () => Number(/capacity ([\d,]+)/.exec(await outcome())[1].replace(',', ''))
    const bare = await capacity()
    await page.getByLabel('Ballast in lb').fill('1000')
    const { legReachFt } = (await site.get('/api/site')).structures[0].structure.frame
    await expect
      .poll(async () => Math.abs((await capacity()) - bare - 1000 * legReachFt))
      .toBeLessThanOrEqual(1)
    await page.getByLabel('Ballast in lb').fill('0')
    await tap(page, '20 ft')
    await expect.poll(outcome).toContain('meets 1.5')
    expect(await site.structure()).toMatchObject({ stage: 'standby', confirmedHeightFt: null })
  })

  test('works on the whole weight of a ballasted panel', async () => {
    const yaml = '{ units: { speed: m/s, length: m }, structures: [{ id: it, file: ballasted.yaml }] }'
    const page = await visit(await startSite({ yaml }), 'what-if', null)
    expect(await page.getByLabel('Total weight in kg').inputValue()).toBe('3000')
    await page.getByLabel('Gust in m/s').fill('20')
    await page.getByLabel('Total weight in kg').fill('1500')
    // 0.625 × 20² × 1.8 on 15 m² is 6.75 kN at 4 m, against 14.71 kN at 2 m and a friction of 0.6.
    await expect
      .poll(cardText(page, 'What would follow'))
      .toMatch(
        /Overturning Governs Load 27\.0 kN·m, capacity 29\.4 kN·m 1\.08 under 1\.2.*Sliding.*1\.30 meets/,
      )
  })

  test('takes any of the site’s structures, in the site’s units', async () => {
    const yaml = `
      units: {speed: m/s, length: m}
      structures:
        - {id: a, name: Left}
        - {id: b, name: Right}
        - {id: c, name: Sign, file: post-sign.yaml}
        - {id: d, name: Table, file: engineers-table.yaml}`
    const page = await visit(await startSite({ yaml }), 'what-if', null)
    // 14 m/s is 31.3 mph, over the 30 mph rating of the full height; 25 ft is 7.62 m.
    await page.getByLabel('Gust in m/s').fill('14')
    await page.getByLabel('Structure', { exact: true }).selectOption('Right')
    await expect.poll(cardText(page, 'What would follow')).toMatch(/“lower screen to 7\.6 m”.*kN·m/)
    expect(await page.locator('main .drawing svg').getAttribute('aria-label')).toMatch(/^Right\./)

    await page.getByLabel('Structure', { exact: true }).selectOption('Sign')
    await expect.poll(cardText(page, 'What would follow')).toMatch(/Post bending Governs/)
    expect(await cardText(page, 'Suppose')()).not.toMatch(/Ballast|height/)
    await page.getByLabel('Structure', { exact: true }).selectOption('Table')
    await expect.poll(cardText(page, 'What would follow')).toContain('Not known')
  })
})

function siteWith(services, recipients) {
  for (const [name, value] of Object.entries({ ...SECRETS, SLACK_URL: `${services.url}/slack` }))
    vi.stubEnv(name, value)
  onTestFinished(() => void vi.unstubAllEnvs())
  return startSite({ yaml: JSON.stringify({ recipients, services: serviceSettings(services) }) })
}

describe.skipIf(lacks('chromium'))('the people page', () => {
  test('shows the links only to the responsible person, who can revoke a sign-in', async () => {
    const site = await startSite()
    const crew = await visit(site, 'people', 'crew')
    await expect.poll(cardText(crew, 'Signed in')).toContain('Only the responsible person')
    const page = await visit(site, 'people')
    const links = cardText(page, 'Sign-in links')
    await expect.poll(links).toContain('Tap one')
    await tap(page, 'Crew')
    await expect.poll(links).toContain(`#key=${site.credentials.keys.crew}`)
    await expect
      .poll(() => page.getByAltText('QR code').evaluate((image) => image.naturalWidth))
      .toBeGreaterThan(0)

    await tap(row(page, 'Head rigger'), 'Revoke')
    await answer(page, 'Revoke the sign-in')
    await expect
      .poll(cardText(page, 'Signed in'))
      .toMatch(/^Signed in Stage manager [^R]*Responsible[^R]*Revoke$/)
    expect(await links()).not.toContain(site.credentials.keys.crew)
    expect(await crew.evaluate(async () => (await (await fetch('/api/me')).json()).person)).toBeNull()
  })

  test('sends a drill, and shows each channel and who answered', async () => {
    const services = await startServices()
    services.faults.slack = { status: 403 }
    const site = await siteWith(services, [
      { name: 'Head rigger', channels: { ntfy: { env: 'NTFY_TOPIC' } } },
      { name: 'Promoter', channels: { slack: { env: 'SLACK_URL' } } },
    ])
    const page = await visit(site, 'people', 'crew')
    await tap(page, 'Send a drill')
    await answer(page, 'Send the drill')
    const drill = cardText(page, 'Drill')
    await expect
      .poll(drill)
      .toMatch(/0 of 2 answered Head rigger ntfy: accepted.*No answer yet Promoter slack: failed/)
    const { fields } = services.accepted.find(({ text }) => text.includes('TEST ONLY'))
    await fetch(fields.click, { method: 'POST' })
    await expect.poll(drill).toMatch(/1 of 2 answered Head rigger.*Answered in \d+ s Promoter.*No answer yet/)
  })

  test('gives the responsible person the link that pairs a phone on Telegram, once', async () => {
    const services = await startServices()
    const site = await siteWith(services, [{ name: 'Promoter', channels: { telegram: 'pair' } }])
    const page = await visit(site, 'people')
    const told = cardText(page, 'Who is told')
    await expect.poll(told).toContain('telegram: not paired yet')
    await tap(page, 'QR code')
    await expect.poll(told).toContain('press Start in Telegram')
    const [, code] = /https:\/\/t\.me\/wind_bot\?start=(\S+)/.exec(await told())
    const message = { chat: { id: 7 }, date: Math.floor(Date.now() / 1000), text: `/start ${code}` }
    services.inbound.telegram.push({ message })
    await expect
      .poll(() => services.accepted)
      .toMatchObject([{ to: 7, text: expect.stringMatching(/^WIND ALERTS NOW COME HERE.* as Promoter/) }])
    for (let i = 0; i < 2; i++) await tap(page, 'QR code')
    await expect.poll(told).toContain('Paired.')
    expect(await told()).not.toContain(code)
  })
})

describe.skipIf(lacks('chromium'))('every page', () => {
  test('fits a phone, with targets large enough for a glove', async () => {
    const site = await startSite()
    await site.post('/api/event/start', FESTIVAL)
    await site.post('/api/holds', { kind: 'lightning' })
    const page = await visit(site, 'event', 'responsible', TOUCH_PHONE)
    const ready = {
      event: 'Tick off',
      history: 'Show all',
      'what-if': 'Off',
      replay: 'Choose a file…',
      people: 'Revoke',
    }
    for (const [id, name] of Object.entries(ready)) {
      await goTo(page, id)
      await page.getByRole('button', { name, exact: true }).first().waitFor()
      const misfits = await page
        .locator('main')
        .locator('button, .button, input')
        .filter({ visible: true })
        .evaluateAll((all) =>
          all.flatMap((target) => {
            const { width, height, right } = target.getBoundingClientRect()
            return Math.min(width, height) < 48 || right > 390 ? target.outerHTML : []
          }),
        )
      expect(misfits, id).toEqual([])
      expect(await page.evaluate(() => document.documentElement.scrollWidth), id).toBe(PHONE.width)
    }
  })
})
