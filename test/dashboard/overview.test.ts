import { describe, expect, test } from 'vitest'
import { barOf } from '../../dashboard/live/alert-groups.ts'
import { worstFirst } from '../../dashboard/live/matters.ts'
import { isSaid, namedMatters, namesText, shortName } from '../../dashboard/live/site-matters.ts'
import { nextLimit, siteOdds, siteWind } from '../../dashboard/live/site-wind.ts'
import { tileWords } from '../../dashboard/live/tile-words.ts'
import { watchAll } from '../../dashboard/live/watched.ts'
import { PHONE } from '../support/browser.ts'
import { lacks } from '../support/needs.ts'
import { headline, layoutFaults, sharedBrowser, tap, textOf } from './browser.ts'
import { alert, at, GALLERY, LOST, siteOf, viewOf } from './gallery.ts'
import { goTo } from './pages/visit.ts'
import { siteGallery } from './sites.ts'
import { startStandIn } from './stand-in.ts'

const US = { speed: 'mph', length: 'ft' }
const watched = (view) => watchAll(siteOf(view), view, US)
const standings = (view) => worstFirst(watched(view), view)
const named = (id: string, ...state) => ({ ...at(...state), id, name: id })

test("a banner names all that it speaks of, and never gives one structure's height as another's", () => {
  const calm = viewOf([named('A', 9), { ...named('B', 9), stepRank: 0 }, named('C', 9)])
  const site = siteOf(calm)
  const { plan } = site.structures[1].structure
  site.structures[1].structure.plan = { ...plan, heights: plan.heights.slice(1) }
  const [matter] = namedMatters(standings({ ...calm, site }), 3)
  expect(matter).toMatchObject({ headline: 'NO ACTION', subject: 'All 3 structures' })
  expect(matter.detail).not.toMatch(/\d/)

  const storm = viewOf([named('A', 33), named('B', 47), named('C', 33)])
  expect(namedMatters(standings(storm), 3).map(({ headline, subject }) => [headline, subject])).toEqual([
    ['EVACUATE', 'B'],
    ['LOWER SCREEN TO 25 FT', 'A and C'],
  ])
})

test('long names stay told apart by their ends, and a long list is counted', () => {
  const [left, right] = ['left', 'right'].map((side) => `${'Very long name '.repeat(5)}${side}`)
  expect([shortName(left).slice(-4), shortName(right).slice(-5), shortName(left).length <= 36]).toEqual([
    'left',
    'right',
    true,
  ])
  expect(namesText([left, right, 'Bar'], 12)).toMatch(/left and 2 more$/)
})

test.for([
  [at(9), 'quiet', []],
  [at(33), 'solid', ['To do']],
  [at(33, 25), 'framed', ['Done']],
  [at(33, 25, LOST), 'solid', ['Order stands']],
  [at(33, 30, LOST), 'solid', ['To do', 'No wind data']],
  [at(47, 12), 'solid', []],
  [at(47, 30), 'solid', ['Lower to 12\u00a0ft']],
  [at(52, 30), 'solid', []],
  [at(9, 30, { failedChecks: ['Truss shear'] }), 'quiet', ['Truss fails check']],
])(
  'a tile tells what is done from what is not, and sends nobody to a keep-clear (%#)',
  ([state, look, flags]) => {
    const words = tileWords(standings(viewOf(state))[0])
    expect([words.look, words.flags.map(({ text }) => text)]).toEqual([look, flags])
  },
)

test("the site's wind is the highest anywhere, and says which anemometers it lacks", () => {
  const own = (id, mph) => ({
    sensors: [{ ...at(mph).sensors[0], id }],
    sensorWind: [{ id, gustMph: mph, meanMph: null, directionDeg: mph * 10 }],
    gustMph: mph,
  })
  const all = watched(
    viewOf([named('A', 19, 30, own('a', 12)), named('B', 26, 30, own('b', 24)), named('C', 5, 30, LOST)]),
  )
  expect(siteWind(all)).toMatchObject({
    gustMph: 24,
    peak: { mph: 26 },
    directionDeg: 240,
    missing: [{ id: 'tower' }],
  })
  // A is 1 mph short of standby, and B 4 mph short of lowering.
  expect(nextLimit(all, 24)).toMatchObject({ limit: 'over 20 mph', meaning: 'Standby: A (12.0 mph there)' })
})

