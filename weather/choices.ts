// The lists that the settings page offers. Each is asked of its service only when a person asks for it.
import { SECOND_MS } from '../core/time.ts'
import { polar, type Place } from '../core/weather/geometry.ts'
import type { AreaChoice, StationChoice } from '../core/weather/view.ts'
import { aviationUrl, readMetars, searchBox } from './airport.ts'
import { areasOf, countryUrl, listSchema } from './meteoalarm.ts'
import { requestJson, StatusError } from './request.ts'
import type { WeatherSettings } from './settings.ts'

export { problemOf } from './request.ts'

const REACH_KM = 100
const KM_PER_DEG = 111
const MAX_STATIONS = 30
/** A dashboard waits for ten. */
const TIMEOUT_MS = 9 * SECOND_MS

type Asker = { contact: string; urls?: WeatherSettings['urls'] }

/** The airports that are reporting wind, nearest first. */
export async function nearbyStations({ contact, urls, ...place }: Asker & Place): Promise<StationChoice[]> {
  const url = aviationUrl(urls, 'metar', { bbox: searchBox(place, REACH_KM / KM_PER_DEG) })
  const reply = await requestJson(url, { contact, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(
    (error: unknown) => {
      if (error instanceof StatusError && error.status === 204) return { body: [], serviceMs: NaN }
      throw error
    },
  )
  return readMetars(reply.body, reply.serviceMs || Date.now(), place)
    .filter(({ gustMph }) => gustMph !== null)
    .filter(({ station }, index, all) => all.findIndex((each) => each.station === station) === index)
    .map(({ station: id, name, at }) => ({ id, name, ...polar(at) }))
    .filter(({ distanceKm }) => distanceKm <= REACH_KM)
    .slice(0, MAX_STATIONS)
}

/** MeteoAlarm publishes no list of areas, so these are the ones that its warnings name just now. */
export async function warningAreas({
  contact,
  urls,
  country,
}: Asker & { country: string }): Promise<AreaChoice[]> {
  const names = new Map<string, string>()
  const keep = (entry: unknown): boolean => {
    // One entry can name several areas at once. The shortest name that a code goes by is its own.
    for (const { code, name } of areasOf(entry))
      if (name.length < (names.get(code)?.length ?? Infinity)) names.set(code, name)
    return false
  }
  const { body } = await requestJson(countryUrl(urls, country), {
    contact,
    keep,
    signal: AbortSignal.timeout(TIMEOUT_MS),
  })
  listSchema.parse(body)
  return [...names]
    .map(([code, name]) => ({ code, name }))
    .sort((one, other) => one.name.localeCompare(other.name))
}
