// Ecowitt and Ambient: what a station uploads, and what a gateway answers.
import { parseSpeedUnit } from '../../../core/units.ts'
import { mphIn, numberIn, sampleOf } from '../values.ts'
import { listIn, sourceOf, timedBy, valueAt, type PayloadFormat } from './fields.ts'

export const ecowittUpload: PayloadFormat = (payload, { onStrike }) => {
  if (!('dateutc' in payload) || !('windspeedmph' in payload || 'lightning_time' in payload)) return undefined
  const source = sourceOf(payload.model)
  const [seconds, distanceKm] = [payload.lightning_time, payload.lightning ?? payload.lightning_distance].map(
    numberIn,
  )
  if (seconds && distanceKm !== undefined) onStrike?.({ timeMs: seconds * 1000, distanceKm })
  const [speedMph, gustMph] = [payload.windspeedmph, payload.windgustmph].map((mph) => mphIn(mph, 'mph'))
  const decoded = sampleOf(source, { speedMph, gustMph, direction: payload.winddir, averaged: true })
  return [timedBy(decoded, { dateutc: payload.dateutc })]
}

export const ecowittGateway: PayloadFormat = ({ common_list: list }) => {
  if (!Array.isArray(list)) return undefined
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
  return [sampleOf('', { speedMph, gustMph, direction: valueOf('0x0A'), averaged: true })]
}
