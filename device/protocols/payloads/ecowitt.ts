// Ecowitt and Ambient: what a station uploads, and what a gateway answers.
import { parseSpeedUnit } from '../../../core/units.ts'
import { KM_PER_MILE } from '../../../core/weather/geometry.ts'
import type { Decoded, Strike } from '../types.ts'
import { mphIn, numberIn, sampleOf } from '../values.ts'
import { listIn, sourceOf, timedBy, valueAt, type PayloadFormat } from './fields.ts'

/** A mean must not pass for the gust that should be beside it. */
function needingGust(decoded: Decoded): Decoded {
  if ('fault' in decoded || decoded.gustMph !== undefined) return decoded
  return { ...decoded, late: true, warning: 'The station sends its mean with no gust. Check its anemometer.' }
}

export const ecowittUpload: PayloadFormat = (payload, { onStrike }) => {
  if (!('dateutc' in payload) || !('windspeedmph' in payload || 'lightning_time' in payload)) return undefined
  const source = sourceOf(payload.model, payload.uploader)
  // Ecowitt's distance is always in km. That Ambient's is too has not been confirmed.
  const [seconds, distanceKm] = [payload.lightning_time, payload.lightning ?? payload.lightning_distance].map(
    numberIn,
  )
  if (seconds && distanceKm !== undefined) onStrike?.({ timeMs: seconds * 1000, distanceKm })
  const [speedMph, gustMph] = [payload.windspeedmph, payload.windgustmph].map((mph) => mphIn(mph, 'mph'))
  const decoded = sampleOf(source, { speedMph, gustMph, direction: payload.winddir, averaged: true })
  return [timedBy(needingGust(decoded), { dateutc: payload.dateutc })]
}

/** As in `{"distance": "12 km", "timestamp": "07/15/2024 20:46:42"}`. Both are dashes before a first strike. */
function strikeIn(entry: unknown): Strike | undefined {
  const textAt = (key: string): string => sourceOf(valueAt(entry, key)).replaceAll(' ', '')
  const [, distance, unit] = /^(\d+(?:\.\d+)?)(km|mi)/.exec(textAt('distance')) ?? []
  const [, month, day, year, clock] = /^(\d\d)\/(\d\d)\/(\d{4})([\d:]{8})$/.exec(textAt('timestamp')) ?? []
  const timeMs = Date.parse(`${year}-${month}-${day}T${clock}Z`)
  if (!distance || !clock || Number.isNaN(timeMs)) return undefined
  return {
    timeMs,
    zoneless: true,
    distanceKm: Math.round(Number(distance) * (unit === 'mi' ? KM_PER_MILE : 1)),
  }
}

export const ecowittGateway: PayloadFormat = ({ common_list: list, lightning }, { onStrike }) => {
  if (!Array.isArray(list)) return undefined
  const strike = strikeIn(listIn(lightning)[0])
  if (strike) onStrike?.(strike)
  const valueOf = (id: string): unknown =>
    valueAt(
      listIn(list).find((item) => valueAt(item, 'id') === id),
      'val',
    )
  const [speedMph, gustMph] = ['0x0B', '0x0C'].map((id) => {
    const [number, name = ''] = sourceOf(valueOf(id)).split(' ')
    const unit = parseSpeedUnit(name)
    return unit && mphIn(number, unit)
  })
  return [needingGust(sampleOf('', { speedMph, gustMph, direction: valueOf('0x0A'), averaged: true }))]
}
