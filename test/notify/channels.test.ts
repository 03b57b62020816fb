import { execFileSync } from 'node:child_process'
import { connectAsync } from 'mqtt'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { startMosquitto } from '../support/mosquitto.ts'
import { lacks } from '../support/needs.ts'
import { SECRETS } from '../support/services.ts'
import { ADDRESSES, EVACUATE, LOWER, LOWER_MORE, LOWER_TEXT, on, STANDBY, startRig } from './rig.ts'
import { plugInRelay, RELAYS } from '../support/relay.ts'

const manager = (...channels) => [on('Stage manager', ...channels)]

describe('ntfy', () => {
  test('is loudest from lower up, and acknowledges by a button that posts', async () => {
    const rig = await startRig(manager('ntfy'))
    await rig.set(STANDBY)
    await rig.set(LOWER)
    expect(rig.got('ntfy').map(({ fields }) => fields)).toMatchObject([
      { topic: SECRETS.NTFY_TOPIC, priority: 4 },
      { priority: 5, title: LOWER.headline, actions: [{ action: 'http', method: 'POST', clear: true }] },
    ])
  })

  test("does not keep trying once the day's quota is gone", async () => {
    const rig = await startRig(manager('ntfy'))
    rig.faults.ntfy = { status: 429, body: '{"code":42908,"http":429}' }
    await rig.set(LOWER)
    expect(rig.events).toMatchObject([{ outcome: 'failed', detail: "alert: the day's quota is used up" }])
  })
})

describe('Pushover', () => {
  test('gets no more than two calls at once, however many people there are to tell', async () => {
    const rig = await startRig([...'ABCDEFGH'].map((name) => on(name, 'pushover')))
    const { fetch } = globalThis
    let [open, most] = [0, 0]
    const spy = vi.spyOn(globalThis, 'fetch').mockImplementation((...request) => {
      most = Math.max(most, ++open)
      return fetch(...request).finally(() => open--)
    })
    onTestFinished(() => spy.mockRestore())
    await rig.settle()
    rig.notifier.startDrill('Manager')
    await rig.settle()
    expect([rig.got('pushover').length, most]).toEqual([8, 2])
  })

  test('sends an emergency, polls its receipt every 5 s, and takes an answer from it', async () => {
    const rig = await startRig(manager('pushover'))
    await rig.set(LOWER)
    await rig.pass(100)
    const [{ fields, receipt }, ...repeats] = rig.got('pushover')
    expect([fields.priority, receipt.polls, repeats]).toEqual(['2', 20, []])
    receipt.acknowledged = 1
    await rig.pass(5)
    expect(rig.alert().acknowledgedBy).toBe('Stage manager')
  })

  test('cancels its repeats when someone answers elsewhere, even across a restart and an outage', async () => {
    const rig = await startRig(manager('pushover'))
    await rig.set(LOWER)
    rig.boot()
    rig.faults.pushover = { status: 503 }
    await rig.acknowledge()
    delete rig.faults.pushover
    await rig.pass(20, 5)
    expect(rig.got('pushover')[0].receipt.cancelled).toBe(true)
  })

  test('cancels a superseded order, whose answer does not count for the new one', async () => {
    const rig = await startRig(manager('pushover'))
    await rig.set(LOWER)
    rig.got('pushover')[0].receipt.acknowledged = 1
    await rig.set(LOWER_MORE)
    await rig.pass(10, 5)
    expect(rig.got('pushover').map(({ receipt }) => receipt.cancelled)).toEqual([true, false])
    expect(rig.alert().acknowledgedBy).toBeNull()
  })

  test('sends afresh when an emergency runs out unanswered', async () => {
    const rig = await startRig(manager('pushover'))
    await rig.set(LOWER)
    await rig.pass(1560, 60)
    expect(rig.times('Stage manager')).toEqual([0, 1560])
  })
})

