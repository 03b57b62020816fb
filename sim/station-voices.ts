// The JSON that networked weather stations send.
import { fromMph, round } from '../core/units.ts'
import type { Wind } from './wind.ts'

const line = (payload: object): string => `${JSON.stringify(payload)}\n`
const mps = ({ speedMph }: Wind): number => round(fromMph(speedMph, 'm/s'), 2)
const mph = ({ speedMph }: Wind): number => round(speedMph, 2)
const degrees = ({ directionDeg }: Wind): number => Math.round(directionDeg) % 360
const seconds = (ms: number): number => Math.floor(ms / 1000)

export const LIGHTNING_VOICES = ['tempest', 'ecowitt', 'ecowitt-gateway']

export const STATION_VOICES = {
  tempest(wind: Wind): string {
    const { strike } = wind
    const from = (type: string, rest: object): string => line({ serial_number: 'ST-00000000', type, ...rest })
    const struck = strike
      ? from('evt_strike', { evt: [seconds(strike.timeMs), strike.distanceKm, 1000] })
      : ''
    return struck + from('rapid_wind', { ob: [seconds(Date.now()), mps(wind), degrees(wind)] })
  },
  weatherlink(wind: Wind): string {
    const speeds = {
      wind_speed_last: mph(wind),
      wind_speed_hi_last_2_min: mph(wind),
      wind_dir_last: degrees(wind),
    }
    return line({
      data: { did: 'SIMULATED', conditions: [{ data_structure_type: 1, txid: 1, rx_state: 0, ...speeds }] },
    })
  },
  ecowitt: (wind: Wind): string =>
    line({
      dateutc: new Date().toISOString().slice(0, 19).replace('T', ' '),
      windspeedmph: mph(wind),
      windgustmph: mph(wind),
      winddir: degrees(wind),
      ...(wind.strike && { lightning: wind.strike.distanceKm, lightning_time: seconds(wind.strike.timeMs) }),
    }),
  'ecowitt-gateway'(wind: Wind): string {
    const { strike } = wind
    const values = { '0x0B': `${mph(wind)} mph`, '0x0C': `${mph(wind)} mph`, '0x0A': String(degrees(wind)) }
    const timestamp = new Date(strike?.timeMs ?? 0)
      .toISOString()
      .replace(/(.*)-(.*)-(.*)T(.{8}).*/, '$2/$3/$1 $4')
    return line({
      common_list: Object.entries(values).map(([id, val]) => ({ id, val })),
      lightning: strike && [{ distance: `${strike.distanceKm} km`, timestamp }],
    })
  },
  signalk(wind: Wind): string {
    const values = [
      { path: 'environment.wind.speedApparent', value: mps(wind) },
      { path: 'environment.wind.angleApparent', value: round((degrees(wind) * Math.PI) / 180, 4) },
    ]
    return line({ updates: [{ $source: 'simulator', timestamp: new Date().toISOString(), values }] })
  },
}

/** A WeatherLink's answer as it would broadcast it: with no wrapper, no 2-minute peak and no word of its signal. */
export function asBroadcast(answer: string): string {
  const { data = {} } = JSON.parse(answer) as { data?: object }
  return JSON.stringify(data, (key, value: unknown) => (/^rx_state$|_2_min$/.test(key) ? undefined : value))
}
