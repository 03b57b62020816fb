import { createServer } from 'node:http'
import { onTestFinished } from 'vitest'

const MINUTE_MS = 60_000
const HOUR_MS = 60 * MINUTE_MS
const PATHS = {
  points: '/points/',
  grid: '/gridpoints/',
  storms: '/alerts/active?event=',
  alerts: '/alerts/active',
  meteoAlarm: '/api/v1/warnings/',
  canada: '/collections/weather-alerts/',
  metar: '/api/data/metar',
  taf: '/api/data/taf',
  openMeteo: '/v1/forecast',
}

export type Route = keyof typeof PATHS
/** A body that is not text is sent as JSON. `hang` never answers, and `held` keeps the answer back till then. */
export type Canned = {
  status?: number
  headers?: Record<string, string>
  body?: unknown
  hang?: boolean
  held?: Promise<unknown>
}

const iso = (ms: number) => new Date(ms).toISOString()

/**
 * All the weather services on one loopback port, closed when the test ends. Put `settings` under the site file's
 * `weather` key, and change `state` at any time. Give it the clock that the server has: replies are dated by it.
 */
export async function startWeather(clock: () => { wallMs: number } = () => ({ wallMs: Date.now() })) {
  const state = {
    /** Every service answers 503 with a page of HTML. */
    down: false,
    /** The gust for this hour and each one after, from NWS and Open-Meteo alike. */
    gustsMph: Array(24).fill(10) as (number | null)[],
    /** The airport's mean wind, reported and forecast. */
    airportKt: 5,
    /** The text of the airport's report. */
    report: '',
    /** Whole features, wherever in the country they are. */
    storms: [] as unknown[],
    /** The `properties` of each active alert; see `warn`. */
    alerts: [] as Record<string, unknown>[],
    /** Takes the place of a route's usual reply. */
    canned: {} as Partial<Record<Route, Canned>>,
  }
  const requests: { route: Route; url: string; headers: Record<string, unknown> }[] = []

  function usual(route: Route, nowMs: number) {
    const hourMs = (hour: number) => (Math.floor(nowMs / HOUR_MS) + hour) * HOUR_MS
    const nowS = Math.floor(nowMs / 1000)
    const airport = { icaoId: 'KDAL', lat: 32.84, lon: -96.85 }
    const values = state.gustsMph.map((mph, hour) => ({
      validTime: `${iso(hourMs(hour))}/PT1H`,
      value: mph === null ? null : mph * 1.609344,
    }))
    const time = state.gustsMph.map((_, hour) => hourMs(hour + 1) / 1000)
    return {
      points: { properties: { forecastGridData: `${url}/gridpoints/FWD/89,104` } },
      grid: { properties: { updateTime: iso(nowMs), windGust: { uom: 'wmoUnit:km_h-1', values } } },
      alerts: { features: state.alerts.map((properties) => ({ properties })) },
      storms: { features: state.storms },
      meteoAlarm: { warnings: [] },
      canada: { features: [] },
      metar: [{ ...airport, obsTime: nowS, wspd: state.airportKt, rawOb: state.report }],
      taf: [{ ...airport, fcsts: [{ timeFrom: nowS, timeTo: nowS + 86_400, wspd: state.airportKt }] }],
      openMeteo: {
        hourly_units: { wind_gusts_10m: 'mp/h' },
        hourly: { time, wind_gusts_10m: state.gustsMph },
      },
    }[route]
  }

  const server = createServer(async (request, response) => {
    const route = (Object.keys(PATHS) as Route[]).find((name) => request.url.startsWith(PATHS[name]))
    if (!route) return void response.writeHead(404).end()
    requests.push({ route, url: request.url, headers: request.headers })
    const nowMs = clock().wallMs
    const reply: Canned = state.down
      ? { status: 503, body: '<html><h1>Service Unavailable</h1></html>' }
      : (state.canned[route] ?? { body: usual(route, nowMs) })
    if (reply.hang) return
    await reply.held
    response.writeHead(reply.status ?? 200, { date: new Date(nowMs).toUTCString(), ...reply.headers })
    response.end(typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const url = `http://127.0.0.1:${server.address().port}`
  const close = () => {
    server.close()
    server.closeAllConnections()
  }
  onTestFinished(close)

  let issued = 0
  /** Issues a warning that is in force from now, and gives its properties, which can be changed in place. */
  function warn(event = 'Severe Thunderstorm Warning', { gustMph = 70 as number | null, minutes = 45 } = {}) {
    const nowMs = clock().wallMs
    const alert: Record<string, unknown> = {
      id: `urn:oid:stand-in.${++issued}`,
      event,
      status: 'Actual',
      messageType: 'Alert',
      headline: `${event} issued by NWS Fort Worth TX`,
      onset: iso(nowMs),
      expires: iso(nowMs + minutes * MINUTE_MS),
      ends: null,
      parameters: gustMph === null ? {} : { maxWindGust: [`${gustMph} MPH`] },
    }
    state.alerts.push(alert)
    return alert
  }

  const urls = { nws: url, aviation: url, open_meteo: url, meteoalarm: url, canada: url }
  const settings = { latitude: 32.78, longitude: -96.8, contact: 'production@example.com', urls }
  return { url, settings, state, requests, warn, close }
}