describe('SMS', () => {
  test('goes to the number in E.164, and expires in five minutes', async () => {
    const rig = await startRig(manager('sms'))
    await rig.set(LOWER)
    const [{ fields }] = rig.got('sms')
    expect(fields).toMatchObject({ To: '+12025550100', From: '+12025550199', ValidityPeriod: '300' })
    expect(fields.Body.length).toBeLessThanOrEqual(160)
  })

  test('names a known refusal', async () => {
    const rig = await startRig(manager('sms'))
    rig.faults.sms = { status: 400, body: '{"code":21610,"message":"+12025550100 is unsubscribed"}' }
    await rig.set(LOWER)
    expect(rig.events[0].detail).toBe('alert: the recipient has unsubscribed (Twilio 21610)')
  })

  test('is failing when a carrier blocks what Twilio accepted, until a text is delivered', async () => {
    const rig = await startRig([on('Stage manager', 'sms'), on('Head rigger', 'slack')])
    await rig.set(LOWER)
    Object.assign(rig.got('sms')[0].receipt, { status: 'undelivered', error_code: 30034 })
    await rig.pass(5)
    expect(rig.times('Head rigger')).toEqual([5])
    await rig.pass(55)
    expect(rig.got('sms')).toHaveLength(2)
    expect(rig.notifier.conditions()[0].detail).toContain('not registered')
    await rig.pass(5)
    expect(rig.notifier.conditions()).toEqual([])
  })
})

describe('email', () => {
  test('has the order as its subject, and a name adds no header or recipient', async () => {
    const rig = await startRig(manager('email'))
    await rig.set({ ...LOWER, subject: 'Bühne\r\nBcc: x@example.org' })
    const [{ to, fields }] = rig.got('email')
    expect(fields.subject).toBe('LOWER SCREEN TO 25 FT: Bühne Bcc: x@example.org, gust 32.0 mph at 14:05')
    expect([to, fields.bcc, fields.html]).toEqual(['stage@example.com', undefined, false])
  })

  test('treats a wrong password as permanent', async () => {
    const rig = await startRig(manager('email'), { env: { SMTP_PASSWORD: 'wrong' } })
    await rig.set(LOWER)
    expect(rig.events).toMatchObject([
      { outcome: 'failed', detail: 'alert: the mail server refused the credentials (SMTP 535)' },
    ])
  })

  test.each([
    ['offers no STARTTLS', 'starttls', {}],
    ['has an untrusted certificate for STARTTLS', 'starttls', { disabledCommands: [] }],
    ['has an untrusted certificate for TLS', 'tls', { secure: true }],
  ])('gives no password to a server that %s', async (_, security, smtp) => {
    const rig = await startRig(manager('email'), { email: { security }, smtp })
    await rig.set(LOWER)
    expect(rig.tries).toEqual([])
    expect(rig.events[0].detail).toContain('no encrypted connection')
  })
})

test('Slack gets no mention or link out of a name', async () => {
  const rig = await startRig(manager('slack'))
  await rig.set({ ...LOWER, subject: '<!channel> & <http://x|y>' })
  const [{ fields }] = rig.got('slack')
  expect(fields.text).toContain('&lt;!channel&gt; &amp; &lt;http://x|y&gt;')
  expect(fields.blocks[0].text).toMatchObject({ type: 'plain_text', text: fields.text })
})

describe('the webhook', () => {
  test('hears each change of an alert once, with no repeats and no link', async () => {
    const rig = await startRig([on('Show control', 'webhook')])
    await rig.set(LOWER)
    await rig.pass(600, 60)
    await rig.acknowledge()
    await rig.set(STANDBY)
    await rig.set()
    const bodies = rig.got('webhook').map(({ fields }) => fields)
    expect(bodies.map(({ event }) => event)).toEqual(['raised', 'acknowledged', 'eased', 'ended'])
    expect(bodies[0]).toEqual({
      version: 1,
      event: 'raised',
      text: LOWER_TEXT,
      site: { id: 'site', name: 'Fairground' },
      alert: {
        ...{
          id: '1',
          kind: 'order',
          stage: 'lower',
          structureId: 'screen',
          active: true,
          acknowledgedBy: null,
        },
        ...{ headline: LOWER.headline, subject: LOWER.subject, detail: LOWER.detail },
        ...{ raisedAt: '2026-06-13T19:00:00.000Z', endedAt: null },
      },
    })
    expect(bodies[3].alert).toMatchObject({ active: false, endedAt: '2026-06-13T19:10:00.000Z' })
  })

  test.skipIf(lacks('openssl')).each(['open sesame', `whsec_${btoa('open sesame')}`])(
    'is signed as OpenSSL would sign it, with the secret %s',
    async (WEBHOOK_SECRET) => {
      const rig = await startRig([on('Show control', 'webhook')], { env: { WEBHOOK_SECRET } })
      await rig.set({ ...LOWER, subject: 'Bühne' })
      const [{ headers, body }] = rig.got('webhook')
      const input = `${headers['webhook-id']}.1781377200.${body}`
      const mac = execFileSync('openssl', ['dgst', '-sha256', '-hmac', 'open sesame', '-binary'], { input })
      expect(headers['webhook-timestamp']).toBe('1781377200')
      expect(headers['webhook-signature']).toBe(`v1,${mac.toString('base64')}`)
    },
  )

  test('sends the user and password of its address as basic authentication', async () => {
    const rig = await startRig([])
    const url = `${rig.url.replace('//', '//Aladdin:open%20sesame@')}/webhook`
    rig.boot([{ name: 'Show control', channels: { webhook: { url } } }])
    await rig.set(LOWER)
    // The example of RFC 7617.
    expect(rig.got('webhook')[0].headers.authorization).toBe('Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==')
  })
})

