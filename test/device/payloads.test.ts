import fc from 'fast-check'
import { expect, test } from 'vitest'
import { payloadReader } from '../../device/protocols/payloads/index.ts'
import { Stamps } from '../../device/stamps.ts'
import { mph } from './frames.ts'

const arrival = (topic = 'wind', more = {}) => ({ topic, atMs: 0, named: true, ...more })
const read = (payload, settings = {}, from = arrival()) =>
  payloadReader(settings)(typeof payload === 'string' ? payload : JSON.stringify(payload), from)
const near = (mps) => (mps === undefined ? undefined : expect.closeTo(mph(mps), 2))

const radio = {
  time: '2026-06-13 19:04:16',
  model: 'Fineoffset-WH65B',
  id: 41,
  wind_dir_deg: 247,
  wind_avg_m_s: 9.18,
  wind_max_m_s: 13.26,
}
const ecowitt = { windspeed: 25, windgust: 34, winddir: 247, maxdailygust: 41.2 }
const tasmota = { WindMeter: { Speed: { Act: 36, Avg: 31.2, Min: 18, Max: 54 } } }
const delta = (value) => ({
  updates: [
    {
      $source: 'wind.WI',
      values: [
        { path: 'environment.wind.speedApparent', value },
        { path: 'environment.wind.angleApparent', value: -1.5708 },
      ],
    },
  ],
})
const uplink = (decoded_payload) => ({
  end_device_ids: { device_id: 'mast' },
  uplink_message: { decoded_payload },
})
const davis = (rx_state) => ({
  data: {
    conditions: [
      { data_structure_type: 1, txid: 1, rx_state: 0, wind_speed_last: null },
      { data_structure_type: 1, txid: 2, rx_state, wind_speed_last: 25, wind_speed_hi_last_2_min: 34 },
    ],
  },
})
const gateway = (speed, gust) => ({
  common_list: [
    { id: '0x0B', val: speed },
    { id: '0x0C', val: gust },
    { id: '0x19', val: '99.0 km/h' },
  ],
})
const lorawan = {
  field: 'uplink_message.decoded_payload.ws',
  gustField: 'uplink_message.decoded_payload.g[1]',
  unit: 'kt',
}

test.each([
  ['rtl_433', radio, {}, 9.18, 13.26, 247],
  ['rtl_433 in km/h, whatever --unit says', { model: 'Acurite-5n1', wind_avg_km_h: 36 }, { unit: 'mph' }, 10],
  ['old rtl_433', { model: 'WH1080', wind_speed_kph: 18, gust_speed_mph: 25 }, {}, 5, 11.176],
  [
    'weewx',
    { usUnits: '1.0', windSpeed_mph: '25.0', windGust_mph: '34.0', windDir: '247.0', windGustDir: '300' },
    {},
    11.176,
    15.199,
    247,
  ],
  ['weewx with no suffixes', { usUnits: '16.0', windSpeed: '36.0', windGust: 'None' }, {}, 10],
  [
    'Tempest rapid wind',
    { serial_number: 'ST-1', type: 'rapid_wind', ob: [1781000000, 12.6, 247] },
    {},
    12.6,
    undefined,
    247,
  ],
  [
    'Tempest observation',
    { serial_number: 'ST-1', type: 'obs_st', obs: [[1781000000, 1, 5, 9, 144]] },
    {},
    5,
    9,
    144,
  ],
  [
    'Sky observation',
    { serial_number: 'SK-1', type: 'obs_sky', obs: [[1781000000, 9000, 10, 0, 2, 4, 7, 187]] },
    {},
    4,
    7,
    187,
  ],
  ['Signal K', delta(12.6), {}, 12.6, undefined, 270],
  ['Tasmota', { ...tasmota, SpeedUnit: 'km/h' }, {}, 10, 15],
  ['old Tasmota', { TX20: { Speed: 4, SpeedMax: 6, Degree: 90 }, SpeedUnit: 'm/s' }, {}, 4, 6, 90],
  ['ecowitt2mqtt', ecowitt, { unit: 'km/h' }, 6.944, 9.444, 247],
  ['a gust named by --field', ecowitt, { field: 'windgust', unit: 'mph' }, 15.199, 15.199],
  ['LoRaWAN', uplink({ ws: 18, g: [0, 27] }), lorawan, 9.26, 13.89],
  ['a unit beside the speed, whatever --unit says', { speed: 10, unit: 'm/s' }, { unit: 'mph' }, 10],
  ['a unit beside a named field', { wind: { v: 36, units: 'km/h' } }, { field: 'wind.v' }, 10],
  ['WeatherLink Live', davis(0), {}, 11.176, 15.199],
  ['an Ecowitt gateway', gateway('36.00 km/h', '54.00 km/h'), {}, 10, 15],
  ['ESPHome', '25.0', { unit: 'mph' }, 11.176],
])('reads %s', (_name, payload, settings, mps, gustMps = undefined, degrees = undefined) => {
  expect(read(payload, settings).map((one) => [one.speedMph, one.gustMph, one.directionDeg])).toEqual([
    [near(mps), near(gustMps), degrees && expect.closeTo(degrees, 1)],
  ])
})

