import { z } from 'zod'
import { MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { round } from '../core/units.ts'
import { offsetOf, type Offset, type Place } from '../core/weather/geometry.ts'
import { address, FeedError, higher, speedMph, type Answer, type Feed, type Period } from './feed.ts'
import { REPORT_CURRENT_MS, thunderOf } from './observed.ts'
import type { ForecastSettings, WeatherSettings } from './settings.ts'

/** Half a degree of latitude is 35 miles. */
const SEARCH_DEG = 0.5
/** Some stations send a report ahead of its time. One dated further ahead would hide all that follow. */
const MOST_EARLY_MS = 15 * MINUTE_MS
export const AVIATION_CREDIT = 'NOAA Aviation Weather Center'

const knots = z.number().nullish().catch(null)
const wind = { wspd: knots, wgst: knots }
const station = { icaoId: z.string().max(8), lat: z.number(), lon: z.number() }
const text = z.string().max(1000).catch('')
const metarSchema = z.object({ ...station, ...wind, obsTime: z.number(), rawOb: text, name: text })
const tafSchema = z.object({
  ...station,
  fcsts: z
    .array(
      z.object({
        ...wind,
        timeFrom: z.number(),
        timeTo: z.number(),
        timeBec: z.number().nullish(),
        fcstChange: z.string().nullish(),
      }),
    )
    .max(100),
})

/** A gust is reported only when it stands well above the mean; without one, the mean is the figure. */
function gustOf({ wspd, wgst }: { wspd?: number | null; wgst?: number | null }): number | null {
  return higher(speedMph(wspd, 'kt'), speedMph(wgst, 'kt'))
}

export function searchBox({ latitude, longitude }: Place, reachDeg = SEARCH_DEG): string {
  const eastScale = Math.max(0.1, Math.cos((latitude * Math.PI) / 180))
  const corner = (side: number): number[] => [
    Math.max(-90, Math.min(90, latitude + side * reachDeg)),
    Math.max(-180, Math.min(180, longitude + (side * reachDeg) / eastScale)),
  ]
  return [...corner(-1), ...corner(1)].map((degrees) => round(degrees, 2)).join(',')
}

export function aviationUrl(
  urls: WeatherSettings['urls'],
  what: string,
  query: Record<string, string>,
): string {
  return address(urls?.aviation ?? 'https://aviationweather.gov', `/api/data/${what}`, {
    ...query,
    format: 'json',
  })
}

/** The readable entries, nearest first. */
function entries<T extends { lat: number; lon: number }>(
  body: unknown,
  schema: z.ZodType<T>,
  place: Place,
): (T & { at: Offset })[] {
  return z
    .array(z.unknown())
    .parse(body)
    .flatMap((entry) => schema.safeParse(entry).data ?? [])
    .map((entry) => ({ ...entry, at: offsetOf(place, entry.lat, entry.lon) }))
    .sort((one, other) => Math.hypot(...one.at) - Math.hypot(...other.at))
}

interface Metar {
  station: string
  name: string
  at: Offset
  atMs: number
  gustMph: number | null
  text: string
}

/** The current reports: the nearest station's first, and each station's latest first. */
export function readMetars(body: unknown, nowMs: number, place: Place): Metar[] {
  return entries(body, metarSchema, place)
    .map(({ icaoId: station, name, at, obsTime, rawOb: text, ...speeds }) => {
      // The remark holds the highest gust since the last routine report, which the gust group can miss.
      const peakKt = Number(/PK WND \d{3}(\d{2,3})\//.exec(text)?.[1])
      const gustMph = higher(gustOf(speeds), speedMph(peakKt, 'kt'))
      return { station, name, at, atMs: obsTime * SECOND_MS, gustMph, text }
    })
    .filter(({ atMs }) => nowMs - atMs < REPORT_CURRENT_MS && atMs - nowMs < MOST_EARLY_MS)
    .sort((one, other) => Math.hypot(...one.at) - Math.hypot(...other.at) || other.atMs - one.atMs)
}

function isChosen(station: string, { airport }: WeatherSettings): boolean {
  return !airport || station === airport.toUpperCase()
}

function nothingFrom({ airport }: WeatherSettings, what: string): string {
  return airport
    ? `No current ${what} from ${airport.toUpperCase()}. Check the airport's code.`
    : `No current ${what} from an airport within 35 miles. Name one with airport:.`
}

/** A stale reply can hold an older report than the last one did. */
function later<T extends { station: string; atMs: number }>(now: T, before: T | undefined): T {
  return before?.station === now.station && before.atMs > now.atMs ? before : now
}

export function readMetar(
  body: unknown,
  nowMs: number,
  settings: Place & WeatherSettings,
  last?: Answer,
): Answer {
  const reports = readMetars(body, nowMs, settings).filter(({ station }) => isChosen(station, settings))
  const [wind] = reports.flatMap(({ station, atMs, gustMph }) =>
    gustMph === null ? [] : { station, gustMph, atMs },
  )
  // A storm can put the airport's anemometer out, and its thunder counts all the same.
  const hasThunder = (report: Answer['report']): boolean => !!thunderOf(report, nowMs, settings.thunder)
  const latest = reports.find((report) => report.gustMph !== null || hasThunder(report))
  if (!latest) throw new FeedError(nothingFrom(settings, 'wind report'))
  const before = last?.report
  // Where a reply leaves an airport out, a quiet report from the next one does not end its thunder.
  const isLeftOut = !reports.some(({ station }) => station === before?.station)
  const report =
    before && isLeftOut && hasThunder(before) && !hasThunder(latest)
      ? before
      : later({ station: latest.station, atMs: latest.atMs, text: latest.text }, before)
  return { airport: wind && later(wind, last?.airport), report, staleAtMs: report.atMs + REPORT_CURRENT_MS }
}

function tafPeriods({ icaoId, fcsts }: z.infer<typeof tafSchema>): Period[] {
  const periods: Period[] = []
  let prevailing: Period | undefined
  for (const group of fcsts) {
    const becoming = group.fcstChange === 'BECMG'
    // A gradual change may come as late as its end, and one that names no wind leaves the wind as it was.
    if (becoming && prevailing) prevailing.toMs = Math.max(prevailing.toMs, (group.timeBec ?? 0) * SECOND_MS)
    const gustMph = gustOf(group) ?? (becoming ? prevailing?.gustMph : undefined)
    if (gustMph === undefined) continue
    const span = { fromMs: group.timeFrom * SECOND_MS, toMs: group.timeTo * SECOND_MS }
    periods.push({ ...span, gustMph, source: `${icaoId} airport forecast` })
    if (becoming || (group.fcstChange ?? 'FM') === 'FM') prevailing = periods.at(-1)
  }
  return periods
}

function readTaf(body: unknown, nowMs: number, settings: Place & WeatherSettings): Answer {
  const periods = entries(body, tafSchema, settings)
    .filter(({ icaoId }) => isChosen(icaoId, settings))
    .map((taf) => tafPeriods(taf).filter(({ toMs }) => toMs > nowMs))
    .find((coming) => coming.length > 0)
  if (!periods) throw new FeedError(nothingFrom(settings, 'forecast'))
  return { periods }
}

export function airportFeeds(settings: ForecastSettings): Feed[] {
  if (settings.airport === false) return []
  const where: Record<string, string> = settings.airport
    ? { ids: settings.airport.toUpperCase() }
    : { bbox: searchBox(settings) }
  const feed = (id: string, what: string, everyMin: number, read: typeof readMetar): Feed => ({
    id,
    name: `Airport ${what}`,
    credit: AVIATION_CREDIT,
    scope: String(settings.airport ?? ''),
    everyMs: everyMin * MINUTE_MS,
    url: () => aviationUrl(settings.urls, id, where),
    read: (body, nowMs, last) => read(body, nowMs, settings, last),
    refused: (status) => (status === 204 ? nothingFrom(settings, what) : undefined),
  })
  return [feed('metar', 'wind report', 2, readMetar), feed('taf', 'forecast', 10, readTaf)]
}
