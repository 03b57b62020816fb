import { z } from 'zod'

function degrees(limit: number, example: string): z.ZodNumber {
  const error = `expected decimal degrees from -${limit} to ${limit}, such as ${example}`
  return z.number({ error }).min(-limit, error).max(limit, error)
}

const baseUrl = z
  .url({ protocol: /^https?$/, error: 'expected an address that starts with https:// or http://' })
  .regex(/^[^@?#]*$/, 'expected an address with no password, ? or #')

const CONTACT_ERROR = 'expected an email or web address in plain letters: the weather services ask for one'
const AIRPORT_ERROR = 'expected a four-character ICAO code such as KDAL, or false for no airport'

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

/** The site file's `weather` key. */
export const forecastSettingsSchema = z
  .strictObject({
    latitude: degrees(90, '32.78'),
    longitude: degrees(180, '-96.80 (west is negative)'),
    // It goes into a header, where a line break or a character beyond ASCII would fail every request.
    contact: z
      .string({ error: CONTACT_ERROR })
      .trim()
      .regex(/^[ -~]{3,200}$/, CONTACT_ERROR),
    nws: z.boolean().default(true),
    /** Left out, the nearest airport that reports. */
    airport: z
      .union([z.string().regex(/^[A-Za-z][A-Za-z0-9]{3}$/, AIRPORT_ERROR), z.literal(false)], AIRPORT_ERROR)
      .optional(),
    open_meteo: openMeteo.optional(),
    urls: z
      .strictObject({ nws: baseUrl.optional(), aviation: baseUrl.optional(), open_meteo: baseUrl.optional() })
      .optional(),
  })
  .refine(
    (weather) => weather.nws || weather.airport !== false || weather.open_meteo !== undefined,
    'every service is off: turn one on, or remove the weather key',
  )

export type ForecastSettings = z.output<typeof forecastSettingsSchema>