test.each([
  [delta(null), {}, 'no wind speed'],
  [{ windSpeed_mph: '' }, {}, 'no wind speed'],
  [{ ws: null }, { field: 'ws', unit: 'mph' }, 'no wind speed'],
  [{ ws: false }, { field: 'ws', unit: 'mph' }, 'no wind speed'],
  ['nan', { unit: 'mph' }, 'no wind speed'],
  ['None', { unit: 'mph' }, 'no wind speed'],
  [{ serial_number: 'ST-1', type: 'obs_st', obs: [[1, null, null, null, null, 300]] }, {}, 'battery'],
  [{ serial_number: 'ST-1', type: 'device_status', sensor_status: 0x48 }, {}, 'failed'],
  [davis(1), {}, 'signal'],
  [gateway('--.- km/h', '--'), {}, 'no wind speed'],
  ['12', {}, '--unit'],
  [ecowitt, {}, '--unit'],
  [tasmota, {}, '--unit'],
  [{ wind_speed_mph: 20, wind_gust: 45 }, {}, '--unit'],
  [{ v: 20, unit: 'm/s' }, { field: 'v', unit: 'mph' }, 'is in m/s'],
  [radio, { field: 'wind_avg_m_s', unit: 'mph' }, 'is in m/s'],
  [uplink({ temperature: 3 }), lorawan, 'have no'],
  [{ PASSKEY: 'secret', outdoor: { windy: 4 } }, {}, '--field, from: outdoor.windy.'],
])('gives a fault and no speed for %j', (payload, settings, text) => {
  const [only, ...rest] = read(payload, settings)
  expect([only.fault, only.speedMph, rest]).toEqual([expect.stringContaining(text), undefined, []])
})

test("takes a bare value's unit from its topic", () => {
  expect(read('36', {}, arrival('rtl_433/pi/devices/Acurite/7/wind_avg_km_h'))).toMatchObject([
    { speedMph: near(10), averaged: true },
  ])
  expect(read('12.6', {}, arrival('vessels/self/environment/wind/speedApparent'))).toMatchObject([
    { speedMph: near(12.6) },
  ])
})

test('under a wildcard, takes no battery level or direction for a speed', () => {
  const under = (topic: string) => read('1', { unit: 'mph' }, arrival(topic, { named: false })).length
  expect(['mast/battery_ok', 'mast/wind_dir_deg', 'mast/sensor/anemometer/state'].map(under)).toEqual([
    0, 0, 1,
  ])
})

test('under a wildcard, picking a station does not make a speed of all that it sends', () => {
  const under = (name: string, pick: string) =>
    read('1', { unit: 'mph', pick }, arrival(`mast/sensor/${name}/state`, { named: false })).length
  const names = ['battery_ok', 'anemometer_battery', 'wind_lull', 'wind_speed', 'tempest_wind']
  expect(names.map((name) => under(name, 'mast'))).toEqual([0, 0, 0, 1, 1])
  expect(under('cups', 'mast/cups')).toBe(1)
})

test.each([
  'windGustSpeed',
  'wind_gust_speed',
  'gustSpeed',
  'wind_speed_gust',
  'wind_speed_max',
  'maxWindSpeed',
  'wind_peak',
  'peak_gust',
  'wind gust',
])('does not read the mean alone where the gust is called %s', (key) => {
  expect(read({ wind_speed: 20, [key]: 45 }, { unit: 'mph' })).toMatchObject([{ gustMph: 45 }])
})

