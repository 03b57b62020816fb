// WeatherFlow Tempest and Sky, as the hub broadcasts them. Always m/s.
import type { Decoded } from '../types.ts'
import { mphIn, numberIn, sampleOf, sensorFault } from '../values.ts'
import { listIn, sourceOf, timed, type PayloadFormat } from './fields.ts'

const WIND_FAILED = 0x40
/** Working stations are known to set all nine failure bits at once. */
const EVERY_FAILURE = 0x1ff
const MAX_STATIONS = 64

/** Where the mean stands in an observation; the gust and direction follow it. */
const MEAN_AT = new Map([
  ['obs_st', 2],
  ['obs_sky', 5],
])

const messages: PayloadFormat = (payload, { onStrike }) => {
  const { type, serial_number: serial } = payload
  if (typeof type !== 'string' || !(typeof serial === 'string' || 'ob' in payload || 'obs' in payload))
    return undefined
  const source = sourceOf(serial ?? payload.device_id)
  if (type === 'rapid_wind') {
    const [time, speed, direction] = listIn(payload.ob)
    return [timed(sampleOf(source, { speedMph: mphIn(speed, 'm/s'), direction }), time)]
  }
  if (type === 'evt_strike') {
    const [seconds, distanceKm] = listIn(payload.evt).map(numberIn)
    if (seconds && distanceKm !== undefined) onStrike?.({ timeMs: seconds * 1000, distanceKm })
  }
  const meanAt = MEAN_AT.get(type)
  if (meanAt === undefined) return /^(obs|evt)_|_status$/.test(type) ? [] : undefined

  return listIn(payload.obs).map((row): Decoded => {
    const [mean, gust, direction] = listIn(row).slice(meanAt)
    const [speedMph, gustMph] = [mphIn(mean, 'm/s'), mphIn(gust, 'm/s')]
    if (speedMph === undefined && gustMph === undefined)
      return { source, fault: 'The Tempest sends no wind: its battery may be low.' }
    return timed(sampleOf(source, { speedMph, gustMph, direction, averaged: true }), listIn(row)[0])
  })
}

/** A station whose wind sensor has failed is not believed until it says that it is well. */
export function tempest(): PayloadFormat {
  const stations = new Map<string, { failed: boolean; status: string | undefined }>()
  const failure = (source: string): Decoded => sensorFault(source, 'its wind sensor has failed')
  return (payload, settings) => {
    const decoded = messages(payload, settings)
    if (decoded && payload.type === 'device_status') {
      const source = sourceOf(payload.serial_number)
      const [bits = 0, volts, dbm] = [payload.sensor_status, payload.voltage, payload.rssi].map(numberIn)
      const failed = (bits & WIND_FAILED) !== 0 && (bits & EVERY_FAILURE) !== EVERY_FAILURE
      const status = volts && dbm ? `Battery ${volts.toFixed(2)} V, signal ${dbm} dBm` : undefined
      if (stations.size < MAX_STATIONS || stations.has(source)) stations.set(source, { failed, status })
      return failed ? [failure(source)] : []
    }
    return decoded?.map((one) => {
      const { failed, status } = stations.get(one.source) ?? {}
      return failed ? failure(one.source) : { ...one, ...(status && { status }) }
    })
  }
}
