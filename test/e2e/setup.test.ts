import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { parse } from 'yaml'
import { startSerialAnemometer } from '../../sim/anemometer.ts'
import { headline, sharedBrowser, signIn, textOf } from '../dashboard/browser.ts'
import { cardText } from '../dashboard/pages/visit.ts'
import { lacks } from '../support/needs.ts'
import { startHwap } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { clientOf } from '../support/server.ts'
import { SECRETS, startServices } from '../support/services.ts'

const MPH_PER_MPS = 3600 / 1609.344

/** Does only what a person can, and counts it. Choosing from a list takes two taps. */
function personAt(page) {
  const count = { taps: 0, fields: 0 }
  return {
    count,
    async tap(name, within = page) {
      count.taps++
      const named = (role) => within.getByRole(role, { name, exact: true })
      const summary = within.locator('summary', { hasText: name })
      await named('button').or(named('link')).or(named('checkbox')).or(summary).first().click()
    },
    async type(fields, within = page) {
      for (const [label, text] of Object.entries(fields)) {
        count.fields++
        const field = within.getByLabel(new RegExp(`^\\s*${label}`)).last()
        await field.fill(text)
        await field.blur()
      }
    },
    async choose(name, label, within = page) {
      count.taps += 2
      await within.getByRole('combobox', { name }).selectOption({ label })
    },
  }
}

