import { z } from 'zod'
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { address, FeedError, hourly, speedMph, type Answer, type Feed } from './feed.ts'
import type { ForecastSettings } from './settings.ts'

const SOURCE = 'Open-Meteo'

const speeds = z.array(z.number().nullable())
const replySchema = z.object({
  utc_offset_seconds: z.number().default(0),
  hourly_units: z.object({ wind_gusts_10m: z.string(), wind_speed_10m: z.string().default('') }),
  hourly: z.object({
    time: z.array(z.union([z.number(), z.string()])).max(1000),
    wind_gusts_10m: speeds,
    wind_speed_10m: speeds.default([]),
  }),
})

function read(body: unknown, nowMs: number, last: Answer | undefined): Answer {
  const { hourly: series, hourly_units: units, utc_offset_seconds: offsetS } = replySchema.parse(body)
  const periods = series.time.flatMap((time, index) => {
    const gustMph = speedMph(series.wind_gusts_10m[index], units.wind_gusts_10m)
    if (gustMph === null) return []
    // A gust is the highest of the hour that ENDS at its time. A time as text is local, with no offset.
    const toMs = typeof time === 'number' ? time * SECOND_MS : Date.parse(`${time}Z`) - offsetS * SECOND_MS
    // Some models give a gust below the mean speed.
    const meanMph = speedMph(series.wind_speed_10m[index], units.wind_speed_10m)
    return [{ fromMs: toMs - HOUR_MS, toMs, gustMph: Math.max(gustMph, meanMph ?? 0), source: SOURCE }]
  })
  return { periods: hourly(periods, nowMs, last) }
}

export function openMeteoFeeds(settings: ForecastSettings, env: NodeJS.ProcessEnv): Feed[] {
  if (!settings.open_meteo) return []
  const keyName = settings.open_meteo.api_key_env
  const base = settings.urls?.open_meteo ?? `https://${keyName ? 'customer-api' : 'api'}.open-meteo.com`
  const url = (): string => {
    const apikey = keyName && env[keyName]?.trim()
    // The variable goes unnamed, in case the key itself was written in its place.
    if (keyName && !apikey) throw new FeedError('The environment variable that api_key_env names is not set.')
    return address(base, '/v1/forecast', {
      latitude: settings.latitude.toFixed(4),
      longitude: settings.longitude.toFixed(4),
      hourly: 'wind_gusts_10m,wind_speed_10m',
      wind_speed_unit: 'mph',
      timeformat: 'unixtime',
      ...(apikey ? { apikey } : {}),
    })
  }
  const credit = 'Weather data by Open-Meteo.com (CC BY 4.0)'
  return [
    {
      id: 'open-meteo',
      name: SOURCE,
      credit,
      link: 'https://open-meteo.com/',
      everyMs: 15 * MINUTE_MS,
      url,
      read,
    },
  ]
}
