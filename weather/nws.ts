import { Interval } from 'luxon'
import { z } from 'zod'
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { round } from '../core/units.ts'
import { address, hourly, speedMph, type Answer, type Feed } from './feed.ts'
import { isNearbyStorm, readMessages, STORM_EVENTS } from './nws-warnings.ts'
import type { ForecastSettings } from './settings.ts'
import { follow } from './warnings.ts'

const SOURCE = 'National Weather Service'
const CREDIT = 'US National Weather Service'
const OUTSIDE =
  'The service does not know this place. It covers the United States only: check latitude and longitude, or choose another source of warnings.'
const GRID_PATH = /\/gridpoints\/\w+\/\d+,\d+$/

const pointSchema = z.object({ properties: z.object({ forecastGridData: z.string().regex(GRID_PATH) }) })

const gridSchema = z.object({
  properties: z.object({
    updateTime: z.string().nullish(),
    windGust: z.object({
      uom: z.string().default(''),
      values: z.array(z.object({ validTime: z.string(), value: z.number().nullable() })).max(1000),
    }),
  }),
})

function readGrid(body: unknown, nowMs: number, last: Answer | undefined): Answer {
  const { updateTime, windGust } = gridSchema.parse(body).properties
  const periods = windGust.values.flatMap(({ validTime, value }) => {
    // An interval runs forward from its start.
    const { start, end } = Interval.fromISO(validTime, { zone: 'utc' })
    const gustMph = speedMph(value, windGust.uom.replace(/^\w+:/, ''))
    if (!start || !end || gustMph === null) return []
    return [{ fromMs: start.toMillis(), toMs: end.toMillis(), gustMph, source: SOURCE }]
  })
  return {
    periods: hourly(periods, nowMs, last),
    staleAtMs: (Date.parse(updateTime ?? '') || nowMs) + DAY_MS,
  }
}

export function nwsFeeds(settings: ForecastSettings): Feed[] {
  if (!settings.nws) return []
  const base = settings.urls?.nws ?? 'https://api.weather.gov'
  const point = `${round(settings.latitude, 4)},${round(settings.longitude, 4)}`
  let gridPath: string | undefined
  return [
    {
      id: 'nws-warnings',
      name: 'NWS warnings',
      credit: CREDIT,
      warns: true,
      everyMs: 30 * SECOND_MS,
      url: () => address(base, '/alerts/active', { point }),
      read: (body, nowMs, last, ageMs) => follow(readMessages(body, settings), last?.warnings, nowMs, ageMs),
      refused: (status) => (status === 400 ? OUTSIDE : undefined),
    },
    {
      id: 'nws-forecast',
      name: 'NWS forecast',
      credit: CREDIT,
      everyMs: 15 * MINUTE_MS,
      conditional: true,
      async url(lookUp) {
        // Only the link's path is taken, so that every request stays at the base address.
        gridPath ??= pointSchema
          .parse(await lookUp(address(base, `/points/${point}`)))
          .properties.forecastGridData.match(GRID_PATH)?.[0]
        return address(base, gridPath ?? '')
      },
      read: readGrid,
      refused(status) {
        if (status !== 404) return undefined
        // Offices redraw their grids now and then, so a grid that has gone is looked up again.
        const hadGrid = gridPath !== undefined
        gridPath = undefined
        return hadGrid ? undefined : OUTSIDE
      },
    },
    {
      id: 'nws-storms',
      name: 'NWS storm tracks',
      credit: CREDIT,
      everyMs: MINUTE_MS,
      // For the whole country, since a storm can come from the next state or from the sea.
      url: () => address(base, '/alerts/active', { event: STORM_EVENTS.join() }),
      keep: (feature) => isNearbyStorm(feature, settings),
      read(body, nowMs, last, ageMs) {
        const { warnings, ...rest } = follow(readMessages(body, settings), last?.nearby, nowMs, ageMs)
        return { nearby: warnings, ...rest }
      },
    },
  ]
}