describe.skipIf(lacks('chromium', 'pty'))('hwap setup', () => {
  const open = sharedBrowser()

  test(
    'sets up a festival from an empty folder, and changes it in a storm',
    { timeout: 300_000 },
    async () => {
      const [dir, services] = [scratchDir(), await startServices()]
      let mps = 6
      const wind = (ms) => ({
        speedMph: (mps - 0.3 * (Math.floor(ms / 2000) % 2)) * MPH_PER_MPS,
        directionDeg: 250,
      })
      const [mast, mixer] = ['gill', 'number'].map((protocol) => startSerialAnemometer({ wind, protocol }))
      onTestFinished(() => Promise.all([mast.stop(), mixer.stop()]).then(() => {}))
      const BROWSER = join(scratchDir(), 'browser')
      writeFileSync(BROWSER, '#!/bin/sh\necho "$1" > "$0.part" && mv "$0.part" "$0.opened"\n', {
        mode: 0o755,
      })
      startHwap(['setup', '--port', '0', '--mqtt-port', '0'], { cwd: dir, env: { BROWSER } })
      await expect.poll(() => existsSync(`${BROWSER}.opened`)).toBe(true)
      const link = readFileSync(`${BROWSER}.opened`, 'utf8').trim()
      const url = new URL(link).origin
      const server = clientOf(url)
      const page = await open(link, { locale: 'de-DE', timezoneId: 'Europe/Berlin' })
      const { tap, type, choose, count } = personAt(page)
      const saved = () => page.getByRole('status').getByText('Saved').waitFor()
      const level = (number) => page.getByRole('group', { name: `Level ${number}` })
      const confirmPlan = async () => {
        await tap('Check the plan')
        await type({ 'Checked against': 'Head rigger' })
        await tap('Confirm, and put it in force')
        await saved()
      }
      const addPerson = async (Name, Role) => {
        await tap('Add a person')
        await type({ Name, Role })
        await tap('Save')
        const code = page.getByRole('listitem', { name: Name }).locator('.link').first()
        return /hwap-\w+/.exec(await code.innerText())[0]
      }
      const messagesTo = (topic, text) =>
        services.accepted.filter(({ to, body }) => to === topic && text.test(body))

      await type({ 'Your name': 'Production manager' })
      await tap('Sign in', page.locator('hwap-sign-in'))
      await type({ 'Name of the site': 'Lakeside festival' })
      await tap(/^Let tablets/)
      await tap('Save and go on')

      await tap('Add an anemometer')
      await type({ 'Port or address': mast.path })
      await expect.poll(textOf(page, 'hwap-probe .well')).toMatch(/^[56]\.\d m\/s now, as .*gill/i)
      await type({ Name: 'Roof mast', Height: '12' })
      await tap('Save')
      await tap('Add an anemometer')
      await type({ 'Port or address': mixer.path })
      await expect.poll(textOf(page, 'hwap-probe .well')).toContain('no unit')
      await choose('Unit', 'm/s')
      await expect.poll(textOf(page, 'hwap-probe .well')).toMatch(/^[56]\.\d m\/s now/)
      await type({ Name: 'Mixer tower' })
      await tap('Save')
      await expect.poll(cardText(page, 'Anemometers')).toMatch(/Mixer tower.*No height is given/)

      await tap('Next: Structures')
      await tap('Type in the engineer’s levels')
      await type({ Name: 'Main stage roof', 'Height of its top': '12' })
      await type({ 'The order': 'Crew on alert', Gust: '12' }, level(1))
      await tap('Add an action', level(1))
      await type({ Who: 'stage manager', 'Does what': 'Bring the riggers to the stage' }, level(1))
      await tap('Add a level')
      await type({ 'The order': 'Scrims down', Gust: '15', 'Or mean': '11' }, level(2))
      for (const what of ['Drop the side scrims', 'Land the PA']) {
        await tap('Add an action', level(2))
        await type({ Who: 'riggers', 'Does what': what, Within: '10' }, level(2))
      }
      await tap('Add a level')
      await type({ 'The order': 'Clear the stage', Gust: 'at 18' }, level(3))
      await tap(/^\s*More/, level(3))
      await choose('Unless', 'Scrims down', level(3))
      await tap('Add a level')
      await type({ 'The order': 'Stop the show', Gust: 'at 20' }, level(4))
      await choose('It means', 'Evacuate', level(4))
      await tap(/^\s*More/, level(4))
      await type({ Until: '15', For: '30' }, level(4))
      await tap('Add a level')
      await type({ 'The order': 'Clear 50 m around', Gust: '25' }, level(5))
      await confirmPlan()

      await tap('Add a structure')
      await tap(/^Panel on a weighted base/)
      await type({ Name: 'Left screen', Weight: '3400 kg', Base: '4.5 m', Friction: '0.5' })
      await type({ Width: '4 m', Depth: '2.5 m', Clearance: '2 m' })
      await type({ 'Standby over': '17 m/s', 'Evacuate over': '22 m/s', 'Keep clear over': '24 m/s' })
      await confirmPlan()
      await tap('Add a structure')
      await tap('Another like Left screen')
      await type({ Name: 'Right screen' })
      await confirmPlan()

      await tap('Next: People')
      await tap('Message services')
      await type({
        'Address of your own ntfy': `${services.url}/ntfy`,
        'ntfy access token': SECRETS.NTFY_TOKEN,
      })
      await tap('Save')
      const topics = []
      for (const [name, role] of [
        ['Stage manager', 'stage manager'],
        ['Head rigger', 'riggers'],
        ['Safety officer', 'safety'],
      ]) {
        const topic = await addPerson(name, role)
        const row = page.getByRole('listitem', { name })
        await tap('Send a test', row)
        await expect.poll(() => messagesTo(topic, /TEST ONLY/)).toHaveLength(1)
        const [answer] = messagesTo(topic, /TEST ONLY/)[0].fields.actions
        await fetch(services.url + new URL(answer.url).pathname, { method: 'POST', body: answer.body })
        await row.getByText('Answered at').waitFor()
        topics.push(topic)
      }

      await tap('Next: Tablets')
      const crewLink = await page.locator('hwap-sign-ins .link').innerText()
      await tap('Evacuate')
      await tap('Send a drill')
      await tap('Send the drill')
      await expect.poll(cardText(page, 'Drill')).toContain('0 of 3 answered')
      await tap('Start the event')
      await tap('Start event')
      await type({ 'Name of the event': 'Saturday' })
      await tap('Start the event')
      await expect.poll(cardText(page, 'Event')).toContain('Saturday')
      console.info(`The set-up took ${count.taps} taps and ${count.fields} typed fields.`)

      expect(parse(readFileSync(join(dir, 'main-stage-roof.yaml'), 'utf8')).plan.levels).toEqual(
        parse(`
        - { name: Crew on alert, stage: standby, gust: over 12 m/s, do: [{ who: stage manager, what: Bring the riggers to the stage }] }
        - name: Scrims down
          stage: lower
          gust: over 15 m/s
          mean: over 11 m/s
          do:
            - { who: riggers, what: Drop the side scrims, within: 10 min }
            - { who: riggers, what: Land the PA, within: 10 min }
        - { name: Clear the stage, stage: evacuate, gust: at 18 m/s, unless_done: Scrims down }
        - { name: Stop the show, stage: evacuate, gust: at 20 m/s, until: { under: 15 m/s, for: 30 min } }
        - { name: Clear 50 m around, stage: keep-clear, gust: over 25 m/s }
      `),
      )
      expect(await server.get('/api/site')).toMatchObject({
        timeZone: 'Europe/Berlin',
        units: { speed: 'm/s' },
      })
      for (const name of readdirSync(dir).filter((each) => each.endsWith('.yaml')))
        expect(readFileSync(join(dir, name), 'utf8')).not.toMatch(
          new RegExp([...topics, SECRETS.NTFY_TOKEN].join('|')),
        )

      let sockets = 0
      const tablet = await open(`${url}/${new URL(crewLink).hash}`, {}, async (each) =>
        each.on('websocket', () => sockets++),
      )
      await signIn(tablet, 'Head rigger')
      const shows = (order) => expect.poll(headline(tablet)).toMatch(order)
      mps = 16.5
      await shows(/Scrims down/i)
      await expect.poll(() => messagesTo(topics[1], /Scrims down/i)).toHaveLength(1)

      const changeLimit = async (number, Gust) => {
        await tap('Change Main stage roof')
        await type({ Gust }, level(number))
        await tap('Check the plan')
        await type({ 'Checked against': 'Head rigger' })
      }
      await tap('Menu')
      await tap('Settings')
      await tap(/Structures$/)
      await changeLimit(2, '17')
      await type({ Reason: 'The engineer rang back' })
      await tap('Confirm, and put it in force')
      await saved()
      expect(await server.structure()).toMatchObject({ stage: 'lower', live: true })
      await tap(/People$/)
      const late = await addPerson('Second rigger', 'riggers')
      await expect.poll(() => messagesTo(late, /Scrims down/i)).toHaveLength(1)
      expect(messagesTo(topics[1], /Scrims down/i)).toHaveLength(1)

      mps = 20.5
      await shows(/Stop the show/i)
      for (const topic of [...topics, late])
        await expect.poll(() => messagesTo(topic, /Stop the show/i).length).toBeGreaterThan(0)
      expect(sockets).toBe(1)

      await tap('Menu')
      await tap('Earlier events')
      const [report] = await Promise.all([page.context().waitForEvent('page'), tap('Report: Saturday')])
      await report.waitForLoadState()
      const words = await textOf(report, 'body')()
      expect(words).toMatch(/over 15 m\/s.* to .*over 17 m\/s/)
      expect(words).toMatch(/By Production manager.*The engineer rang back/)
      expect(words).toContain('Second rigger')
      expect(words).not.toContain('The monitor was not running')
      expect(String((await report.pdf()).subarray(0, 5))).toBe('%PDF-')
    },
  )
})
