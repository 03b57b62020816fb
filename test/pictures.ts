// `npm run pictures` takes every picture in docs/images afresh, from the built product.
import { resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { OwnHardware } from '../cli/hardware.ts'
import { headline, sharedBrowser, tap } from './dashboard/browser.ts'
import { GALLERY } from './dashboard/gallery.ts'
import { goTo, visitor } from './dashboard/pages/visit.ts'
import { siteGallery } from './dashboard/sites.ts'
import { startStandIn } from './dashboard/stand-in.ts'
import { structureAt, summaryAt } from './server/fleet/support.ts'
import { fakeClock } from './support/clock.ts'
import { startLocalMosquitto } from './support/mosquitto.ts'
import { startHwap } from './support/process.ts'
import { mqttClient, startSite } from './support/server.ts'

const open = sharedBrowser()
const visit = visitor()
const save = (view, name, options = {}) =>
  view.screenshot({ path: resolve(import.meta.dirname, `../docs/images/${name}.png`), ...options })

async function tabletShowing([order, view], options = {}) {
  const page = await open((await startStandIn({ ...view, mode: 'live' })).url, options)
  await tap(page, 'Turn on and test')
  await expect.poll(headline(page)).toBe(order)
  await page.waitForLoadState('networkidle')
  return page
}

test.each(['calm', 'standby', 'lower', 'lowered', 'evacuate', 'keep-clear', 'lost'])(
  'the crew card: %s',
  async (state) => {
    const page = await tabletShowing(GALLERY[state], { deviceScaleFactor: 0.75 })
    await save(page.locator('hwap-banner'), `crew-${state}`)
  },
)

test('one structure, in US units', async () => save(await tabletShowing(GALLERY.lower), 'dashboard'))

test('the overview, in metric units', async () =>
  save(await tabletShowing(siteGallery(3)['3-evacuate']), 'overview'))

test('a metric site, from its plan to its report', async () => {
  const clock = fakeClock()
  const yaml = `
    name: Lakeside festival
    time_zone: Europe/Berlin
    units: { speed: m/s, length: m }
    sensors: [{ id: tower, name: Roof mast, height: 12 m, interval: 4 s }]
    structures: [{ id: stage, file: stage-roof.yaml }]`
  const site = await startSite({ yaml, clock, hardware: new OwnHardware() })
  await site.pass(8000, 12)
  const page = await visit(site, 'settings/structures', 'responsible', {
    viewport: { width: 1024, height: 900 },
  })
  await tap(page, 'Turn on and test')
  await tap(page, 'Understood')
  await tap(page, /^Change /)
  await page.getByRole('group', { name: 'Level 1' }).waitFor()
  await save(page, 'setup-plan')
  await goTo(page, 'live')

  await site.post('/api/event/start', { name: 'Saturday', responsible: 'Stage manager' })
  for (const mph of [14, 19, 24, 29, 35, 31, 22, 16]) {
    await site.pass(4 * 60_000, mph)
    const { alerts, structures } = await site.state()
    if (alerts.length > 0) await site.post('/api/alerts/ack', { ids: alerts.map(({ id }) => id) })
    for (const { id } of structures[0].actions) await site.post(`/api/structures/stage/actions/${id}/done`)
  }
  const report = await open(`${site.url}/report`, { viewport: { width: 850, height: 760 } })
  await expect.poll(() => report.innerText('body')).toContain('Saturday')
  await save(report, 'report')
})

test('the fleet page', async () => {
  const broker = await startLocalMosquitto()
  const [, url] = await startHwap(['fleet', '--broker', broker.url, '--port', '0']).printed(
    /Fleet page: +(\S+)/,
  )
  const client = await mqttClient(broker.url)
  const sites = [
    [
      'Harbour stage',
      'evacuate',
      { gustMph: 44, peakGustMph: 47, requiredHeightFt: 12, confirmedHeightFt: 12, factorOfSafety: 1.5 },
    ],
    [
      'County fair',
      'lower',
      { gustMph: 28, peakGustMph: 33, requiredHeightFt: 25, confirmedHeightFt: 25, factorOfSafety: 1.7 },
    ],
    ['Town square', 'normal', {}],
  ]
  const timer = setInterval(() => {
    for (const [i, [name, stage, wind]] of sites.entries()) {
      const structures = [structureAt(stage, { expectedGustMph: null, ...wind })]
      client.publish(`hwap/site-${i}/state`, summaryAt(Date.now(), stage, { name, structures }))
    }
  }, 250)
  onTestFinished(() => clearInterval(timer))
  const page = await open(url, { viewport: { width: 1200, height: 480 } })
  await expect.poll(() => page.innerText('body')).toContain('NO ACTION')
  await save(page, 'fleet')
})
