// Europe and the UK. There is no query by place, so a country's whole list is read and sifted.
import { z } from 'zod'
import { MINUTE_MS } from '../core/time.ts'
import { encloses, type Offset } from '../core/weather/geometry.ts'
import { address, type Answer, type Feed } from './feed.ts'
import type { ForecastSettings, WeatherSettings } from './settings.ts'
import {
  describedGustMph,
  follow,
  highestSpeedMph,
  pointsOf,
  readEach,
  text,
  thinned,
  timeOf,
  wordsOf,
  type Message,
} from './warnings.ts'

/** Its terms ask for this word for word. */
const TERMS =
  'Time delays between this website and the www.meteoalarm.org website are possible. For the most up-to-date awareness information as published by the participating National Meteorological and Hydrological Services, please refer to www.meteoalarm.org.'
const COASTAL = 7
/** By `awareness_type`. Gales at the coast are filed with the tides. */
const HAZARDS: Record<number, string> = { 1: 'wind', 3: 'thunderstorm', [COASTAL]: 'coastal wind' }
/** By `awareness_level`. Green means that there is no warning. */
const COLOURS: Record<number, string> = { 1: 'green', 2: 'yellow', 3: 'orange', 4: 'red' }
const SEVERITIES: Record<string, string> = { Severe: 'orange', Extreme: 'red' }
/** The kinds of area code that are offered, best first. */
const SCHEMES = ['EMMA_ID', 'NUTS3', 'NUTS2']

const texts = z.union([z.array(z.string()), z.string().transform((one) => [one])]).catch([])
const pairs = z.array(z.object({ valueName: text, value: text })).catch([])
const feet = z.coerce.number().optional().catch(undefined)
const areaSchema = z.object({ areaDesc: text, geocode: pairs, polygon: texts, altitude: feet, ceiling: feet })
const infoSchema = z.object({
  area: z.array(areaSchema),
  parameter: pairs,
  responseType: texts,
  language: text,
  event: text,
  severity: text,
  headline: text,
  description: text,
  instruction: text,
  senderName: text,
  onset: text,
  effective: text,
  expires: text,
})
const entrySchema = z.object({
  alert: z.object({
    identifier: z.string().max(300),
    status: z.string().catch('Actual'),
    msgType: text,
    sent: text,
    references: text,
    info: z.array(infoSchema).default([]),
  }),
})
export const listSchema = z.object({ warnings: z.array(z.unknown()) })

type Area = z.infer<typeof areaSchema>
type Info = z.infer<typeof infoSchema>
type Alert = z.infer<typeof entrySchema>['alert']
type Site = ForecastSettings & NonNullable<WeatherSettings['meteoalarm']>

export function countryUrl(urls: WeatherSettings['urls'], country: string): string {
  return address(urls?.meteoalarm ?? 'https://feeds.meteoalarm.org', `/api/v1/warnings/feeds-${country}`)
}

/** An entry says the same in each of its languages. */
function inOneLanguage({ info }: Alert): Info[] {
  const { language } = info.find((each) => /^en/i.test(each.language)) ?? info[0] ?? {}
  return info.filter((each) => each.language === language)
}

/** The areas that an entry names, as a person would pick one. */
export function areasOf(entry: unknown): { code: string; name: string }[] {
  const alert = entrySchema.safeParse(entry).data?.alert
  return (alert ? inOneLanguage(alert) : [])
    .flatMap(({ area }) => area)
    .flatMap(({ areaDesc: name, geocode, polygon }) => {
      const scheme = SCHEMES.find((each) => geocode.some(({ valueName }) => valueName === each))
      const codes = geocode.filter(({ valueName }) => valueName === scheme).map(({ value }) => value)
      return (scheme || polygon.length > 0 ? codes : [name]).map((code) => ({ code, name }))
    })
}

function isNamed({ areaDesc, geocode }: Area, { area }: Site): boolean {
  return [areaDesc, ...geocode.map(({ value }) => value)].some(
    (name) => name.toLowerCase() === area?.toLowerCase(),
  )
}

function ringsAround({ polygon }: Area, site: Site): Offset[][] {
  return polygon.map((points) => pointsOf(points, site)).filter(encloses)
}

/** An outline is the truer, where there is one. */
function covers(area: Area, site: Site): boolean {
  const { altitude = 0, ceiling } = area
  // A floor of zero is the ground, even below sea level.
  if ((altitude > 0 && site.altitude < altitude) || site.altitude > (ceiling || Infinity)) return false
  return area.polygon.length > 0 ? ringsAround(area, site).length > 0 : isNamed(area, site)
}

