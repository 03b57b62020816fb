// The real server, with its broker, record and channels, through six weeks of an event on a clock that runs fast.
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../core/time.ts'
import type { SiteView } from '../core/view.ts'
import { startServer } from '../server/server.ts'
import { loadSite } from '../server/site/load.ts'
import { dashboard, printTable, publisher, scratch, TOKEN, verdict } from './live/rig.ts'
import { listen } from './tools.ts'

const STEP_MS = 30 * SECOND_MS
const ROUND_MS = 20 * MINUTE_MS
const MOST_GROWTH = 1.1
const STRUCTURES = ['left', 'right', 'delay']

/** Each day it builds through every step of the plan, and the sensor drops out for some minutes. */
function gustAt(ms: number): number | null {
  if (ms % DAY_MS > DAY_MS - 5 * MINUTE_MS) return null
  return (24 - 20 * Math.cos((2 * Math.PI * ms) / DAY_MS)) * (0.8 + 0.4 * Math.random())
}

function writeSite(dir: string, url: string): string {
  const site = {
    sensors: [{ id: 'tower', interval: `${STEP_MS} ms` }],
    structures: STRUCTURES.map((id) => ({ id, name: id })),
    recipients: [
      { name: 'Phone', channels: { slack: { file: 'url' } } },
      { name: 'Show control', channels: { webhook: { url } } },
    ],
  }
  writeFileSync(join(dir, 'url'), url, { mode: 0o600 })
  writeFileSync(join(dir, 'site.yaml'), JSON.stringify(site))
  return join(dir, 'site.yaml')
}

/** What a crew does on its round. Whatever the rules refuse just now is left for the next. */
async function goRound(url: string, post: (path: string, body: object) => Promise<unknown>): Promise<void> {
  const { alerts, structures } = (await (await fetch(`${url}/api/state`)).json()) as SiteView
  if (alerts.length > 0) await post('alerts/ack', { ids: alerts.map(({ id }) => id) })
  for (const { id, requiredHeightFt, confirmedHeightFt, allClear } of structures) {
    if (requiredHeightFt !== confirmedHeightFt)
      await post(`structures/${id}/height`, { heightFt: requiredHeightFt })
    if (allClear === 'needs-inspection') await post(`structures/${id}/inspection`, { note: 'Sound' })
    if (allClear === 'ready') await post(`structures/${id}/all-clear`, {})
  }
}

export async function run(weeks = 6): Promise<void> {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc') as () => void
  let [passedMs, messages] = [0, 0]
  const services = createServer(
    (request, response) => void (messages++, request.resume(), response.end('ok')),
  )
  const dir = scratch()
  const server = await startServer({
    site: loadSite(writeSite(dir, `http://127.0.0.1:${await listen(services)}/`)),
    ...{ dataDir: dir, host: '127.0.0.1', port: 0, mqttPort: 0, mode: 'live', token: TOKEN, log() {} },
    clock: () => ({ monoMs: passedMs, wallMs: Date.UTC(2026, 5, 1) + passedMs }),
    readUpload: () => Promise.reject(new Error('Nothing is uploaded here.')),
  })
  const url = `http://127.0.0.1:${server.port}`
  const headers = { authorization: `Bearer ${TOKEN}` }
  const post = async (path: string, body: object): Promise<string> =>
    (await fetch(`${url}/api/${path}`, { method: 'POST', headers, body: JSON.stringify(body) })).text()
  const openTablet = (): ReturnType<typeof dashboard> =>
    dashboard(`ws://127.0.0.1:${server.port}/ws`, () => {})
  const device = await publisher(server.mqttPort ?? 0)
  let tablet = await openTablet()
  await post('event/start', { name: 'Season', responsible: 'Site manager' })

  const rows: [week: number, messages: number, heapMb: number, residentMb: number][] = []
  for (let seq = 0; rows.length < weeks; seq++) {
    const gustMph = gustAt((passedMs += STEP_MS))
    const reading = JSON.stringify({
      gustMph,
      directionDeg: seq % 360,
      stream: `day-${Math.floor(passedMs / DAY_MS)}`,
      seq,
    })
    if (gustMph !== null) await device.publishAsync('hwap/site/wind/tower', reading, { qos: 1 })
    server.tick()
    if (passedMs % ROUND_MS === 0) await goRound(url, post)
    if (passedMs % HOUR_MS === 0) tablet = (tablet.terminate(), await openTablet())
    if (passedMs % (7 * DAY_MS) > 0) continue
    await server.saved()
    collect()
    rows.push([
      rows.length + 1,
      messages,
      getHeapStatistics().used_heap_size / 2 ** 20,
      process.memoryUsage.rss() / 2 ** 20,
    ])
  }
  tablet.terminate()
  await device.endAsync(true)
  await server.stop()
  services.close().closeAllConnections()

  printTable(
    ['Week', 'Messages so far', 'Heap, MB', 'Resident, MB'],
    rows.map(([week, sent, heapMb, residentMb]) => [week, sent, heapMb.toFixed(1), residentMb.toFixed(0)]),
  )
  const growth = (column: 2 | 3): string => {
    const ratio = (rows.at(-1)?.[column] ?? NaN) / (rows[0]?.[column] ?? NaN)
    return `${ratio.toFixed(2)}×, ${verdict(ratio <= MOST_GROWTH)}`
  }
  printTable(
    ['Last week against the first', 'Heap', 'Resident'],
    [[`at most ${MOST_GROWTH}×`, growth(2), growth(3)]],
  )
}
