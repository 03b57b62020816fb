import { z } from 'zod'
import { MINUTE_MS } from '../core/time.ts'
import { round } from '../core/units.ts'
import type { Place } from '../core/weather/geometry.ts'
import { address, type Feed } from './feed.ts'
import type { ForecastSettings } from './settings.ts'
import {
  describedGustMph,
  follow,
  outline,
  readEach,
  ringsOf,
  text,
  timeOf,
  wordsOf,
  type Message,
} from './warnings.ts'

const ISSUER = 'Environment and Climate Change Canada'
const SEVERE = /(?<!outflow |\w)wind(?! chill)|thunderstorm|tornado|hurricane|tropical storm/i
const ABOUT_WIND = /wind(?! chill)|squall|dust storm|blizzard|waterspout|outflow|special weather/i

const replySchema = z.object({ features: z.array(z.unknown()).max(1000), timeStamp: text })
const featureSchema = z.object({
  geometry: outline,
  properties: z.object({
    alert_name_en: z.string().max(100),
    alert_type: text,
    alert_text_en: text,
    status_en: text,
    risk_colour_en: text,
    feature_name_en: text,
    publication_datetime: text,
    validity_datetime: text,
    event_end_datetime: text,
    expiration_datetime: text,
  }),
})

function toMessages({ geometry, properties: said }: z.infer<typeof featureSchema>, site: Place): Message[] {
  const name = said.alert_name_en
  if (!SEVERE.test(name) && !ABOUT_WIND.test(name)) return []
  const event = name.charAt(0).toUpperCase() + name.slice(1)
  return [
    {
      // A place has one alert of each name at a time.
      messageId: `canada:${name}`,
      refers: [],
      cancelled: /^(ended|cancel)/i.test(said.status_en),
      event,
      headline: [event, said.feature_name_en.slice(0, 200)].filter(Boolean).join(': '),
      text: wordsOf(said.alert_text_en),
      issuer: ISSUER,
      issuedAtMs: timeOf(said.publication_datetime),
      startsAtMs: timeOf(said.validity_datetime),
      // The message can expire days before the weather ends.
      endsAtMs: timeOf(said.event_end_datetime, said.expiration_datetime),
      gustMph: describedGustMph(said.alert_text_en),
      colour: /^(yellow|orange|red)$/.exec(said.risk_colour_en.toLowerCase())?.[0] ?? null,
      topPriority: SEVERE.test(name) && /warning/i.test(said.alert_type || name),
      rings: ringsOf(geometry, site),
    },
  ]
}

export function canadaFeeds(settings: ForecastSettings): Feed[] {
  if (!settings.canada) return []
  const base = settings.urls?.canada ?? 'https://api.weather.gc.ca'
  // A box of no area selects the point.
  const point = `${round(settings.longitude, 4)},${round(settings.latitude, 4)}`
  return [
    {
      id: 'canada',
      name: 'Environment Canada warnings',
      credit: `Data Source: ${ISSUER}`,
      link: 'https://weather.gc.ca/',
      warns: true,
      everyMs: MINUTE_MS,
      // The service gives ten entries unless it is asked for more.
      url: () =>
        address(base, '/collections/weather-alerts/items', {
          f: 'json',
          bbox: `${point},${point}`,
          limit: '100',
        }),
      read(body, nowMs, last, ageMs) {
        const { features, timeStamp } = replySchema.parse(body)
        const messages = readEach(features, featureSchema, (feature) => toMessages(feature, settings))
        // A reply carries the time at which it was made.
        return follow(messages, last?.warnings, nowMs, Math.max(ageMs, nowMs - (timeOf(timeStamp) ?? nowMs)))
      },
    },
  ]
}
