// Latency, memory and start-up of hwap, a bare relay and Node-RED, all behind one Mosquitto.
import type { ChildProcess } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { MqttClient } from 'mqtt'
import { installNodeRed, nodeRedArguments } from './node-red.ts'
import {
  dashboard,
  end,
  HWAP,
  launch,
  printTable,
  publisher,
  residentMb,
  scratch,
  verdict,
  windMessage,
} from './rig.ts'
import { quantile } from '../../core/quantile.ts'
import { freePort } from '../tools.ts'

const CLIENTS = 100
const PERIOD_MS = 250
const WARM_UP_READINGS = 40
const STARTS = 7

interface Contender {
  name: string
  /** The site in its topic. */
  id: string
  /** It brings a broker of its own, on the second port. */
  ownBroker?: boolean
  args: (place: { dir: string; topic: string; port: number; brokerPort: number }) => string[]
}

interface Running {
  child: ChildProcess
  client: MqttClient
  topic: string
  socketUrl: string
}

function hwap(name: string, id: string, ownBroker: boolean): Contender {
  return {
    name,
    id,
    ownBroker,
    args({ dir, port, brokerPort }) {
      writeFileSync(join(dir, 'site.yaml'), `id: ${id}`)
      const broker = ownBroker
        ? ['--mqtt-port', `${brokerPort}`]
        : ['--broker', `mqtt://127.0.0.1:${brokerPort}`]
      return [HWAP, 'serve', '--site', join(dir, 'site.yaml'), '--data', dir, '--port', `${port}`, ...broker]
    },
  }
}

function contenders(): Contender[] {
  const relay = join(import.meta.dirname, 'relay.js')
  return [
    {
      name: 'Bare relay',
      id: 'relay',
      args: (at) => [relay, `mqtt://127.0.0.1:${at.brokerPort}`, at.topic, `${at.port}`],
    },
    {
      name: `Node-RED ${installNodeRed()}`,
      id: 'red',
      args: (at) => nodeRedArguments(at.dir, at.brokerPort, at.topic, at.port),
    },
    hwap('hwap', 'outside', false),
    hwap('hwap, own broker', 'inside', true),
  ]
}

/** Starts one, and gives the time from its launch until a dashboard is shown a reading. */
async function start(contender: Contender, mosquittoPort: number): Promise<Running & { readyMs: number }> {
  const [port, topic] = [await freePort(), `hwap/${contender.id}/wind/tower`]
  const brokerPort = contender.ownBroker ? await freePort() : mosquittoPort
  const args = contender.args({ dir: scratch(), topic, port, brokerPort })
  const socketUrl = `ws://127.0.0.1:${port}/ws`
  const startedMs = performance.now()
  const child = launch(process.execPath, args)
  const client = await publisher(brokerPort)
  let shownMs: number | undefined
  const socket = await dashboard(socketUrl, (_, atMs) => (shownMs ??= atMs), 50)
  for (let seq = 0; shownMs === undefined; seq++) {
    if (seq > 6000) throw new Error(`${contender.name} served no reading.`)
    client.publish(topic, JSON.stringify(windMessage('start', seq)))
    await sleep(10)
  }
  socket.terminate()
  return { child, client, topic, socketUrl, readyMs: shownMs - startedMs }
}

async function stop({ client, child }: Running): Promise<void> {
  await client.endAsync(true)
  await end(child)
}

async function audience(
  running: Running,
): Promise<Running & { send: (seq: number) => void; delaysMs: number[] }> {
  const sentMs = new Map<number, number>()
  const delaysMs: number[] = []
  for (let i = 0; i < CLIENTS; i++) {
    await dashboard(running.socketUrl, (gustMph, atMs) => {
      const fromMs = sentMs.get(gustMph)
      if (fromMs !== undefined) delaysMs.push(atMs - fromMs)
    })
  }
  const send = (seq: number): void => {
    const message = windMessage('run', seq)
    const text = JSON.stringify(message)
    if (seq >= WARM_UP_READINGS) sentMs.set(message.gustMph, performance.now())
    running.client.publish(running.topic, text)
  }
  return { ...running, send, delaysMs }
}

export async function sideBySide(readings: number): Promise<void> {
  const all = contenders()
  const port = await freePort()
  const config = join(scratch(), 'mosquitto.conf')
  writeFileSync(config, `listener ${port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n`)
  const mosquitto = launch('mosquitto', ['-c', config])
  await (await publisher(port)).endAsync()

  const readyMs = all.map((): number[] => [])
  for (let round = 0; round < STARTS; round++) {
    for (const [i, contender] of all.entries()) {
      const running = await start(contender, port)
      readyMs[i]?.push(running.readyMs)
      await stop(running)
    }
  }

  // All run at once and are sent to in turn, so that any noise falls on each alike. The gaps vary, so that no
  // contender's own timer can keep in or out of step with the readings.
  const served = []
  for (const contender of all) served.push(await audience(await start(contender, port)))
  const residentsMb = all.map((): number[] => [])
  for (let seq = 0; seq < WARM_UP_READINGS + readings; seq++) {
    for (const [i, { send, child }] of served.entries()) {
      send(seq)
      await sleep((PERIOD_MS / all.length) * (0.6 + 0.8 * Math.random()))
      if (seq >= WARM_UP_READINGS && seq % 10 === 0) residentsMb[i]?.push(residentMb(child))
    }
  }
  const figures = served.map(({ delaysMs }, i) => ({
    name: all[i]?.name ?? '',
    samples: delaysMs.length,
    firstMs: quantile(
      delaysMs.filter((_, at) => at % CLIENTS === 0),
      0.5,
    ),
    medianMs: quantile(delaysMs, 0.5),
    p99Ms: quantile(delaysMs, 0.99),
    memoryMb: quantile(residentsMb[i] ?? [], 0.5),
    readyS: quantile(readyMs[i] ?? [], 0.5) / 1000,
  }))
  await Promise.all(served.map(stop))
  await end(mosquitto)

  printTable(
    [
      `${CLIENTS} clients, ${readings} readings`,
      'Delivered',
      'First client, ms',
      'Median, ms',
      'p99, ms',
      'Memory, MB',
      'Start, s',
    ],
    figures.map((each) => [
      each.name,
      each.samples,
      each.firstMs.toFixed(2),
      each.medianMs.toFixed(2),
      each.p99Ms.toFixed(2),
      each.memoryMb.toFixed(0),
      each.readyS.toFixed(2),
    ]),
  )
  const [relay, red, ...ours] = figures
  if (!relay || !red) return
  const targets = [
    ["Median against the relay's", 'medianMs', relay, 1.15],
    ["p99 against Node-RED's", 'p99Ms', red, 0.9],
    ["Memory against Node-RED's", 'memoryMb', red, 1],
    ["Start against Node-RED's", 'readyS', red, 0.6],
  ] as const
  printTable(
    ['Figure', 'Target', ...ours.map(({ name }) => name)],
    targets.map(([what, key, other, most]) => [
      what,
      `at most ${most}×`,
      ...ours.map(
        (each) => `${(each[key] / other[key]).toFixed(2)}×, ${verdict(each[key] / other[key] <= most)}`,
      ),
    ]),
  )
}
