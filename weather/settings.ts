import { z } from 'zod'
import { idSchema } from '../core/messages.ts'
import { fromText, parseQuantity, quantity } from '../core/quantity.ts'
import { METEOALARM_COUNTRIES } from '../core/weather/choices.ts'

function degrees(limit: number, example: string): z.ZodNumber {
  const error = `expected decimal degrees from -${limit} to ${limit}, such as ${example}`
  return z.number({ error }).min(-limit, error).max(limit, error)
}

const baseUrl = z
  .url({ protocol: /^https?$/, error: 'expected an address that starts with https:// or http://' })
  .regex(/^[^@?#]*$/, 'expected an address with no password, ? or #')
  .optional()

const CONTACT_ERROR = 'expected an email or web address in plain letters: the weather services ask for one'
const STATION_ERROR = 'expected a four-character ICAO code such as KDAL'
const AIRPORT_ERROR = `${STATION_ERROR}, or false for no airport`
const ICAO = /^[A-Za-z][A-Za-z0-9]{3}$/

export const placeShape = {
  latitude: degrees(90, '32.78'),
  longitude: degrees(180, '-96.80 (west is negative)'),
  // It goes into a header, where a line break or a character beyond ASCII would fail every request.
  contact: z
    .string({ error: CONTACT_ERROR })
    .trim()
    .regex(/^[ -~]{3,200}$/, CONTACT_ERROR),
}

export const country = z.enum(METEOALARM_COUNTRIES)

const openMeteo = z
  .strictObject({
    api_key_env: z
      .string()
      .regex(/^[A-Z_][A-Z0-9_]*$/, 'expected the name of an environment variable, such as OPEN_METEO_KEY')
      .optional(),
    non_commercial: z.boolean().optional(),
  })
  .refine(
    (choice) => choice.api_key_env !== undefined || choice.non_commercial === true,
    "Open-Meteo's free service is for non-commercial use only: give api_key_env, or non_commercial: true",
  )

const meteoAlarm = z.strictObject({
  country,
  area: z
    .string()
    .trim()
    .min(1)
    .max(200)
    .optional()
    .describe('Its code or its name. Needed where warnings come without an outline.'),
  altitude: fromText(
    'the height above sea level, such as 120 m: some warnings are for high ground only',
    (text) => parseQuantity(text, 'length'),
  ),
})

const thunder = z.strictObject({
  gust: quantity('speed')
    .refine((mph) => mph >= 20 && mph <= 100, 'expected from 20 to 100 mph (9 to 44 m/s)')
    .optional()
    .describe('What to expect while the airport reports thunder. Left out, 45 mph.'),
  when: z
    .enum(['thunder', 'cautious', 'never'])
    .optional()
    .describe('`cautious` also counts distant lightning and thunderclouds. Left out, `thunder`.'),
})

const lookout = z.strictObject({
  sensor: idSchema,
  distance: quantity('distance').optional(),
  bearing: quantity('angle', { zero: true }).optional().describe('From the site, clockwise from north.'),
})

const lightning = z
  .strictObject({
    advise: quantity('distance').optional().describe('A strike this near is told to the crew.'),
    hold: quantity('distance').optional().describe('A strike this near starts the lightning hold.'),
    detectors: z.array(idSchema).optional().describe('Sensors that report strikes and no wind.'),
  })
  .refine(({ advise = Infinity, hold = 0 }) => advise >= hold, {
    path: ['advise'],
    error: 'expected a distance no less than that of the hold',
  })

/** These need no internet. */
const ON_SITE = {
  lookouts: z
    .array(lookout)
    .max(20)
    .optional()
    .describe("Sensors of the site's own, out toward the weather."),
  lightning: lightning.optional(),
}

const fields = z.strictObject({
  ...z.object(placeShape).partial().shape,
  nws: z.boolean().optional().describe('Left out, on unless another source of warnings is.'),
  meteoalarm: meteoAlarm.optional(),
  canada: z.boolean().optional(),
  /** Left out, the nearest airport that reports. */
  airport: z.union([z.string().regex(ICAO, AIRPORT_ERROR), z.literal(false)], AIRPORT_ERROR).optional(),
  thunder: thunder.optional(),
  neighbours: z.array(z.string().regex(ICAO, STATION_ERROR)).max(20).optional(),
  open_meteo: openMeteo.optional(),
  ...ON_SITE,
  urls: z
    .strictObject({
      nws: baseUrl,
      aviation: baseUrl,
      open_meteo: baseUrl,
      meteoalarm: baseUrl,
      canada: baseUrl,
    })
    .optional(),
})

export type WeatherSettings = z.output<typeof fields>
/** Those of a site that has turned the services on. */
export type ForecastSettings = WeatherSettings & z.output<z.ZodObject<typeof placeShape>>

export function hasServices(weather: WeatherSettings | undefined): weather is ForecastSettings {
  return weather?.latitude !== undefined
}

function checkServices(weather: WeatherSettings, context: z.RefinementCtx): void {
  const keys = Object.keys(weather).filter((key) => key !== 'urls')
  if (keys.length > 0 && keys.every((key) => key in ON_SITE)) return
  for (const { path, message } of z.object(placeShape).safeParse(weather).error?.issues ?? [])
    context.addIssue({ code: 'custom', path, message: `missing; ${message}` })
  const { nws, airport, open_meteo, meteoalarm, canada, neighbours, lookouts, lightning } = weather
  // Its service answers for any place on Earth, with no warnings.
  if (canada && hasServices(weather) && (weather.latitude < 41 || Math.abs(weather.longitude + 97) > 45))
    context.addIssue({
      code: 'custom',
      path: ['canada'],
      message: 'the place is not in Canada: check latitude and longitude (west is negative)',
    })
  const others = [open_meteo, meteoalarm, canada, neighbours?.length, lookouts?.length, lightning]
  if (nws === false && airport === false && !others.some(Boolean))
    context.addIssue({
      code: 'custom',
      message: 'every service is off: turn one on, or remove the weather key',
    })
}

/** The site file's `weather` key. */
export const forecastSettingsSchema = fields
  .superRefine(checkServices, { when: ({ issues }) => issues.length === 0 })
  .overwrite((weather) =>
    hasServices(weather)
      ? { ...weather, nws: weather.nws ?? !(weather.meteoalarm || weather.canada) }
      : weather,
  )

/** The sensors that watch the weather and no structure, each with where it is named under `weather`. */
export function outpostsOf(weather: WeatherSettings | undefined): { id: string; path: PropertyKey[] }[] {
  return [
    ...(weather?.lookouts ?? []).map(({ sensor }, row) => ({
      id: sensor,
      path: ['lookouts', row, 'sensor'],
    })),
    ...(weather?.lightning?.detectors ?? []).map((id, row) => ({
      id,
      path: ['lightning', 'detectors', row],
    })),
  ]
}

/** The sensors of a structure that lists none. */
export function onSiteIds({
  sensors,
  weather,
}: {
  sensors: { id: string }[]
  weather?: WeatherSettings
}): string[] {
  const outposts = outpostsOf(weather)
  return sensors.map(({ id }) => id).filter((id) => !outposts.some((outpost) => outpost.id === id))
}
