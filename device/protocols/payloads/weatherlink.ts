// Davis WeatherLink Live, as it answers over HTTP and as it broadcasts. Always mph.
import type { Decoded } from '../types.ts'
import { mphIn, sampleOf } from '../values.ts'
import { isObject, listIn, sourceOf, valueAt, type JsonObject, type PayloadFormat } from './fields.ts'

const OUTDOOR_SENSORS = 1
const TRANSMITTERS = 8
/** Four broadcasts come between two polls. */
const VOUCHED_BROADCASTS = 5
const NO_GUST = 'The WeatherLink sends no peak, so gusts are missed.'
const UNVOUCHED =
  'Its broadcast has not changed, and may be repeating a lost anemometer. Use http://HOST/v1/real_time as the source.'

/**
 * It goes on giving the last speed that it heard, and only `rx_state` gives that away. A broadcast has none, so it is
 * current only if a poll has just vouched for it, or if its wind differs from the last broadcast's. A poll's wind is no
 * guide, as it gives a calm's direction as null where a broadcast gives 0.
 */
export function weatherLink(): PayloadFormat {
  const heard = new Map<string, { wind?: string; vouched: number; lost: boolean }>()
  const read = (entry: JsonObject): Decoded => {
    const source = sourceOf(entry.txid)
    const before = heard.get(source) ?? { vouched: 0, lost: false }
    const isPolled = entry.rx_state !== undefined
    const wind = isPolled ? before.wind : JSON.stringify([entry.wind_speed_last, entry.wind_dir_last])
    const isNew = wind !== (before.wind ?? wind)
    const lost = isPolled ? entry.rx_state !== 0 : before.lost && !isNew
    const vouched = isPolled && !lost ? VOUCHED_BROADCASTS : isPolled ? 0 : before.vouched - 1
    if (heard.size < TRANSMITTERS || heard.has(source)) heard.set(source, { wind, vouched, lost })
    if (lost) return { source, fault: "The WeatherLink is missing its anemometer's signal." }
    const [speedMph, gustMph] = [entry.wind_speed_last, entry.wind_speed_hi_last_2_min].map((mph) =>
      mphIn(mph, 'mph'),
    )
    const sample = sampleOf(source, { speedMph, gustMph, direction: entry.wind_dir_last })
    const status = `Battery ${entry.trans_battery_flag ? 'low' : 'good'}`
    if (isPolled) return { ...sample, status, ...(gustMph === undefined && { warning: NO_GUST }) }
    return isNew || before.vouched > 0 ? sample : { ...sample, late: true, warning: UNVOUCHED }
  }
  return (payload) => {
    const conditions = listIn(valueAt(payload, 'data.conditions') ?? payload.conditions).filter(isObject)
    if (!conditions.some((entry) => 'data_structure_type' in entry)) return undefined
    return conditions
      .filter((entry) => entry.data_structure_type === OUTDOOR_SENSORS && entry.wind_speed_last !== null)
      .map(read)
  }
}
