// The JSON that networked weather stations send.
import { fromMph, round } from '../core/units.ts'
import type { Wind } from './wind.ts'

const line = (payload: object): string => `${JSON.stringify(payload)}\n`
const mps = ({ speedMph }: Wind): number => round(fromMph(speedMph, 'm/s'), 2)
const mph = ({ speedMph }: Wind): number => round(speedMph, 2)
const degrees = ({ directionDeg }: Wind): number => Math.round(directionDeg) % 360

export const STATION_VOICES = {
  tempest: (wind: Wind): string =>
    line({
      serial_number: 'ST-00000000',
      type: 'rapid_wind',
      ob: [Math.floor(Date.now() / 1000), mps(wind), degrees(wind)],
    }),
  weatherlink(wind: Wind): string {
    const speeds = {
      wind_speed_last: mph(wind),
      wind_speed_hi_last_2_min: mph(wind),
      wind_dir_last: degrees(wind),
    }
    return line({ data: { conditions: [{ data_structure_type: 1, txid: 1, rx_state: 0, ...speeds }] } })
  },
  ecowitt: (wind: Wind): string =>
    line({
      dateutc: new Date().toISOString().slice(0, 19).replace('T', ' '),
      windspeedmph: mph(wind),
      windgustmph: mph(wind),
      winddir: degrees(wind),
    }),
  signalk(wind: Wind): string {
    const values = [
      { path: 'environment.wind.speedApparent', value: mps(wind) },
      { path: 'environment.wind.angleApparent', value: round((degrees(wind) * Math.PI) / 180, 4) },
    ]
    return line({ updates: [{ $source: 'simulator', timestamp: new Date().toISOString(), values }] })
  },
}
