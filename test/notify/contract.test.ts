import { describe, expect, test } from 'vitest'
import { CHANNELS } from '../../notify/channels/index.ts'
import { freePort } from '../support/scratch.ts'
import { LOWER, LOWER_TEXT, on, startRig, tokenIn } from './rig.ts'

const ALL = Object.keys(CHANNELS)
const WORDED = ALL.filter((name) => name !== 'siren')
const OVER_HTTP = WORDED.filter((name) => name !== 'email')
const FOR_PEOPLE = ALL.filter((name) => !CHANNELS[name].machine)

const outcomes = (rig, channel) =>
  rig.events
    .filter((event) => event.channel === channel && event.alertId === '1')
    .map(({ outcome }) => outcome)

describe.each(ALL)('%s, like every channel,', (channel) => {
  test('records that the service accepted the alert, which acknowledges nothing', async () => {
    const rig = await startRig([on('Stage manager', channel)])
    await rig.set(LOWER)
    expect(rig.got(channel)).toHaveLength(1)
    expect(rig.events).toMatchObject([
      { type: 'delivery', recipient: 'Stage manager', channel, outcome: 'accepted' },
    ])
    expect(rig.alert().acknowledgedBy).toBeNull()
  })

  test('backs off through a passing fault, says that it is failing, and recovers', async () => {
    const rig = await startRig([on('Stage manager', channel)])
    rig.faults[channel] = { status: 500 }
    await rig.set(LOWER)
    await rig.pass(5)
    expect(rig.tries).toHaveLength(2)
    expect(rig.notifier.conditions()).toEqual([])
    // Pushover asks for 5 s between tries.
    await rig.pass(channel === 'pushover' ? 5 : 1)
    expect(rig.notifier.conditions()).toMatchObject([{ kind: 'channel', key: `channel:${channel}` }])
    delete rig.faults[channel]
    await rig.pass(8)
    expect(outcomes(rig, channel)).toEqual(['retrying', 'accepted'])
    expect(rig.notifier.conditions()).toEqual([])
  })

  test('hangs without delaying another channel, and is timed out and tried again', async () => {
    const other = channel === 'slack' ? 'ntfy' : 'slack'
    const rig = await startRig([on('Stage manager', channel, other)])
    rig.faults[channel] = 'hang'
    rig.conditions = [LOWER]
    rig.sync()
    await expect.poll(() => outcomes(rig, other)).toEqual(['accepted'])
    await expect.poll(() => rig.tries).toContain(channel)
    await rig.pass(10, 10)
    expect(rig.events.at(-1)).toMatchObject({
      outcome: 'retrying',
      detail: expect.stringContaining('no answer in 10 s'),
    })
    delete rig.faults[channel]
    await rig.pass(2)
    expect(outcomes(rig, channel)).toEqual(['retrying', 'accepted'])
  })

  test.each([401, 500])(
    'shows no secret or contact detail when the service echoes them in a %i',
    async (status) => {
      const rig = await startRig([on('Stage manager', channel)])
      rig.faults[channel] = { status }
      await rig.set(LOWER)
      rig.notifier.startDrill('Crew')
      await rig.pass(12, 2)
      expect(rig.notifier.conditions()).toHaveLength(1)
      const shown = [rig.events, rig.notifier.conditions(), rig.notifier.drill(), [...rig.shelf.list('')]]
      expect(JSON.stringify(shown)).not.toMatch(/hush|2025550100|example\.com|127\.0\.0\.1|\/a\//)
    },
  )
})

describe.each(WORDED)('%s, like every channel that carries words,', (channel) => {
  test('puts the order first', async () => {
    const rig = await startRig([on('Stage manager', channel)])
    await rig.set(LOWER)
    expect(rig.got(channel)[0].text.split('\n')[0]).toBe(LOWER_TEXT)
  })

  test('keeps a name as text, on one line', async () => {
    const rig = await startRig([on('Stage manager', channel)])
    await rig.set({ ...LOWER, subject: '<!channel> &amp; "é"&To=1\r\nBcc: x@y.z 舞台' })
    expect(rig.got(channel)[0].text).toContain(': <!channel> &amp; "é"&To=1 Bcc: x@y.z 舞台, gust')
  })

  test("keeps a very long note within the service's limits", async () => {
    const rig = await startRig([on('Stage manager', channel)])
    await rig.set({ ...LOWER, detail: '&🌬'.repeat(3000) })
    expect(rig.headlines(channel)).toEqual([LOWER.headline])
  })

  test('gives up on a permanent error at once, and says so', async () => {
    const rig = await startRig([on('Stage manager', channel)])
    rig.faults[channel] = { status: 403 }
    await rig.set(LOWER)
    expect(rig.notifier.conditions()).toHaveLength(1)
    await rig.pass(50, 5)
    expect(rig.tries).toHaveLength(1)
    expect(outcomes(rig, channel)).toEqual(['failed'])
  })
})

describe.each(OVER_HTTP)('%s, like every channel over HTTP,', (channel) => {
  test.each([
    ['seconds', { 'retry-after': '45' }],
    ['a date', { 'retry-after': 'Wed, 21 Oct 2015 07:28:45 GMT', date: 'Wed, 21 Oct 2015 07:28:00 GMT' }],
  ])('waits out a busy service whose Retry-After is %s', async (_, headers) => {
    const rig = await startRig([on('Stage manager', channel)])
    rig.faults[channel] = { status: channel === 'pushover' ? 425 : 429, headers }
    await rig.set(LOWER)
    delete rig.faults[channel]
    await rig.pass(46)
    expect(rig.times('Stage manager')).toEqual([45])
  })

  test('follows no redirect', async () => {
    const rig = await startRig([on('Stage manager', channel)])
    rig.faults[channel] = { status: 307, headers: { location: `${rig.url}/elsewhere` } }
    await rig.set(LOWER)
    expect(rig.tries).toEqual([channel])
    expect(rig.events).toMatchObject([{ outcome: 'failed', detail: expect.stringContaining('redirects') }])
  })
})

describe.each(FOR_PEOPLE)('%s, like every channel to a person,', (channel) => {
  test('carries a link that acknowledges as that person', async () => {
    const rig = await startRig([on('Stage manager', channel)])
    await rig.set(LOWER)
    const token = tokenIn(rig.got(channel)[0])
    expect(rig.notifier.answers.verifyLink(token)).toEqual({ alertId: '1', name: 'Stage manager' })
  })
})

test.each(FOR_PEOPLE.filter((name) => OVER_HTTP.includes(name)))(
  "%s does not take a network's sign-in page for the service",
  async (channel) => {
    const rig = await startRig([on('Stage manager', channel)])
    rig.faults[channel] = { status: 200, body: `<html>${'Welcome. '.repeat(50_000)}</html>` }
    await rig.set(LOWER)
    expect(outcomes(rig, channel)).toEqual(['retrying'])
  },
)

test('a refused connection is a passing error', async () => {
  const env = { WEBHOOK_URL: `http://127.0.0.1:${await freePort()}/hush` }
  const rig = await startRig([on('Show control', 'webhook')], { env })
  await rig.set(LOWER)
  expect(rig.events).toMatchObject([
    { outcome: 'retrying', detail: 'alert: the service refused the connection' },
  ])
})
