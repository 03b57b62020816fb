// From an anemometer's frame to a dashboard, a siren and a phone, with a sound disk and with one that stalls.
import { createSocket } from 'node:dgram'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { quantile } from '../../core/quantile.ts'
import type { SiteView } from '../../core/view.ts'
import { until } from '../faults/basics.ts'
import { stallDisk } from '../stall.ts'
import { freePort, listen } from '../tools.ts'
import { dashboard, end, HWAP, launch, printTable, publisher, scratch, TOKEN, verdict } from './rig.ts'

const ORDERS = 20
const MOST_MS = 100
/** Longer than the device's slot, so that no reading waits for one. */
const APART_MS = 300
const AUDIENCE = ['dashboard', 'siren', 'phone'] as const
type Listener = (typeof AUDIENCE)[number]

function writeSite(dir: string, phoneUrl: string): string {
  const levels = Array.from({ length: ORDERS }, (_, i) => ({
    name: `Level ${i}`,
    stage: 'lower',
    gust: `over ${20 + i} mph`,
  }))
  const recipients = [
    { name: 'Phone', channels: { ntfy: { file: 'topic' } } },
    { name: 'Siren', channels: { siren: { relay: 'tasmota', device: 'horn' } } },
  ]
  const site = {
    structures: [{ id: 'rig', file: 'rig.yaml' }],
    recipients,
    services: { ntfy: { url: phoneUrl } },
  }
  writeFileSync(join(dir, 'topic'), 'bench-topic-nobody-guesses', { mode: 0o600 })
  writeFileSync(
    join(dir, 'rig.yaml'),
    JSON.stringify({ kind: 'table', name: 'Rig', top: '30 ft', plan: { levels } }),
  )
  writeFileSync(join(dir, 'site.yaml'), JSON.stringify(site))
  return join(dir, 'site.yaml')
}

/** Each gust is one level worse than the last, and is answered once all have heard of it. */
async function delays(syncS: number): Promise<Record<Listener, number[]> & { syncs: number }> {
  const [dir, port, mqttPort, udpPort] = [scratch(), await freePort(), await freePort(), await freePort()]
  const heardMs = new Map<Listener, number>()
  const hear = (who: Listener): unknown => heardMs.has(who) || heardMs.set(who, performance.now())
  let [level, gustMph, isSounding] = [-1, 10, false]

  const phone = createServer((request, response) => {
    // The other request is the server listening for answers.
    if (request.method !== 'POST') return
    request.on('data', (body) => String(body).toLowerCase().includes(`level ${level}`) && hear('phone'))
    response.end('{}')
  })
  const site = writeSite(dir, `http://127.0.0.1:${await listen(phone)}`)
  const ports = ['--port', `${port}`, '--mqtt-port', `${mqttPort}`]
  const server = launch('env', [
    `HWAP_TOKEN=${TOKEN}`,
    process.execPath,
    HWAP,
    'serve',
    '--site',
    site,
    '--data',
    dir,
    ...ports,
  ])
  const relay = await publisher(mqttPort)
  await relay.subscribeAsync('cmnd/horn/POWER1')
  relay.on('message', (_, word) => {
    if ((isSounding = String(word) === 'ON')) hear('siren')
    relay.publish('stat/horn/POWER', word)
  })
  const from = ['--source', `udp://127.0.0.1:${udpPort}`, '--broker', `mqtt://127.0.0.1:${mqttPort}`]
  const device = launch(process.execPath, [HWAP, 'device', ...from, '--data', scratch()])
  await dashboard(`ws://127.0.0.1:${port}/ws`, (shownMph) => shownMph >= gustMph && hear('dashboard'))

  const sensor = createSocket('udp4')
  const send = (mph: number): void =>
    sensor.send(JSON.stringify({ wind_gust_mph: mph }), udpPort, '127.0.0.1')
  const lull = async (readings: number): Promise<void> => {
    for (let i = 0; i < readings; i++) await sleep(APART_MS, send(10 + Math.random()))
  }
  const answer = async (): Promise<void> => {
    const { alerts } = (await (await fetch(`http://127.0.0.1:${port}/api/state`)).json()) as SiteView
    const headers = { authorization: `Bearer ${TOKEN}` }
    const body = JSON.stringify({ ids: alerts.map(({ id }) => id) })
    await Promise.all([
      fetch(`http://127.0.0.1:${port}/api/alerts/ack`, { method: 'POST', headers, body }),
      lull(7),
    ])
    await until(() => isSounding && 'the siren did not stop')
  }

  await lull(10)
  const stalls = await Promise.all(
    [server, device].map(({ pid }) => (syncS > 0 ? stallDisk(pid, syncS) : null)),
  )
  const delaysMs: Record<Listener, number[]> = { dashboard: [], siren: [], phone: [] }
  for (level = 0; level < ORDERS; level++) {
    await lull(2)
    heardMs.clear()
    const sentMs = performance.now()
    send((gustMph = 20.5 + level))
    await until(() => heardMs.size < AUDIENCE.length && `only ${[...heardMs.keys()]} heard of the order`)
    for (const [who, atMs] of heardMs) delaysMs[who].push(atMs - sentMs)
    await answer()
  }

  await Promise.all(stalls.map((stall) => stall?.end()))
  await Promise.all([relay.endAsync(true), end(device), end(server)])
  sensor.close()
  phone.close().closeAllConnections()
  return { ...delaysMs, syncs: stalls.reduce((sum, stall) => sum + (stall?.count() ?? 0), 0) }
}

export async function stalledDisk(): Promise<void> {
  const [sound, stalled] = [await delays(0), await delays(1)]
  const figures = (delaysMs: number[]): string[] =>
    [quantile(delaysMs, 0.5), Math.max(...delaysMs)].map((ms) => ms.toFixed(0))
  printTable(
    [
      `${ORDERS} orders, ms`,
      'Median',
      'Slowest',
      `Median, ${stalled.syncs} syncs of 1 s`,
      'Slowest',
      `Within ${MOST_MS} ms`,
    ],
    AUDIENCE.map((who) => [
      who,
      ...figures(sound[who]),
      ...figures(stalled[who]),
      verdict(Math.max(...stalled[who]) <= MOST_MS),
    ]),
  )
}
