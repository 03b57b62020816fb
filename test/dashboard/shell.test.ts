import { describe, expect, test } from 'vitest'
import { lacks } from '../support/needs.ts'
import { headline, heard, layoutFaults, listen, sharedBrowser, signIn, tap, textOf } from './browser.ts'
import { alert, at, GALLERY, NOW_MS, viewOf } from './gallery.ts'
import { startStandIn } from './stand-in.ts'

describe.skipIf(lacks('chromium'))('the dashboard', () => {
  const open = sharedBrowser()

  async function showing(name: string, hash = '', ...more) {
    const server = await startStandIn(GALLERY[name][1])
    return { server, page: await open(server.url + hash, ...more) }
  }

  test('asks who is acting, explains a wrong key, then carries out the tap', async () => {
    const { server, page } = await showing('lower')
    server.state.person = null
    await tap(page, '25 ft')
    await page.getByLabel('Your name').fill('Head rigger')
    await page.getByLabel('Sign-in link or key').fill('wrong')
    await tap(page, 'Sign in')
    await page.getByText('That key is not known.').waitFor()
    expect(server.posts).toEqual([])
    await page.getByLabel('Sign-in link or key').fill(`${server.url}/#key=right`)
    await tap(page, 'Sign in')
    await expect.poll(() => server.posts).toEqual([['/api/structures/screen/height', { heightFt: 25 }]])
  })

  test('says that a site has no source of warnings, but not of a replay', async () => {
    const view = { ...GALLERY.calm[1], forecast: null }
    const { server, page } = await showing('calm')
    const line = page.getByText('This site has no source of official warnings.')
    for (const [shown, count] of [
      [view, 1],
      [{ ...view, mode: 'replay' }, 0],
      [view, 1],
      [GALLERY.calm[1], 0],
    ]) {
      server.show(shown)
      await expect.poll(() => line.count()).toBe(count)
    }
  })

  test('takes the key out of the address, and needs only a name', async () => {
    const { server, page } = await showing('calm', '/#key=right')
    await signIn(page, 'Stage manager')
    expect(page.url()).toBe(`${server.url}/`)
    expect(server.state.person.name).toBe('Stage manager')
  })

  test('shows a refusal, and leaves the height as it was', async () => {
    const { server, page } = await showing('lower')
    server.state.refusal = 'The record is <b>closed</b>.'
    await tap(page, 'Off the structure')
    await expect.poll(textOf(page, '.refusal p')).toBe('Not done. The record is <b>closed</b>.')
    expect(await textOf(page, 'hwap-height [aria-pressed=true]')()).toBe('30 ft')
  })

  test('records the inspection and gives the all-clear, each only when it is due', async () => {
    const { server, page } = await showing('keep-clear')
    await expect.poll(textOf(page, 'hwap-steps footer')).toBe('All-clear possible in 28 min')
    expect(await page.locator('hwap-steps button').count()).toBe(0)
    server.show(GALLERY.inspection[1])
    await tap(page, 'Record the inspection…')
    await page.getByLabel('Who inspected').fill('Head rigger: no damage')
    await tap(page, 'Record the inspection')
    await expect.poll(() => server.posts).toHaveLength(1)
    const [, view] = GALLERY['all-clear']
    server.show({ ...view, structures: [{ ...view.structures[0], expectedGustMph: 52 }] })
    await tap(page, 'Give the all-clear…')
    await page.getByText('But the outlook is for 52.0 mph').waitFor()
    await tap(page, 'Give the all-clear')
    await expect
      .poll(() => server.posts)
      .toEqual([
        ['/api/structures/screen/inspection', { note: 'Head rigger: no damage' }],
        ['/api/all-clear', { ids: ['screen'] }],
      ])
  })

  test('at keep-clear marks no height to lower to', async () => {
    const { server, page } = await showing('evacuate')
    const invitations = () =>
      page
        .getByText(/^LIMIT$|once lowered|Dismantle|Tap where/)
        .or(page.locator('hwap-height button[data-tone]'))
        .count()
    await expect.poll(invitations).toBeGreaterThanOrEqual(5)
    server.show(GALLERY['keep-clear'][1])
    await expect.poll(headline(page)).toBe('KEEP CLEAR')
    expect(await page.getByText(/^LIMIT$|once lowered|Dismantle|Tap where/).count()).toBe(0)
    expect(await page.locator('hwap-height button[data-tone]').count()).toBe(0)
  })

  test('does not offer dismantling in a calm while lightning stops all work', async () => {
    const { server, page } = await showing('calm')
    await page.getByText('Under 15 mph: may dismantle').waitFor()
    server.show(GALLERY.lightning[1])
    await expect.poll(headline(page)).toBe('LIGHTNING: TAKE SHELTER')
    expect(await page.getByText(/dismantle/i).count()).toBe(0)
  })

  test('shows no gust and no margin without wind data', async () => {
    const { page } = await showing('lost')
    await expect.poll(textOf(page, 'hwap-figures .figure')).toBe('– – 12.6 – –')
    expect(await page.locator('[aria-current=step]').count()).toBe(0)
  })

  test('says what is wrong with a sensor, and sets its spike aside', async () => {
    const { server, page } = await showing('sensor')
    await page.locator('hwap-alerts').getByText('likely reads about 19% low').waitFor()
    await tap(page, '1 sensor warning')
    await page.getByLabel('Why is it not real wind?').fill('Hit by a cable')
    await tap(page, 'Set aside 26.0 mph')
    await expect
      .poll(() => server.posts)
      .toEqual([['/api/structures/screen/set-aside', { sensorId: 'tower', note: 'Hit by a cable' }]])
  })

  test("shows a device's problem though its readings keep coming", async () => {
    const [sensor] = at(4).sensors
    const problem = 'Several sensors are on the topic.'
    const server = await startStandIn(viewOf(at(4, 30, { sensors: [{ ...sensor, problem }] })))
    const page = await open(server.url)
    await page.locator('hwap-alerts').getByText(problem).waitFor()
    expect(await page.getByRole('button', { name: '1 sensor warning' }).count()).toBe(1)
  })

  test('does not let a reason typed for one spike set aside a higher one', async () => {
    const { server, page } = await showing('sensor')
    await tap(page, '1 sensor warning')
    await page.getByLabel('Why is it not real wind?').fill('Hit by a cable')
    const sensors = [{ ...GALLERY.sensor[1].structures[0].sensors[0], doubtfulGustMph: 52 }]
    server.send({ type: 'change', structures: [{ id: 'screen', sensors }] }, 'site')
    await page.getByRole('button', { name: 'Set aside 52.0 mph' }).waitFor()
    expect(await page.getByLabel('Why is it not real wind?').inputValue()).toBe('')
  })

  test("keeps the chosen units and theme, and declares by the server's clock in those units", async () => {
    const { server, page } = await showing('lower', '', { timezoneId: 'Asia/Tokyo' })
    for (const name of ['Menu', 'm/s', 'm', 'night']) await tap(page, name)
    await page.reload()
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 7.6 M')
    expect(await page.locator('html').getAttribute('data-theme')).toBe('night')
    // 35 mph is 15.646 m/s.
    expect(await textOf(page, 'hwap-steps ol')()).toContain('Lower to 6 m over 15.6 ')
    expect(await textOf(page, 'time')()).toBe('19:42:10')
    await tap(page, 'Plan for a gust…')
    await page.getByLabel('Gust, m/s').fill('17')
    await page.getByText('Calls for: LOWER SCREEN TO 6 M').waitFor()
    await page.getByLabel('Until').selectOption({ label: '22:00 (in 2 h 18 min)' })
    await tap(page, 'Give orders for this gust')
    await expect
      .poll(() => server.posts[0]?.[1])
      .toEqual({ gustMph: expect.closeTo(38.03, 2), untilMs: Date.parse('2026-06-14T03:00Z') })
  })

  test('opens one structure from the overview, and keeps the worst of the others in view', async () => {
    const { page } = await showing('overview')
    await page.getByRole('link', { name: /Entrance sign/ }).click()
    await expect.poll(headline(page)).toBe('NO ACTION')
    expect(await textOf(page, 'hwap-watch a')()).toBe(
      'EVACUATE Stage left screen Also NO WIND DATA and 2 more ›',
    )
    expect(await layoutFaults(page, 'EVACUATE')).toEqual([])
  })

  test('labels an uploaded replay, sends its taps to the replay, and still shows and sounds the real site', async () => {
    const server = await startStandIn(GALLERY.calm[1])
    server.views.replay = GALLERY.replay[1]
    const page = await open(`${server.url}/#/replay/live`, {}, listen)
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 12 FT')
    expect(await textOf(page, '.mode')()).toBe('REPLAY: NOT LIVE WIND')
    for (const name of ['Turn on and test', 'Pause', 'Jump to peak', '12 ft']) await tap(page, name)
    await page.getByLabel('Speed').selectOption('300')
    await page.getByLabel('Position').fill(String(NOW_MS - 5000))
    await expect.poll(() => server.posts).toHaveLength(5)

    await heard(page)
    const order = alert('order', 'evacuate', 'EVACUATE')
    server.show(viewOf(at(47), [order]))
    await expect.poll(textOf(page, 'hwap-watch a')).toMatch(/^LIVE NOW: EVACUATE/)
    await expect.poll(() => heard(page)).toContain(600)
    await tap(page.getByRole('region', { name: 'Live site' }), 'Acknowledge')
    await expect
      .poll(() => server.posts)
      .toEqual([
        ['/api/replay/control?source=replay', { playing: false }],
        ['/api/replay/control?source=replay', { seekMs: NOW_MS + 1e6, playing: false }],
        ['/api/structures/screen/height?source=replay', { heightFt: 12 }],
        ['/api/replay/control?source=replay', { speed: 300 }],
        ['/api/replay/control?source=replay', { seekMs: NOW_MS - 5000 }],
        ['/api/alerts/ack', { ids: [order.id] }],
      ])
    await page.getByRole('link', { name: 'Live', exact: true }).click()
    await expect.poll(headline(page)).toBe('EVACUATE')
  })

  test('pauses a replay that is served by itself without asking a name', async () => {
    const server = await startStandIn(GALLERY.replay[1])
    server.state.person = null
    await tap(await open(server.url), 'Pause')
    await expect.poll(() => server.posts).toEqual([['/api/replay/control', { playing: false }]])
  })

  test('keeps lost data in view over another page', async () => {
    const { page } = await showing('lost-standby', '/#/history')
    await expect
      .poll(textOf(page, 'hwap-watch a'))
      .toMatch(/^NO WIND DATA Stage left screen Also CREW TO STANDBY/)
    expect(await page.getByRole('button', { name: 'Acknowledge' }).count()).toBe(1)
  })

  test('covers the screen when the socket goes silent, keeps the order, and comes back', async () => {
    const { server, page } = await showing('lower')
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 25 FT')
    server.state.silent = true
    const cover = page.locator('hwap-not-connected')
    await cover.getByText('NOT CONNECTED').waitFor()
    expect(await cover.boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() })
    expect(await cover.getByText('LOWER SCREEN TO 25 FT').count()).toBe(1)
    expect(await page.locator('hwap-figures').count()).toBe(0)
    server.state.silent = false
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 25 FT')
  })
})
