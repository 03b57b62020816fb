import { expect, it, vi } from 'vitest'
import { LIMITS } from '../../../server/limits.ts'
import { fakeClock } from '../../support/clock.ts'
import { mqttClient, startSite } from '../../support/server.ts'

it('counts and drops what is malformed or oversized, and changes nothing', async () => {
  const site = await startSite({ clock: fakeClock() })
  await site.publish(33)
  const before = await site.state()
  const bad = [
    '',
    'null',
    '5',
    '{',
    '{"gustMph":null}',
    '{"gustMph":"5"}',
    '{"gustMph":-1}',
    '{"gustMph":251}',
  ]
  for (const payload of [...bad, { gustMph: 5, ageMs: -1 }, { gustMph: 5, pad: 'x'.repeat(5000) }])
    await site.publish(payload)
  await site.publish(60, 'stranger')
  expect(await site.state()).toEqual(before)
  const metrics = await site.text('/metrics')
  expect(metrics).toContain('hwap_messages_total{outcome="malformed"} 10')
  expect(metrics).toContain('hwap_messages_total{outcome="unknown"} 1')
  expect(site.logged).toHaveLength(2)
})

it('keeps a gust whose direction is unusable', async () => {
  const site = await startSite()
  await site.publish({ gustMph: 46, directionDeg: 999, speedMph: null })
  expect(await site.structure()).toMatchObject({ stage: 'evacuate', directionDeg: null })
})

it('never takes a retained message for live wind', async () => {
  const site = await startSite()
  await site.publish(5, 'tower', { retain: true })
  expect(await site.structure()).toMatchObject({ live: false, stage: null })
})

it('holds, but does not show as current, a reading that only its date calls old', async () => {
  const site = await startSite({ clock: fakeClock() })
  await site.publish({ gustMph: 38, time: '1970-01-01T00:05:00Z' })
  expect(await site.structure()).toMatchObject({
    live: false,
    requiredHeightFt: 20,
    sensors: [{ problem: expect.stringMatching(/clocks/) }],
  })
  await site.publish({ gustMph: 12, time: '1970-01-01T00:05:01Z', ageMs: 0 })
  expect(await site.structure()).toMatchObject({ live: true, sensors: [{ problem: null }] })
})

it('sees through a message that was held up on the way, but not a sender that slept', async () => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  const sent = (gustMph, sentMs, time) => site.publish({ gustMph, ageMs: 0, stream: 'a', sentMs, time })
  const start = clock().wallMs
  await sent(10, 500, start)
  await site.pass(20_000)
  await sent(33, 1500, start + 1000)
  expect(await site.structure()).toMatchObject({ live: false, peakGustMph: 33 })
  await sent(11, 2500, start + 20_000)
  expect(await site.structure()).toMatchObject({ live: true, gustMph: 11 })
})

it('stores a repeated reading once, and gives a receipt for it', async () => {
  const site = await startSite()
  const device = await mqttClient(site.brokerUrl)
  const receipts = []
  await device
    .on('message', (_, payload) => receipts.push(JSON.parse(payload)))
    .subscribeAsync('hwap/site/stored/tower')
  for (const seq of [0, 1, 1, 3]) await site.publish({ gustMph: 10 + seq, stream: 'a', seq })
  await expect
    .poll(() => receipts.at(-1))
    .toEqual({
      stream: 'a',
      ranges: [
        [0, 1],
        [3, 3],
      ],
    })
  expect((await site.text('/api/readings.csv')).trim().split('\n')).toHaveLength(4)
})

it("shows a device's reason for its silence", async () => {
  const site = await startSite()
  const device = await mqttClient(site.brokerUrl)
  await device.publishAsync('hwap/site/device/tower', '{"online":true,"problem":"Unplugged."}', { qos: 1 })
  expect((await site.structure()).sensors[0].problem).toBe('Unplugged.')
})

it('feeds each structure from its own sensors', async () => {
  const yaml =
    'sensors: [{id: a}, {id: b}]\nstructures: [{id: left, sensors: [a]}, {id: right, sensors: [a, b]}]'
  const site = await startSite({ yaml })
  await site.publish(22, 'a')
  await site.publish(37, 'b')
  expect((await site.state()).structures).toMatchObject([{ stage: 'standby' }, { requiredHeightFt: 20 }])
})

it('does not show as current the first messages it hears, where they may have been held', async () => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  const sent = (gustMph, sentMs, agoMs) =>
    site.publish({ gustMph, ageMs: 0, stream: 'a', sentMs, time: clock().wallMs - agoMs })
  for (let step = 0; step < 4; step++) {
    await sent(33, step * 1000, 9000 - step * 500)
    expect(await site.structure()).toMatchObject({ live: false, peakGustMph: 33 })
    clock.advance(500)
  }
  await sent(12, 11_000, 0)
  expect(await site.structure()).toMatchObject({ live: true, gustMph: 12 })
})