describe('a siren', () => {
  const state = (rig) => rig.got('siren').at(-1).text

  test('sounds until acknowledged, is quiet for the minute of a silence, and sounds for a worse order', async () => {
    const rig = await startRig([{ ...on('Horn', 'siren'), from_stage: 'lower' }])
    const states = []
    for (const step of [
      () => rig.set(STANDBY),
      () => rig.set(LOWER),
      () => rig.silence(),
      () => rig.pass(59),
      () => rig.pass(1),
      () => rig.acknowledge(),
      () => rig.set(EVACUATE),
      () => rig.set(),
    ]) {
      await step()
      states.push(state(rig))
    }
    expect(states).toEqual(['OFF', 'ON', 'OFF', 'OFF', 'ON', 'OFF', 'ON', 'OFF'])
  })

  test('says its state again, off the record, for a relay that has restarted', async () => {
    const rig = await startRig([on('Horn', 'siren')])
    await rig.set(LOWER)
    await rig.pass(20)
    expect(rig.got('siren').map(({ text }) => text)).toEqual(Array(5).fill('ON'))
    expect(rig.events.map(({ detail }) => detail)).toEqual(['switch on'])
  })

  test('is switched off after a restart that finds nothing to sound for', async () => {
    const rig = await startRig([on('Horn', 'siren')])
    rig.faults.siren = { status: 500 }
    await rig.set(LOWER)
    delete rig.faults.siren
    rig.boot()
    await rig.set()
    expect(rig.got('siren').map(({ text }) => text)).toEqual(['OFF'])
  })

  test('as a beacon stays on through silence and acknowledgement', async () => {
    const rig = await startRig([
      { name: 'Beacon', channels: { siren: { ...ADDRESSES.siren, until: 'ended' } } },
    ])
    await rig.set(LOWER)
    await rig.silence()
    await rig.acknowledge()
    expect(state(rig)).toBe('ON')
    await rig.set()
    expect(state(rig)).toBe('OFF')
  })

  test.skipIf(lacks('mosquitto'))('commands each make of relay through Mosquitto', async () => {
    const { url } = await startMosquitto()
    const [server, relays] = await Promise.all([connectAsync(url), connectAsync(url)])
    onTestFinished(async () => void (await Promise.all([server.endAsync(true), relays.endAsync(true)])))
    const heard = {}
    relays.on('message', (topic, payload) => (heard[topic] ??= []).push(String(payload)))
    await relays.subscribeAsync(Object.values(RELAYS).map(({ command }) => command))
    await server.subscribeAsync('#')
    await Promise.all(Object.keys(RELAYS).map((make) => plugInRelay(url, make)))
    const rig = await startRig(
      ['shelly', 'shelly-gen1', 'tasmota'].map((relay) => ({
        name: relay,
        channels: { siren: { relay, device: 'horn' } },
      })),
      { publishMqtt: async (topic, payload) => void (await server.publishAsync(topic, payload, { qos: 1 })) },
    )
    server.on('message', (topic, payload) => {
      for (const { topics, hear } of rig.notifier.devices)
        if (topics.includes(topic)) hear(topic, String(payload))
    })
    await rig.set(EVACUATE)
    await rig.acknowledge()
    expect(rig.events.map(({ outcome }) => outcome)).toEqual(Array(6).fill('accepted'))
    await expect
      .poll(() => heard)
      .toEqual({
        'horn/command/switch:0': ['on', 'off'],
        'shellies/horn/relay/0/command': ['on', 'off'],
        'cmnd/horn/POWER1': ['ON', 'OFF'],
      })
  })
})
