// Davis WeatherLink Live, as it answers over HTTP. Always mph.
import type { Decoded } from '../types.ts'
import { mphIn, sampleOf } from '../values.ts'
import { isObject, listIn, sourceOf, valueAt, type PayloadFormat } from './fields.ts'

const OUTDOOR_SENSORS = 1

export const weatherLink: PayloadFormat = (payload) => {
  const conditions = listIn(valueAt(payload, 'data.conditions') ?? payload.conditions).filter(isObject)
  if (!conditions.some((entry) => 'data_structure_type' in entry)) return undefined
  return conditions
    .filter((entry) => entry.data_structure_type === OUTDOOR_SENSORS && entry.wind_speed_last !== null)
    .map((entry): Decoded => {
      const source = sourceOf(entry.txid)
      // It goes on giving the last speed that it heard, and only `rx_state` gives that away.
      if (entry.rx_state === undefined)
        return {
          source,
          fault:
            'WeatherLink broadcasts hide a lost anemometer. Use http://HOST with --protocol weatherlink.',
        }
      if (entry.rx_state !== 0)
        return { source, fault: "The WeatherLink is missing its anemometer's signal." }
      const [speedMph, gustMph] = [entry.wind_speed_last, entry.wind_speed_hi_last_2_min].map((mph) =>
        mphIn(mph, 'mph'),
      )
      const status = `Battery ${entry.trans_battery_flag ? 'low' : 'good'}`
      return { ...sampleOf(source, { speedMph, gustMph, direction: entry.wind_dir_last }), status }
    })
}
