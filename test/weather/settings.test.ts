import { describe, expect, it } from 'vitest'
import { parseYaml } from '../../system/yaml-file.ts'
import { forecastSettingsSchema } from '../../weather/settings.ts'

const LEAST = { latitude: 32.78, longitude: -96.8, contact: 'production@example.com' }
const parse = (changes) =>
  parseYaml(JSON.stringify({ ...LEAST, ...changes }), 'site.yaml', forecastSettingsSchema)

describe('the weather settings', () => {
  it('turn on NWS and the nearest airport, but not Open-Meteo, given only a place and a contact', () => {
    expect(parse({})).toEqual({ ...LEAST, nws: true })
  })

  it('leave NWS off where another source of warnings is on', () => {
    expect(parse({ canada: true, latitude: 43.65 }).nws).toBe(false)
  })

  it.each([
    [{ latitude: -96.8 }, /latitude: expected decimal degrees from -90 to 90/],
    [{ longitude: '96.8 W' }, /longitude: .*west is negative/],
    [{ contact: undefined }, /contact: missing; .*email/],
    [{ contact: 'one\ntwo' }, /contact: .*plain letters/],
    [{ airport: 'DAL' }, /airport: .*ICAO/],
    [{ airport: true }, /airport: .*ICAO/],
    [{ open_meteo: {} }, /open_meteo: .*non-commercial use only/],
    [{ open_meteo: { non_commercial: false } }, /non-commercial use only/],
    [{ open_meteo: { api_key: 'abc' } }, /api_key: unknown key/],
    [{ open_meteo: { api_key_env: 'k3y-abc' } }, /name of an environment variable/],
    [{ urls: { nws: 'weather.example' } }, /urls > nws: .*https/],
    [{ urls: { nws: 'https://weather.example/?key=1' } }, /no password, \? or #/],
    [{ latitude: undefined }, /latitude: missing; .*decimal degrees/],
    [{ thunder: { gust: 45 } }, /thunder > gust: .*with its unit/],
    [{ thunder: { gust: '4 mph' } }, /from 20 to 100 mph/],
    [{ neighbours: ['Fort Worth'] }, /neighbours.*ICAO/],
    [{ lightning: { hold: '10 m' } }, /hold: .*8 mi or 13 km/],
    [{ lightning: { advise: '10 km', hold: '10 mi' } }, /advise: .*no less than/],
    [{ meteoalarm: { country: 'germany' } }, /altitude: .*above sea level/],
    [{ meteoalarm: { country: 'uk', altitude: '5 m' } }, /country: .*united-kingdom/],
    [{ canada: true, latitude: 43.65, longitude: 79.38 }, /not in Canada/],
    [{ nws: false, airport: false }, /every service is off/],
  ])('refuse %j', (changes, message) => {
    expect(() => parse(changes)).toThrow(message)
  })
})
