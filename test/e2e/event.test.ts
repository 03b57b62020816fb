import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/time.ts'
import { headline, signIn, tap, textOf } from '../dashboard/browser.ts'
import { answer, cardText, FESTIVAL, goTo, row, visitor } from '../dashboard/pages/visit.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { blow, startSite } from '../support/server.ts'

const visit = visitor()

/** It is 08:00 on 13 June at the site. */
async function morning() {
  const clock = fakeClock('2026-06-13T13:00:00Z')
  return { clock, site: await startSite({ clock, yaml: 'time_zone: America/Chicago\nhold: 2 min' }) }
}

describe.skipIf(lacks('chromium'))('an event on the tablet', () => {
  test('runs from the checklist through a storm to its report', { timeout: 120_000 }, async () => {
    const { site } = await morning()
    await site.publish(9)
    const page = await visit(site, 'event')

    await tap(page, 'Start event')
    await answer(page, 'Start the event', { 'Name of the event': 'Fête <b>2026</b>' })
    await expect.poll(cardText(page, 'Event')).toMatch(/Fête <b>2026<\/b> Started 08:00 .*Stage manager/)
    for (let done = 1; done <= 8; done++) {
      await tap(page, 'Tick off')
      await answer(page, 'Record as done', done === 8 ? { Note: 'On the north tower' } : {})
      await expect.poll(cardText(page, 'Opening checklist')).toContain(`${done} of 9 done`)
    }
    await tap(page, 'Tick off')
    await answer(page, 'Record as done', {
      'The sensor shows': '12 mph',
      'The hand-held meter shows': '13 mph',
    })
    await expect.poll(cardText(page, 'Opening checklist')).toContain('Sensor 12 mph, hand-held meter 13 mph')
    for (const check of ['Weather forecast', 'Tower bases', 'Guy wires taut']) {
      await tap(row(page, check), 'Pass')
      await answer(page, 'Record a pass')
    }
    await expect.poll(cardText(page, 'Structure')).toMatch(/Not yet\..*Until 25 Jul: 42 days left/)
    await site.pass(3 * MINUTE_MS, 9)
    await expect.poll(cardText(page, 'Structure')).toContain('It has been under 15 mph for 2 min')

    await goTo(page, 'live')
    await site.pass(8000, 32)
    await expect.poll(headline(page)).toBe('LOWER SCREEN TO 25 FT')
    await tap(page, 'Acknowledge')
    await site.pass(40_000, 32)
    await tap(page, '25 ft')
    await expect.poll(async () => (await site.structure()).confirmedHeightFt).toBe(25)
    await site.pass(8000, 58.4)
    await expect.poll(headline(page)).toBe('KEEP CLEAR')
    await site.pass(3 * MINUTE_MS, 11)
    await tap(page, 'Record the inspection…')
    await answer(page, 'Record the inspection', { 'Who inspected': 'Rigger: pins and guys sound' })
    await tap(page, 'Give the all-clear…')
    await answer(page, 'Give the all-clear')
    await expect.poll(async () => (await site.structure()).stage).toBe('normal')

    await goTo(page, 'event')
    await tap(page, 'Hand over')
    await answer(page, 'Record the handover', { 'Who is responsible': 'Production manager' })
    await expect.poll(cardText(page, 'Event')).toContain('Production manager')
    await tap(page, 'End event')
    await tap(page, 'Cancel')
    expect((await site.state()).operations.event).not.toBeNull()
    await tap(page, 'End event')
    await answer(page, 'End the event')
    await expect.poll(cardText(page, 'Event')).toContain('No event is running')

    const follow = async (link, event) =>
      (await Promise.all([page.waitForEvent(event), page.getByRole('link', { name: link }).click()]))[0]
    const downloaded = async (link) => readFileSync(await (await follow(link, 'download')).path(), 'utf8')
    expect(await downloaded('Wind readings')).toContain('58.4')
    expect(await downloaded('Journal')).toContain('On the north tower')
    await expect
      .poll(textOf(await follow('Plan to post', 'popup'), 'body'))
      .toContain('LOWER SCREEN TO 25 FT')
    const report = await follow('Event report', 'popup')
    await expect.poll(textOf(report, 'h1')).toBe('Fête <b>2026</b>')
    const text = await textOf(report, 'body')()
    for (const fact of [
      'Stage manager, then Production manager',
      '58.4 mph',
      'LOWER SCREEN TO 25 FT',
      'KEEP CLEAR',
      'Rigger: pins and guys sound',
      'On the north tower',
      'Tower bases level and plumb',
    ])
      expect(text).toContain(fact)
    expect(text).not.toContain('not yet ended')
  })

  test('shows checks falling overdue and failing, and the days running out', async () => {
    const { site, clock } = await morning()
    await site.post('/api/event/start', FESTIVAL)
    const page = await visit(site, 'event', 'crew')
    const guys = row(page, 'Guy wires taut')
    await expect.poll(() => guys.innerText()).toContain('Due')
    await expect.poll(cardText(page, 'Structure')).toContain('Not known. There is no wind data.')
    expect(await page.getByRole('button', { name: 'End event' }).isDisabled()).toBe(true)

    clock.advance(2 * HOUR_MS)
    await expect.poll(() => guys.innerText()).toContain('Overdue')
    await tap(guys, 'Fail')
    await answer(page, 'Record a failure', { 'What is wrong?': 'North guy slack' })
    await expect.poll(() => guys.innerText()).toMatch(/Failed\s+10:00 · Head rigger: North guy slack/)
    await tap(guys, 'Pass')
    expect(await page.getByLabel('Note').inputValue()).toBe('')
    await answer(page, 'Record a pass')
    await expect.poll(() => guys.innerText()).toContain('Passed')

    clock.advance(42 * DAY_MS)
    await expect.poll(cardText(page, 'Structure')).toContain('Its 42 days ended on 25 Jul.')
    await expect.poll(() => guys.innerText()).toMatch(/Overdue\s+Last done 13 Jun 10:00/)
  })

  test('counts a lightning hold down from the last strike, and ends the others by hand', async () => {
    const { site, clock } = await morning()
    const page = await visit(site, 'event')
    const holds = cardText(page, 'Holds')
    await tap(page, 'Lightning')
    await answer(page, 'Call the hold')
    clock.advance(12.5 * MINUTE_MS)
    await expect.poll(holds).toContain('17:30 left. Ends at 08:30')
    await tap(page, 'Another strike')
    await answer(page, 'Restart the 30 minutes')
    await expect.poll(holds).toContain('30:00 left. Ends at 08:42')
    clock.advance(30 * MINUTE_MS)
    await expect.poll(holds).not.toContain('take shelter')

    await tap(page, 'Earthquake')
    await answer(page, 'Call the hold')
    await tap(page, 'Other')
    await answer(page, 'Call the hold', { Reason: 'Crowd surge' })
    await expect.poll(holds).toMatch(/event suspended.*Event on hold Crowd surge/)
    await tap(page, 'Inspected: end hold')
    await answer(page, 'End the hold', { 'Who inspected': 'Engineer: no damage' })
    await tap(page, 'End hold')
    await answer(page, 'End the hold')
    expect((await site.state()).operations.holds).toEqual([])
    expect(await site.text('/api/events.csv')).toContain('Engineer: no damage')
  })

  test('invites nobody toward the structure at keep-clear, even from a form already open', async () => {
    const { site } = await morning()
    await site.post('/api/event/start', FESTIVAL)
    await site.post('/api/holds', { kind: 'earthquake' })
    const page = await visit(site, 'event')
    await tap(row(page, 'Tower bases'), 'Pass')
    await site.publish(58)
    await expect.poll(cardText(page, 'Checks')).toContain('Nobody goes near the structure')
    await expect.poll(cardText(page, 'Structure')).toContain('No. Keep clear.')
    expect(await page.locator('main').getByRole('button').allInnerTexts()).toEqual([
      'Lightning',
      'Earthquake',
      'Other',
      'End event',
      'Hand over',
    ])
  })

  test('keeps a note through live readings, a look at the live view and signing in', async () => {
    const site = await startSite()
    await site.post('/api/event/start', FESTIVAL)
    const wind = await blow(site.brokerUrl, 8)
    const page = await visit(site, 'event', null)
    await tap(row(page, 'Tower bases'), 'Fail')
    await page.getByLabel('What is wrong?').click()
    for (const [index, word] of ['East ', 'base ', 'has ', 'sunk'].entries()) {
      wind.set(9 + index)
      await page.keyboard.type(word, { delay: 60 })
    }
    await goTo(page, 'live')
    await expect.poll(cardText(page, 'Gust now')).toContain('12.0')
    await goTo(page, 'event')
    await tap(row(page, 'Tower bases'), 'Fail')
    await tap(page, 'Record a failure')
    await page.getByLabel('Sign-in link or key').fill(site.credentials.keys.crew)
    await signIn(page, 'Head rigger')
    await expect.poll(() => row(page, 'Tower bases').innerText()).toContain('Head rigger: East base has sunk')
  })
})
