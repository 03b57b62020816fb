import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { headline, layoutFaults, tap, textOf } from '../dashboard/browser.ts'
import { visitor } from '../dashboard/pages/visit.ts'
import { siteYaml } from '../dashboard/sites.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { startSite } from '../support/server.ts'
import { SECRETS, serviceSettings, startServices } from '../support/services.ts'

const PEOPLE = { manager: 'stage manager', rigger: 'riggers', promoter: 'promoter' }

describe.skipIf(lacks('chromium'))('a storm over 12 structures', () => {
  const visit = visitor()

  /** `got` is the headlines that each of the three has had. */
  async function festival(settings = {}) {
    const services = await startServices()
    vi.stubEnv('NTFY_TOKEN', SECRETS.NTFY_TOKEN)
    onTestFinished(() => void vi.unstubAllEnvs())
    const recipients = Object.entries(PEOPLE).map(([name, role]) => {
      vi.stubEnv(`TOPIC_${name}`, `topic-of-${name}`)
      return { name, role, channels: { ntfy: { env: `TOPIC_${name}` } } }
    })
    const yaml = siteYaml(12, { ...settings, recipients, services: { ntfy: serviceSettings(services).ntfy } })
    const site = await startSite({ clock: fakeClock(), yaml })
    const got = () =>
      Object.keys(PEOPLE).map((name) =>
        services.accepted.filter(({ to }) => to === `topic-of-${name}`).map(({ text }) => text.split(':')[0]),
      )
    // If the fake clock outran a message on its way, that would time out and be sent again.
    const fetches = vi.spyOn(globalThis, 'fetch')
    onTestFinished(() => fetches.mockRestore())
    const sends = () => fetches.mock.results.filter((_, i) => fetches.mock.calls[i][1]?.method === 'POST')
    async function pass(ms, gustMph = null) {
      for (let passed = 0; passed < ms; passed += 8000) {
        await site.pass(Math.min(8000, ms - passed), gustMph)
        for (let waited = 0; waited < sends().length;) {
          await Promise.allSettled([sends()[waited++].value])
          if (waited === sends().length) await site.state()
        }
      }
    }
    return { services, site: { ...site, pass }, got }
  }

  test('is one message to a person and one tap for each cause', { timeout: 180_000 }, async () => {
    const { site, got } = await festival({ sensors: [{ id: 'tower' }], hold: '2 min' })
    const told = [[], [], []]
    /** What the manager, the rigger and the promoter get next. With all that came before, it is all that they have. */
    async function expectNews(...news) {
      news.forEach((headlines, person) => told[person].push(...headlines))
      await expect.poll(got).toEqual(told)
    }
    const unanswered = async () => (await site.state()).alerts.filter((alert) => !alert.acknowledgedBy)
    async function acknowledge(atLeast: number) {
      await expect.poll(async () => (await unanswered()).length).toBeGreaterThanOrEqual(atLeast)
      await page.getByText(`${(await unanswered()).length} alerts need an answer`).waitFor()
      await tap(page, 'Acknowledge')
      await expect.poll(unanswered).toEqual([])
    }
    async function work() {
      for (const { id, lowering, requiredHeightFt, actions } of (await site.state()).structures) {
        if (lowering === 'due')
          await site.post(`/api/structures/${id}/height`, { heightFt: requiredHeightFt })
        for (const action of actions) await site.post(`/api/structures/${id}/actions/${action.id}/done`)
      }
    }

    await site.pass(12_000, 8)
    const page = await visit(site, '')
    await expect.poll(headline(page)).toBe('NO ACTION')
    const names = textOf(page, 'hwap-tile h3')
    const order = await names()
    expect(await page.locator('hwap-tile').count()).toBe(12)

    await site.pass(4000, 33)
    await acknowledge(10)
    // The rigger owns one of the roof's actions.
    await expectNews(['LOWER SCREEN TO 25 FT'], ['Strip the stage'], [])
    expect(await page.locator('hwap-tile', { hasText: /to do/i }).count()).toBeGreaterThan(5)
    await work()
    await expect.poll(() => page.locator('hwap-tile', { hasText: /to do/i }).count()).toBe(0)

    await site.pass(4000, 52)
    await expect.poll(headline(page)).toBe('KEEP CLEAR')
    await acknowledge(10)
    await work()
    await expectNews(['KEEP CLEAR'], ['KEEP CLEAR'], ['KEEP CLEAR'])
    expect(await names()).toBe(order)
    expect(await layoutFaults(page, 'KEEP CLEAR')).toEqual([])

    await site.pass(16_000)
    await expect.poll(textOf(page, 'hwap-site-wind .partial')).toBe('The wind is not known')
    await acknowledge(12)
    await expectNews(['KEEP CLEAR. NO WIND DATA'], [], [])

    await site.pass(140_000, 8)
    await tap(page, /^(Inspect and clear|Record the inspection)…$/)
    const inspection = page.getByRole('form', { name: 'Inspection' })
    await inspection.getByLabel(/^\s*All \d+/).check()
    await inspection.getByLabel('Who inspected').fill('Head rigger: no damage')
    await tap(inspection, /^Record the inspection for \d+$/)
    await inspection.waitFor({ state: 'detached' })
    await page.getByLabel(/^\s*All \d+/).check()
    await tap(page, /^Give the all-clear for \d+$/)
    await page.locator('hwap-sheet').waitFor({ state: 'detached' })
    // These two plans ask for a longer wait than the site's.
    const left = (await site.state()).structures.filter(({ allClear }) => allClear)
    expect(left.map(({ name }) => name)).toEqual(['Main stage roof', 'Bar marquee'])
    await site.pass(40_000, 8)
    await expect.poll(() => got().map((each) => each.at(-1))).toEqual(Array(3).fill('ENDED (was KEEP CLEAR)'))
    // Beside that, the manager hears of the gate sign's standby ending, and of the outlook once as the wind
    // drops and once after the all-clear.
    await site.stop()
    expect(got().map(({ length }) => length)).toEqual([7, 3, 2])
  })

  test('is one message and one answer for a sensor that some have alone and others beside another', async () => {
    const { services, site, got } = await festival()
    async function blow(seconds: number, ...sensors: string[]) {
      for (let passed = 0; passed < seconds; passed += 4) {
        await site.pass(4000)
        await Promise.all(sensors.map((id) => site.publish(8 + (passed % 8) / 4, id)))
      }
    }
    await blow(12, 'roof', 'field', 'gate')
    await blow(20, 'field', 'gate')
    await expect.poll(got).toEqual([['NO WIND DATA'], [], []])
    const [{ text, fields }] = services.accepted
    expect(text).toMatch(/Main stage roof.*ALSO A SENSOR IS SILENT: Stage (left|right) screen, Stage/s)
    await fetch(fields.click, { method: 'POST' })
    expect((await site.state()).alerts.map(({ acknowledgedBy }) => acknowledgedBy)).toEqual(
      Array(3).fill('manager'),
    )
    await blow(360, 'roof', 'field', 'gate')
    await expect.poll(() => got()[0].length).toBeGreaterThan(1)
    await site.stop()
    expect(got()).toEqual([['NO WIND DATA', 'ENDED (was NO WIND DATA)'], [], []])
  })
})
