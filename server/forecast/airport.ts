import { z } from 'zod'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { round } from '../../core/units.ts'
import { address, FeedError, higher, speedMph, type Answer, type Feed, type Period } from './feed.ts'
import type { ForecastSettings } from './settings.ts'

/** Half a degree of latitude is 35 miles. */
const SEARCH_DEG = 0.5
/** Airports report hourly, so an older report means that one was missed. */
export const REPORT_CURRENT_MS = 90 * MINUTE_MS

const knots = z.number().nullish().catch(null)
const wind = { wspd: knots, wgst: knots }
const station = { icaoId: z.string().max(8), lat: z.number(), lon: z.number() }
const metarSchema = z.object({ ...station, ...wind, obsTime: z.number(), rawOb: z.string().catch('') })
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

function eastScale({ latitude }: ForecastSettings): number {
  return Math.max(0.1, Math.cos((latitude * Math.PI) / 180))
}

function searchBox(settings: ForecastSettings): string {
  const corner = (side: number): number[] => [
    Math.max(-90, Math.min(90, settings.latitude + side * SEARCH_DEG)),
    Math.max(-180, Math.min(180, settings.longitude + (side * SEARCH_DEG) / eastScale(settings))),
  ]
  return [...corner(-1), ...corner(1)].map((degrees) => round(degrees, 2)).join(',')
}

/** The readable entries for the chosen airport, or for any, nearest first. */
function entries<T extends { icaoId: string; lat: number; lon: number }>(
  body: unknown,
  schema: z.ZodType<T>,
  settings: ForecastSettings,
): T[] {
  const distance = ({ lat, lon }: T): number =>
    Math.hypot(lat - settings.latitude, (lon - settings.longitude) * eastScale(settings))
  return z
    .array(z.unknown())
    .parse(body)
    .flatMap((entry) => schema.safeParse(entry).data ?? [])
    .filter(({ icaoId }) => !settings.airport || icaoId === settings.airport.toUpperCase())
    .sort((one, other) => distance(one) - distance(other))
}

function nothingFrom({ airport }: ForecastSettings, what: string): string {
  return airport
    ? `No current ${what} from ${airport.toUpperCase()}. Check the airport's code.`
    : `No current ${what} from an airport within 35 miles. Name one with airport:.`
}

function readMetar(body: unknown, nowMs: number, settings: ForecastSettings): Answer {
  const reports = entries(body, metarSchema, settings).flatMap((metar) => {
    // The remark holds the highest gust since the last routine report, which the gust group can miss.
    const peakKt = Number(/PK WND \d{3}(\d{2,3})\//.exec(metar.rawOb)?.[1])
    const gustMph = higher(gustOf(metar), speedMph(peakKt, 'kt'))
    const atMs = metar.obsTime * SECOND_MS
    return gustMph !== null && nowMs - atMs < REPORT_CURRENT_MS
      ? [{ station: metar.icaoId, gustMph, atMs }]
      : []
  })
  const [airport] = reports
    .filter((report) => report.station === reports[0]?.station)
    .sort((one, other) => other.atMs - one.atMs)
  if (!airport) throw new FeedError(nothingFrom(settings, 'wind report'))
  return { airport, staleAtMs: airport.atMs + REPORT_CURRENT_MS }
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

function readTaf(body: unknown, nowMs: number, settings: ForecastSettings): Answer {
  const periods = entries(body, tafSchema, settings)
    .map((taf) => tafPeriods(taf).filter(({ toMs }) => toMs > nowMs))
    .find((coming) => coming.length > 0)
  if (!periods) throw new FeedError(nothingFrom(settings, 'forecast'))
  return { periods }
}

export function airportFeeds(settings: ForecastSettings): Feed[] {
  if (settings.airport === false) return []
  const base = settings.urls?.aviation ?? 'https://aviationweather.gov'
  const where: Record<string, string> = settings.airport
    ? { ids: settings.airport.toUpperCase() }
    : { bbox: searchBox(settings) }
  const feed = (id: string, what: string, everyMin: number, read: typeof readTaf): Feed => ({
    id,
    name: `Airport ${what}`,
    credit: 'NOAA Aviation Weather Center',
    everyMs: everyMin * MINUTE_MS,
    url: () => address(base, `/api/data/${id}`, { ...where, format: 'json' }),
    read: (body, nowMs) => read(body, nowMs, settings),
    refused: (status) => (status === 204 ? nothingFrom(settings, what) : undefined),
  })
  return [feed('metar', 'wind report', 2, readMetar), feed('taf', 'forecast', 10, readTaf)]
}
