// WeatherFlow Tempest and Sky, as the hub broadcasts them. Always m/s.
import type { Decoded } from '../types.ts'
import { mphIn, numberIn, sampleOf, sensorFault } from '../values.ts'
import { listIn, sourceOf, timed, type PayloadFormat } from './fields.ts'

const WIND_FAILED = 0x40

/** Where the mean stands in an observation; the gust and direction follow it. */
const MEAN_AT = new Map([
  ['obs_st', 2],
  ['obs_sky', 5],
])

export const tempest: PayloadFormat = (payload) => {
  const { type, serial_number: serial } = payload
  if (typeof type !== 'string' || !(typeof serial === 'string' || 'ob' in payload || 'obs' in payload))
    return undefined
  const source = sourceOf(serial ?? payload.device_id)
  if (type === 'rapid_wind') {
    const [time, speed, direction] = listIn(payload.ob)
    return [timed(sampleOf(source, { speedMph: mphIn(speed, 'm/s'), direction }), time)]
  }
  if (type === 'device_status' && (numberIn(payload.sensor_status) ?? 0) & WIND_FAILED)
    return [sensorFault(source, 'its wind sensor has failed')]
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