test('warns where the gust field that was named is not there', () => {
  expect(read({ ws: 20, wg: 45 }, { field: 'ws', gustField: 'gw', unit: 'mph' })).toMatchObject([
    { speedMph: 20, warning: expect.stringContaining('"gw"') },
  ])
})

test('a report that a bridge keeps sending with its old time is not new wind', () => {
  const [reader, stamps] = [payloadReader({}), new Stamps()]
  const [first, next] = [1781000000, 1781000009]
  const count = (monoMs, dateTime, windSpeed_mph = 4) =>
    stamps.judge(reader(JSON.stringify({ dateTime, windSpeed_mph })), {
      monoMs,
      wallMs: first * 1000 + monoMs,
    }).length
  expect([0, 250, 3000, 6000].map((atMs) => count(atMs, first))).toEqual([1, 1, 0, 0])
  expect([count(9000, next), count(12_000, next, 40)]).toEqual([1, 1])
})

test.each([
  ['dateTime', '1781000000.0'],
  ['ts', 1781000000000],
  ['time', '1781000000000000000'],
  ['Timestamp', '2026-06-09T10:13:20Z'],
  ['received_at', '2026-06-09T12:13:20.123456789+02:00'],
  ['dateutc', '2026-06-09 10:13:20'],
  ['Time', '2026-06-09T10:13'],
])('wind whose %s is %s is late a day on, with or without --field', (key, time) => {
  const lateAt = (wallMs) =>
    [{}, { field: 'wind_speed' }].map((settings) => {
      const decoded = read({ [key]: time, wind_speed: 4 }, { unit: 'mph', ...settings })
      return new Stamps().judge(decoded, { monoMs: 0, wallMs })[0].late
    })
  expect(lateAt(1781000005000)).toEqual([undefined, undefined])
  expect(lateAt(1781090000000)).toEqual([true, true])
})

test('a failed Tempest is not believed until it says that it is well', () => {
  const reader = payloadReader({})
  const after = (sensor_status) => {
    reader(JSON.stringify({ serial_number: 'ST-1', type: 'device_status', sensor_status }))
    return reader(JSON.stringify({ serial_number: 'ST-1', type: 'rapid_wind', ob: [1781000000, 0, 0] }))[0]
      .speedMph
  }
  expect([0, 0x40, 0, 655871].map(after)).toEqual([0, undefined, 0, 0])
})

test('passes on lightning with its distance', () => {
  const strikes = []
  const settings = { onStrike: (strike) => strikes.push(strike) }
  const upload = { dateutc: 'now', windspeedmph: '3' }
  read({ serial_number: 'ST-1', type: 'evt_strike', evt: [1781000000, 14, 900] }, settings)
  read({ ...upload, lightning: '', lightning_time: '' }, settings)
  read({ ...upload, lightning: '8', lightning_time: '1781000060' }, settings)
  expect(strikes).toEqual([
    { timeMs: 1781000000000, distanceKm: 14 },
    { timeMs: 1781000060000, distanceKm: 8 },
  ])
})

test("drops a radio's repeats but not the same wind an interval later", () => {
  const reader = payloadReader({})
  const counts = [0, 60, 120, 16_000].map(
    (atMs, i) => reader(JSON.stringify({ ...radio, sequence_num: i }), arrival('e', { atMs })).length,
  )
  expect(counts).toEqual([1, 0, 0, 1])
})

test('no JSON crashes a reader or gives an impossible speed', () => {
  const key = fc.constantFrom(
    'type',
    'serial_number',
    'ob',
    'obs',
    'updates',
    'model',
    'id',
    'time',
    'TX23',
    'SpeedUnit',
    'usUnits',
    'windSpeed',
    'a',
  )
  const value = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom('obs_st', 'rapid_wind', { toString: 1 }, [[{ valueOf: 1 }]]),
  )
  fc.assert(
    fc.property(
      fc.dictionary(key, value),
      fc.constantFrom({}, { unit: 'kt' }, { field: 'a', unit: 'kt' }),
      (payload, settings) => {
        expect(
          read(payload, settings).filter((one) => !one.fault && !(one.speedMph >= 0 && one.speedMph <= 250)),
        ).toEqual([])
      },
    ),
    { numRuns: 1000 },
  )
})