test('advice gives its odds in place of a promise', () => {
  const expected = alert('outlook', 'standby', 'Expect over 20 mph soon: crew to standby', {
    detail: "from the site's own wind. About 1 in 4 that it passes 20 mph in 15 minutes",
  })
  const view = viewOf(at(18, 30, { outlookOdds: { limitMph: 20, share: 0.25 } }), [expected])
  expect(standings(view)[0].matters[0]).toMatchObject({
    detail: 'Chance of passing 20 mph within 15 min: about 1 in 4.',
    cause: "Advice from the site's own wind",
  })
  expect(tileWords(standings(view)[0]).flags).toEqual([{ text: 'Advice', tone: 'normal' }])
})

test("the site's odds are the shortest that any structure has, and say whose they are", () => {
  const odds = (id, limitMph, share) => named(id, 18, 30, { outlookOdds: { limitMph, share } })
  expect(siteOdds(watched(viewOf([odds('A', 30, 0.03), odds('B', 20, 0.25), named('C', 9)])))).toBe(
    'Chance of passing 20 mph within 15 min: about 1 in 4 (B)',
  )
  expect(siteOdds(watched(viewOf([named('A', 9), named('B', 9)])))).toBeNull()
})

test('the odds name a limit as its plan wrote it, in whichever unit', () => {
  const [, view] = siteGallery(12, 'building')['12-building']
  // The delay screens stand by over 8 m/s, which is 17.895 mph.
  const inUnit = (speed) => siteOdds(watchAll(view.site, view, { ...US, speed })).split(' within')[0]
  expect(['m/s', 'mph'].map(inUnit)).toEqual(['Chance of passing 8 m/s', 'Chance of passing 17.8 mph'])
})

test('the bar does not repeat the order, and its tap leaves what is only in the list', () => {
  const others = ['ONE', 'TWO', 'THREE'].map((words) => alert('check', 'standby', words))
  const view = viewOf(at(33), [alert('order', 'lower', 'LOWER SCREEN TO 25 FT'), ...others])
  const bar = barOf(view.alerts, (each) => isSaid(standings(view), each))
  expect(bar).toMatchObject({ covered: view.alerts.slice(0, 3), more: 1 })
  expect([bar.heading, ...bar.lines].join()).toMatch(
    /^3 alerts need an answer,Also ONE.*Also TWO[^,]*, at 19:40$/,
  )
})