/** The event's name decides where there is no type, and tells a gale at the coast from a tide. */
function hazardOf(type: number, event: string): string | undefined {
  const isThunder = /thunder/i.test(event)
  const isWind = /wind|gale|gust/i.test(event)
  if (Number.isNaN(type)) return isThunder ? 'thunderstorm' : isWind ? 'wind' : undefined
  return type !== COASTAL || isThunder || isWind ? HAZARDS[type] : undefined
}

function toMessage(alert: Alert, info: Info, site: Site): Message[] {
  const parameter = (name: string): string =>
    info.parameter.find(({ valueName }) => valueName === name)?.value ?? ''
  const hazard = hazardOf(parseInt(parameter('awareness_type')), info.event)
  const areas = info.area.filter((area) => covers(area, site))
  if (!hazard || areas.length === 0) return []
  const colour = COLOURS[parseInt(parameter('awareness_level'))] ?? SEVERITIES[info.severity] ?? 'yellow'
  const [startsAtMs, endsAtMs] = [timeOf(info.onset, info.effective), timeOf(info.expires)]
  const actual = alert.status === 'Actual'
  const event = `${colour.charAt(0).toUpperCase()}${colour.slice(1)} ${hazard} warning`
  return [
    {
      messageId: alert.identifier,
      refers: actual ? alert.references.split(/\s+/).flatMap((each) => each.split(',')[1] ?? []) : [],
      cancelled:
        !actual ||
        colour === 'green' ||
        alert.msgType === 'Cancel' ||
        info.responseType.includes('AllClear') ||
        // Some services withdraw a warning by giving it no length.
        (endsAtMs ?? Infinity) <= (startsAtMs ?? 0),
      event,
      hazard,
      headline: info.headline.slice(0, 300) || event,
      text: wordsOf(info.description, info.instruction),
      issuer: info.senderName.slice(0, 100),
      issuedAtMs: timeOf(alert.sent),
      startsAtMs,
      endsAtMs,
      gustMph: highestSpeedMph(parameter('gusts')) ?? describedGustMph(info.description),
      colour,
      topPriority: colour === 'orange' || colour === 'red',
      rings: areas.flatMap((area) => ringsAround(area, site).map(thinned)),
    },
  ]
}

function read(body: unknown, nowMs: number, last: Answer | undefined, ageMs: number, site: Site): Answer {
  let listed = last?.listedArea === site.area
  let unplaced = false
  const messages = readEach(listSchema.parse(body).warnings, entrySchema, ({ alert }) => {
    const areas = alert.info.flatMap(({ area }) => area)
    listed ||= areas.some((area) => isNamed(area, site))
    unplaced ||= areas.some(({ polygon }) => polygon.length === 0)
    return inOneLanguage(alert).flatMap((info) => toMessage(alert, info, site))
  })
  const answer = {
    ...follow(messages, last?.warnings, nowMs, ageMs),
    listedArea: (listed && site.area) || null,
  }
  if (site.area !== undefined || !unplaced) return answer
  const flaw =
    'This country has warnings that go by area, and the site gets none of them until its area is chosen.'
  return { ...answer, flaw, staleAtMs: nowMs }
}

export function meteoAlarmFeeds(settings: ForecastSettings): Feed[] {
  if (!settings.meteoalarm) return []
  const site = { ...settings, ...settings.meteoalarm }
  /** With no area chosen, one entry that needs it is enough to say so. */
  let hasUnplaced = false
  return [
    {
      id: 'meteoalarm',
      name: 'MeteoAlarm warnings',
      credit: 'EUMETNET – MeteoAlarm',
      link: 'https://www.meteoalarm.org/',
      terms: TERMS,
      warns: true,
      // Its terms ask for a delay of under five minutes on average.
      everyMs: 3 * MINUTE_MS,
      url() {
        hasUnplaced = false
        return countryUrl(settings.urls, site.country)
      },
      keep(entry) {
        const areas = entrySchema.safeParse(entry).data?.alert.info.flatMap(({ area }) => area)
        if (!areas || areas.some((area) => isNamed(area, site) || covers(area, site))) return true
        if (site.area !== undefined || hasUnplaced) return false
        return (hasUnplaced = areas.some(({ polygon }) => polygon.length === 0))
      },
      read: (body, nowMs, last, ageMs) => read(body, nowMs, last, ageMs, site),
    },
  ]
}
