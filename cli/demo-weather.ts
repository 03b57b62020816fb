// The demo's weather services, on loopback: a line of storms that runs in from the west behind its own outflow.
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { toMph } from '../core/units.ts'
import { KM_PER_MILE, toward, type Offset } from '../core/weather/geometry.ts'

const SITE = { latitude: 32.78, longitude: -96.8 }
const KM_PER_DEG = 111.2
const FROM_DEG = 250
const START_KM = 10.4
const SPEED_KT = 56
const LASTS_MS = 5 * MINUTE_MS
const STATIONS = [
  { icaoId: 'WEST', at: toward(245, 11.3), stormKt: 44 },
  { icaoId: 'LAKE', at: toward(35, 9), stormKt: 12 },
  { icaoId: 'FARM', at: toward(125, 9.5), stormKt: 10 },
]
const GUSTS_MPH = [19, 18, 17, 22, 27, 24, 18, 14, 12, 10, 9, 9, 9]

const iso = (ms: number): string => new Date(ms).toISOString()

function degreesOf([east, north]: Offset): { lat: number; lon: number } {
  const eastScale = Math.cos((SITE.latitude * Math.PI) / 180)
  return { lat: SITE.latitude + north / KM_PER_DEG, lon: SITE.longitude + east / KM_PER_DEG / eastScale }
}

/** So far upwind of the site, and so far to one side. */
function upwind(km: number, asideKm: number): { lat: number; lon: number } {
  return degreesOf(toward(FROM_DEG + 90, asideKm, toward(FROM_DEG, km)))
}

function statement(startMs: number): object {
  const line = [upwind(START_KM + 1.5, -7), upwind(START_KM, 0), upwind(START_KM + 1, 7)]
  const ring = [upwind(14, -8), upwind(14, 8), upwind(1.5, 9), upwind(1.5, -9), upwind(14, -8)]
  const positions = line.map(({ lat, lon }) => `${lat},${lon}`).join(' ')
  return {
    geometry: { type: 'Polygon', coordinates: [ring.map(({ lat, lon }) => [lon, lat])] },
    properties: {
      id: `demo.${startMs}`,
      event: 'Special Weather Statement',
      expires: iso(startMs + LASTS_MS),
      parameters: {
        maxWindGust: ['55 MPH'],
        eventMotionDescription: [`${iso(startMs)}...storm...${FROM_DEG}DEG...${SPEED_KT}KT...${positions}`],
      },
    },
  }
}

function reply(path: string, startMs: number): unknown {
  const nowMs = Date.now()
  if (path.startsWith('/points/')) return { properties: { forecastGridData: '/gridpoints/DEMO/1,1' } }
  if (path.startsWith('/alerts/')) return { features: path.includes('event=') ? [statement(startMs)] : [] }
  if (path.startsWith('/gridpoints/')) {
    const firstMs = Math.floor(nowMs / HOUR_MS) * HOUR_MS
    const values = GUSTS_MPH.map((value, hour) => ({
      validTime: `${iso(firstMs + hour * HOUR_MS)}/PT1H`,
      value,
    }))
    return { properties: { windGust: { uom: 'mph', values } } }
  }
  // One report for each storm, corrected once it has passed, or its gust would stand for 30 minutes.
  const stormy = nowMs - startMs < LASTS_MS - MINUTE_MS
  const obsTime = Math.floor(startMs / SECOND_MS)
  return STATIONS.map(({ icaoId, at, stormKt }) => ({
    icaoId,
    ...degreesOf(at),
    obsTime,
    wspd: stormy ? stormKt : 9,
  }))
}

interface DemoWeather {
  /** For the site file's `weather` key. */
  settings: object
  /** How far off the lightning is now, or null between storms. */
  strikeKm(): number | null
  stop(): void
}

export async function startDemoWeather(cycleMs: number): Promise<DemoWeather> {
  let firstMs: number | undefined
  const startMs = (): number => Date.now() - ((Date.now() - (firstMs ??= Date.now())) % cycleMs)
  const server = createServer(({ url = '' }, response) => response.end(JSON.stringify(reply(url, startMs()))))
  // It must not keep alive a demo that has failed to start.
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  const neighbours = STATIONS.map(({ icaoId }) => icaoId)
  return {
    settings: { ...SITE, contact: 'demo', airport: false, neighbours, urls: { nws: url, aviation: url } },
    strikeKm() {
      const sinceMs = Date.now() - startMs()
      const travelledKm = (toMph(SPEED_KT, 'kt') * KM_PER_MILE * sinceMs) / HOUR_MS
      return sinceMs < LASTS_MS ? Math.round(START_KM + 1 - travelledKm) : null
    },
    stop: () => server.close().closeAllConnections(),
  }
}