it('goes on doubting held messages when it is kept waiting between them', async () => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  const start = clock().wallMs - 6000
  const sent = (sentMs) => site.publish({ gustMph: 33, ageMs: 0, stream: 'a', sentMs, time: start + sentMs })
  await sent(0)
  clock.advance(1600)
  for (let sentMs = 250; sentMs < 2500; sentMs += 250) {
    await sent(sentMs)
    expect(await site.structure()).toMatchObject({ live: false })
  }
})

it.each([6, -6])('is live within a second from a sender whose clock is %i hours out', async (hours) => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  const sent = (gustMph, sentMs) =>
    site.publish({ gustMph, ageMs: 0, stream: 'a', sentMs, time: clock().wallMs + hours * 3_600_000 })
  await sent(33, 0)
  clock.advance(1000)
  await sent(12, 1000)
  expect(await site.structure()).toMatchObject({ live: true, gustMph: 12, peakGustMph: 33 })
})

it("still sees that a message was held when an earlier run's backlog came before it", async () => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  await site.publish({ gustMph: 10, ageMs: 0, stream: 'new', sentMs: 0 })
  await site.publish({ gustMph: 9, ageMs: 60_000, stream: 'old', sentMs: 10, late: true })
  await site.pass(20_000)
  await site.publish({ gustMph: 11, ageMs: 0, stream: 'new', sentMs: 250 })
  expect(await site.structure()).toMatchObject({ live: false })
})

it('slows a bridge that flushes four hours at once, and keeps all that it acknowledged', async () => {
  const site = await startSite()
  const bridge = await mqttClient(site.brokerUrl)
  const message = (i) => ({ gustMph: i === 14_000 ? 47 : 10 + (i % 3), ageMs: (14_400 - i) * 1000 })
  await Promise.all(
    Array.from({ length: 14_400 }, (_, i) =>
      bridge.publishAsync('hwap/site/wind/tower', JSON.stringify(message(i)), { qos: 1 }),
    ),
  )
  expect(await site.structure()).toMatchObject({ stage: 'evacuate', peakGustMph: 47 })
  expect((await site.text('/api/readings.csv')).trim().split('\n')).toHaveLength(1 + 14_400)
})

it('lets a reading pass a flood on another connection, and loses nothing that shares the flood’s own', async () => {
  const site = await startSite()
  const [bridge, other, listener] = await Promise.all([1, 2, 3].map(() => mqttClient(site.brokerUrl)))
  const heard: string[] = []
  listener.on('message', (topic) => heard.push(topic))
  await listener.subscribeAsync('raw/+')
  for (let i = 0; i < 2000; i++) bridge.publish('raw/meter', '1234567890')
  bridge.publish('raw/shared', 'x'.repeat(20_000))
  other.publish('raw/other', '47')
  await expect.poll(() => heard.at(-1)).toBe('raw/shared')
  expect(heard).toHaveLength(2002)
  expect(heard.indexOf('raw/other')).toBeLessThan(1000)
})

it('past its limit, takes only a gust over the held peak', async () => {
  vi.spyOn(LIMITS, 'messagesPerSensorPerMinute', 'get').mockReturnValueOnce(2)
  const site = await startSite({ clock: fakeClock() })
  for (const mph of [10, 12, 11, 47, 46]) await site.publish(mph)
  expect((await site.structure()).peakGustMph).toBe(47)
  expect(await site.text('/metrics')).toContain('hwap_messages_total{outcome="flood"} 2')
})

it.each([
  ['never moves', () => ({ time: '2027-01-01T00:00:00Z' })],
  ['never moves, though it claims to be new', () => ({ time: '2027-01-01T00:00:00Z', ageMs: 0 })],
  ['goes round in a circle', (s) => ({ time: Date.UTC(2027, 0) + 1000 * (s % 3) })],
])('takes no new reading from a sender whose time is ahead and %s', async (_, stamp) => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  for (let s = 0; s < 10; s++) {
    await site.publish({ gustMph: s === 9 ? 33 : 8 + (s % 2), ...stamp(s) })
    await site.pass(1000)
  }
  expect(await site.structure()).toMatchObject({
    live: false,
    peakGustMph: 33,
    sensors: [{ problem: expect.stringMatching(/stopped advancing/) }],
  })
})

it('believes a sender whose clock is ahead and runs, and again soon after that clock is set back', async () => {
  const clock = fakeClock()
  const site = await startSite({ clock })
  for (const aheadMs of [7_200_000, 3_600_000]) {
    for (let s = 0; s < 8; s++) {
      await site.pass(1000)
      await site.publish({ gustMph: 8 + (s % 2), time: clock().wallMs + aheadMs })
    }
    expect((await site.structure()).live).toBe(true)
  }
})
