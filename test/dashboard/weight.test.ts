import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { lacks } from '../support/needs.ts'
import { headline, sharedBrowser, tap, textOf } from './browser.ts'
import { GALLERY, MINUTE_MS, NOW_MS } from './gallery.ts'
import { PUBLIC, startStandIn } from './stand-in.ts'

test('everything that the live page loads is under 100 kB gzipped', () => {
  // The other pages' scripts are fetched when they are opened: the live page's are those that are imported outright.
  const files = readdirSync(PUBLIC, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => ({ name, bytes: readFileSync(join(parentPath, name)) }))
  const isCrewCard = (name) => /^crew[.-]/.test(name)
  const loaded = new Set(files.filter(({ name }) => !name.endsWith('.js') && !isCrewCard(name)))
  for (const { bytes } of loaded)
    for (const [, name] of String(bytes).matchAll(/(?:src=|from ?|import ?)"[\w./]*\/([\w.-]+\.js)"/g))
      loaded.add(files.find((file) => file.name === name))
  const names = [...loaded].map(({ name }) => name)
  expect(names).toEqual(expect.arrayContaining(['index.html', expect.stringMatching(/^index.*\.js$/)]))
  expect(names.filter((name) => name.includes('settings'))).toEqual([])
  expect([...loaded].reduce((sum, { bytes }) => sum + gzipSync(bytes).length, 0)).toBeLessThan(100_000)
})

describe.skipIf(lacks('chromium'))('a dashboard left open', () => {
  const open = sharedBrowser()

  test('holds no more after 12 hours of changing orders than after 3', { timeout: 180_000 }, async () => {
    const server = await startStandIn(GALLERY.calm[1])
    const page = await open(server.url)
    await tap(page, 'Turn on and test')
    const devtools = await page.context().newCDPSession(page)
    const states = ['standby', 'lower', 'lowered', 'evacuate', 'lost-lower', 'calm'].map(
      (name) => GALLERY[name],
    )

    /** A message for each 15 s of the hour, and a different order each 10 minutes. */
    async function playHour(hour: number) {
      for (const [index, [order, view]] of states.entries()) {
        const alerts = view.alerts.map((alert) => ({ ...alert, id: `${hour}.${index}.${alert.id}` }))
        const structures = view.structures.map((each) => ({
          ...each,
          sensors: [{ ...each.sensors[0], intervalMs: 15_000 }],
        }))
        const startMs = NOW_MS + (hour * 60 + index * 10) * MINUTE_MS
        server.send({
          type: 'change',
          ...(server.views.site = { ...view, structures, alerts, timeMs: startMs }),
        })
        for (let tick = 1; tick <= 40; tick++) {
          const timeMs = (server.views.site.timeMs = startMs + tick * 15_000)
          server.send({
            type: 'change',
            timeMs,
            structures: [{ id: 'screen', gustMph: view.structures[0].gustMph && 5 + tick / 10 }],
          })
        }
        await expect.poll(headline(page), { interval: 20 }).toBe(order)
      }
    }
    async function held() {
      await expect.poll(textOf(page, 'time')).toMatch(/:42:10$/)
      await devtools.send('HeapProfiler.collectGarbage')
      return {
        ...(await devtools.send('Runtime.getHeapUsage')),
        ...(await devtools.send('Memory.getDOMCounters')),
      }
    }

    for (let hour = 0; hour < 3; hour++) await playHour(hour)
    const early = await held()
    for (let hour = 3; hour < 12; hour++) await playHour(hour)
    const late = await held()

    expect(late.usedSize).toBeLessThan(early.usedSize * 1.15)
    expect(late.nodes).toBeLessThan(early.nodes * 1.1)
    expect(late.jsEventListeners).toBeLessThan(early.jsEventListeners * 1.1)
  })
})