describe.skipIf(lacks('chromium'))('the overview', () => {
  const open = sharedBrowser()

  test('does not let a finger that is already down answer an alert that has just come', async () => {
    const [, view] = GALLERY.overview
    const server = await startStandIn(view)
    const page = await open(server.url)
    const button = page.getByRole('button', { name: 'Acknowledge' })
    await button.click({ trial: true })
    await button.hover()
    await page.mouse.down()
    const late = alert('order', 'standby', 'CREW TO STANDBY', { structureId: 'e' })
    server.send({ type: 'change', alerts: [...view.alerts, late] })
    await page.getByText('4 alerts need an answer').waitFor()
    await button.click({ trial: true })
    await page.mouse.up()
    await button.click()
    await expect.poll(() => server.posts.length).toBeGreaterThan(0)
    expect(server.posts).toEqual([['/api/alerts/ack', { ids: expect.arrayContaining([late.id]) }]])
  })

  test('on a phone names the orders whose tiles are below the fold, before a tap answers them', async () => {
    const orders = [
      alert('order', 'lower', 'LOWER SCREEN TO 20 FT', { structureId: 'A', subject: 'A' }),
      alert('order', 'lower', 'LOWER SCREEN TO 25 FT', { structureId: 'B', subject: 'B' }),
    ]
    const server = await startStandIn(viewOf([named('A', 37), named('B', 33)], orders))
    const page = await open(server.url)
    const words = textOf(page, 'hwap-live hwap-alerts .words')
    await expect.poll(words).toBe('2 alerts need an answer')
    await page.setViewportSize(PHONE)
    await page.reload()
    await expect.poll(words).toMatch(/^2 alerts need an answer Also LOWER SCREEN TO 25.FT: B\b/)
  })

  test('shows unlikely advice without asking for an answer, until it is likely', async () => {
    const advice = alert('outlook', 'standby', 'Expect over 20 mph soon: crew to standby')
    const server = await startStandIn(viewOf(at(18), [{ ...advice, quiet: true }]))
    const page = await open(server.url)
    const button = page.getByRole('button', { name: 'Acknowledge' })
    await page.getByText('CREW TO STANDBY').first().waitFor()
    expect(await button.count()).toBe(0)
    server.send({ type: 'change', alerts: [advice] })
    await button.waitFor()
  })

  test('clears only the structures that are ticked, and not one whose wind came back meanwhile', async () => {
    const ready = (id) => named(id, 47, 12, { allClear: 'ready' })
    const server = await startStandIn(viewOf([ready('A'), ready('B'), ready('C'), named('D', 47)]))
    const page = await open(server.url)
    await tap(page, 'Give the all-clear…')
    await page.getByText('D. All-clear possible in 28 min.').waitFor()
    await page.getByLabel('All 3').check()
    const change = (id, allClear) => server.send({ type: 'change', structures: [{ id, allClear }] })
    change('B', 'too-windy')
    await page.getByLabel('All 2').waitFor()
    for (const id of ['B', 'D']) change(id, 'ready')
    await page.getByLabel('All 4').waitFor()
    await tap(page, 'Give the all-clear for 2')
    await expect.poll(() => server.posts).toEqual([['/api/all-clear', { ids: ['A', 'C'] }]])
  })

  test("gives an evacuation the largest type over another structure's tick and over any page", async () => {
    const order = alert('order', 'evacuate', 'EVACUATE', { structureId: 'Roof' })
    const server = await startStandIn(viewOf([named('Screen', 33, 25), named('Roof', 47)], [order]))
    const page = await open(`${server.url}/#/live/Screen`)
    await expect.poll(headline(page)).toBe('KEEP SCREEN AT 25 FT')
    expect(await layoutFaults(page, 'EVACUATE')).toEqual([])
    expect(await textOf(page, 'hwap-live hwap-alerts .words')()).toBe('This needs an answer')
    await goTo(page, 'event')
    await page.locator('hwap-event-page').waitFor()
    expect(await layoutFaults(page, 'EVACUATE')).not.toContainEqual(expect.stringMatching(/^largest/))
  })

  test('follows structures that are added, renamed and removed, and a change of units', async () => {
    const server = await startStandIn(viewOf([named('A', 9), named('B', 9)]))
    const page = await open(`${server.url}/#/live/B`)
    await expect.poll(textOf(page, 'hwap-banner .name')).toBe('B')
    const view = viewOf([{ ...named('A', 33), name: 'Renamed' }, named('C', 9)])
    server.show({ ...view, site: { ...siteOf(view), units: { speed: 'm/s', length: 'm' } } })
    await expect.poll(textOf(page, 'hwap-tile h3')).toBe('Renamed C')
    expect(await headline(page)()).toBe('LOWER SCREEN TO 7.6 M')
  })

  test('gives the outlook with its odds', async () => {
    const odds = { outlookOdds: { limitMph: 20, share: 0.17 } }
    const server = await startStandIn(viewOf([named('A', 9), named('B', 18, 30, odds)]))
    const page = await open(server.url)
    for (const part of ['hwap-site-wind', 'hwap-outlook']) {
      await page.locator(part).getByText('Chance of passing 20 mph within 15 min: about 1 in 6').waitFor()
      await goTo(page, 'live/B')
    }
    expect(server.posts).toEqual([])
  })
})
