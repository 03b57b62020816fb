// What a weather station can say that looks like a calm, and is not.
import { expect, test } from 'vitest'
import { createDecoder } from '../../device/protocols/index.ts'
import { Stamps } from '../../device/stamps.ts'
import { Strikes } from '../../device/strikes.ts'

const NOW_MS = Date.UTC(2026, 5, 9, 12, 0, 7)
const decode = (payloads: object[], settings = {}) =>
  createDecoder(settings).push(Buffer.from(payloads.map((one) => `${JSON.stringify(one)}\n`).join('')))
const verdicts = (decoded) =>
  decoded.map(({ fault, late, warning }) => (fault ? 'fault' : late ? 'late' : warning ? 'warned' : 'live'))

test('a mean whose gust is blank is not the wind now', () => {
  const list = [
    { id: '0x0B', val: '2.0 mph' },
    { id: '0x0C', val: '--.- mph' },
  ]
  const upload = { dateutc: 'now', windspeedmph: '2', windgustmph: '' }
  expect(verdicts(decode([{ common_list: list }, upload]))).toEqual(['late', 'late'])
})

test("a WeatherLink's broadcast is current if it has changed, or a poll vouches for it", () => {
  const sent = (wind_speed_last: number, rx_state?: number) => ({
    conditions: [
      {
        data_structure_type: 1,
        txid: 1,
        wind_speed_last,
        rx_state,
        ...(rx_state === 0 && { wind_speed_hi_last_2_min: 9 }),
      },
    ],
  })
  expect(verdicts(decode([sent(4), sent(5), sent(5)]))).toEqual(['late', 'live', 'late'])
  expect(verdicts(decode([sent(4, 0), ...Array(6).fill(sent(4))]))).toEqual([
    ...Array(6).fill('live'),
    'late',
  ])
  expect(verdicts(decode([sent(4, 0), sent(4, 2), sent(4), sent(9)]))).toEqual([
    'live',
    'fault',
    'fault',
    'live',
  ])
})

test("a lost anemometer's calm is not revived because a poll and a broadcast spell it differently", () => {
  const calm = (more) => ({ conditions: [{ data_structure_type: 1, txid: 1, wind_speed_last: 0, ...more }] })
  const round = [calm({ wind_dir_last: null, rx_state: 1 }), calm({ wind_dir_last: 0 })]
  expect(verdicts(decode([...round, ...round]))).toEqual(Array(4).fill('fault'))
})

test.each([
  [{ wind_speed_mph: 5, wind_gust_mph: null }, {}, /gust is blank/],
  [{ a: 5, b: '--' }, { field: 'a', gustField: 'b', unit: 'mph' }, /gust is blank/],
  [{ a: 5 }, { field: 'a', gustField: 'b', unit: 'mph' }, /no "b"/],
  [{ speed_mph: 5, gust: 20 }, { field: 'speed_mph' }, /"gust" has no unit/],
])('the speed in %j does not pass for a gust, with %j', (payload, settings, warning) => {
  expect(decode([payload], settings)).toMatchObject([
    { speedMph: 5, missesGusts: true, warning: expect.stringMatching(warning) },
  ])
})

test.each([
  [{ speed: 5, gust: 44 }, 44],
  [{ speed: 5, gust_ms: 4.4704 }, 10],
])('a gust beside the field that was named still counts: %j', (wind, gustMph) => {
  expect(decode([{ wind }], { field: 'wind.speed', unit: 'mph' })).toMatchObject([
    { speedMph: 5, gustMph: expect.closeTo(gustMph) },
  ])
})

test("another vessel's wind is not ours", () => {
  const delta = (context: string, value: number) => ({
    context,
    updates: [{ values: [{ path: 'environment.wind.speedApparent', value }] }],
  })
  const hello = { roles: ['master'], self: 'urn:mrn:signalk:uuid:1' }
  const deltas = [delta('vessels.urn:mrn:imo:mmsi:2', 0), delta('vessels.urn:mrn:signalk:uuid:1', 4.4704)]
  expect(decode([hello, ...deltas])).toMatchObject([{ speedMph: expect.closeTo(10) }])
})

test.each([
  ['a queue that grows', [0, 10, 20, 2], ['live', 'live', 'late', 'live']],
  ['a clock that is a little slow', [20, 20, 20], ['live', 'live', 'live']],
  ['a steady 90 s', [90, 90], ['warned', 'warned']],
  ['a fast clock that is put right', [-100, 0, 0], ['live', 'live', 'live']],
])('samples are judged by their age in seconds: %s', (_name, ages, expected) => {
  const stamps = new Stamps()
  const judged = ages.flatMap((age, i) => {
    const time = { monoMs: i * 31_000, wallMs: NOW_MS + i * 31_000 }
    return stamps.judge([{ source: '', speedMph: 3, timeMs: time.wallMs - age * 1000 }], time)
  })
  expect(verdicts(judged)).toEqual(expected)
})

test("a gateway's last strike is news when its time changes, in whatever zone", () => {
  const strikes = new Strikes()
  const answers = [
    ['--.-', '--/--/---- --:--:--'],
    ['20 km', '06/01/2026 20:46:42'],
    ['7.4 mi', '06/09/2026 05: 00: 01'],
    ['7.4 mi', '06/09/2026 05: 00: 01'],
  ].map(([distance, timestamp]) => ({ common_list: [], lightning: [{ distance, timestamp }] }))
  let wallMs = NOW_MS
  decode(answers, { onStrike: (strike) => strikes.hear(strike, wallMs++) })
  expect(strikes.take()).toEqual([{ timeMs: NOW_MS + 1, distanceKm: 12 }])
})
