// Tasmota's WindMeter, TX20 and TX23 drivers.
import { parseSpeedUnit } from '../../../core/units.ts'
import { mphIn, sampleOf, unitNeeded } from '../values.ts'
import { isObject, valueAt, type PayloadFormat } from './fields.ts'

export const tasmota: PayloadFormat = (payload, settings) => {
  const source = ['WindMeter', 'TX20', 'TX23'].find((name) => isObject(payload[name]))
  if (!source) return undefined
  const unit = typeof payload.SpeedUnit === 'string' ? parseSpeedUnit(payload.SpeedUnit) : settings.unit
  if (!unit) return [unitNeeded(source)]
  // The second path of each pair is the form that older firmware sends.
  const at = (path: string, legacy: string): unknown =>
    valueAt(payload[source], path) ?? valueAt(payload[source], legacy)
  return [
    sampleOf(source, {
      speedMph: mphIn(at('Speed.Act', 'Speed'), unit),
      gustMph: mphIn(at('Speed.Max', 'SpeedMax'), unit),
      direction: at('Dir.Deg', 'Degree'),
    }),
  ]
}
