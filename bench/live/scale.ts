// Many sensors at 4 Hz, each with a structure and a connection of its own, through the built-in broker.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { DatabaseSync } from '@photostructure/sqlite'
import { storePath } from '../../server/store/database.ts'
import {
  cpuS,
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

const RATE_HZ = 4
const SENSORS_PER_DASHBOARD = 5
const WARM_UP_S = 5
const MOST_P99_MS = 100

interface Load {
  sensors: number
  sent: number
  stored: number
  /** Dashboards that ended on anything but their sensor's last reading. */
  behind: number
  medianMs: number
  p99Ms: number
  cpuShare: number
  memoryMb: number
}

async function load(sensors: number, seconds: number): Promise<Load> {
  const [dir, port, mqttPort] = [scratch(), await freePort(), await freePort()]
  const ids = Array.from({ length: sensors }, (_, i) => `s${i}`)
  const site = {
    sensors: ids.map((id) => ({ id })),
    structures: ids.map((id) => ({ id, name: id, sensors: [id] })),
  }
  writeFileSync(join(dir, 'site.yaml'), JSON.stringify(site))
  const ports = ['--port', `${port}`, '--mqtt-port', `${mqttPort}`]
  const server = launch(process.execPath, [
    HWAP,
    'serve',
    '--site',
    join(dir, 'site.yaml'),
    '--data',
    dir,
    ...ports,
  ])

  const delaysMs: number[] = []
  const devices = []
  for (const [i, id] of ids.entries()) {
    const device = {
      id,
      client: await publisher(mqttPort),
      sentMs: new Map<number, number>(),
      last: 0,
      shown: 0,
      watched: i % SENSORS_PER_DASHBOARD === 0,
    }
    await device.client.subscribeAsync(`hwap/site/stored/${id}`)
    devices.push(device)
    if (!device.watched) continue
    await dashboard(`ws://127.0.0.1:${port}/ws?structure=${id}`, (gustMph, atMs) => {
      device.shown = gustMph
      const fromMs = device.sentMs.get(gustMph)
      if (fromMs !== undefined) delaysMs.push(atMs - fromMs)
    })
  }

  const perS = sensors * RATE_HZ
  const startedMs = performance.now()
  let [sent, cpuBeforeS] = [0, 0]
  while (sent < perS * (WARM_UP_S + seconds)) {
    const device = devices[sent % sensors]
    if (!device || startedMs + (1000 * sent) / perS > performance.now()) {
      await sleep(1)
      continue
    }
    if (sent === perS * WARM_UP_S) cpuBeforeS = cpuS(server)
    const message = windMessage('run', Math.floor(sent / sensors))
    if (sent++ >= perS * WARM_UP_S) device.sentMs.set(message.gustMph, performance.now())
    device.last = message.gustMph
    device.client.publish(`hwap/site/wind/${device.id}`, JSON.stringify(message))
  }
  const [cpuShare, memoryMb] = [(cpuS(server) - cpuBeforeS) / seconds, residentMb(server)]
  await sleep(2000)
  await Promise.all(devices.map(({ client }) => client.endAsync(true)))
  await end(server)

  const db = new DatabaseSync(storePath(dir), { readOnly: true })
  const { stored } = db.prepare('SELECT count(*) AS stored FROM readings').get() as { stored: number }
  db.close()
  const behind = devices.filter(({ watched, shown, last }) => watched && shown !== last).length
  return {
    sensors,
    sent,
    stored,
    behind,
    medianMs: quantile(delaysMs, 0.5),
    p99Ms: quantile(delaysMs, 0.99),
    cpuShare,
    memoryMb,
  }
}

export async function scale(seconds: number): Promise<void> {
  const [small, large] = [await load(100, seconds), await load(1000, seconds)]
  printTable(
    [
      'Sensors at 4 Hz',
      'Dashboards',
      'Sent',
      'Stored',
      'Median, ms',
      'p99, ms',
      'Share of one core',
      'Memory, MB',
    ],
    [small, large].map((each) => [
      each.sensors,
      each.sensors / SENSORS_PER_DASHBOARD,
      each.sent,
      each.stored,
      each.medianMs.toFixed(1),
      each.p99Ms.toFixed(1),
      `${(100 * each.cpuShare).toFixed(0)}%`,
      each.memoryMb.toFixed(0),
    ]),
  )
  const [lost, growth] = [large.sent - large.stored, large.cpuShare / small.cpuShare]
  printTable(
    ['At 1,000 sensors', 'Measured', 'Target', ''],
    [
      [
        'Readings lost; dashboards left behind',
        `${lost}; ${large.behind}`,
        'none',
        verdict(lost === 0 && large.behind === 0),
      ],
      ['p99', `${large.p99Ms.toFixed(0)} ms`, `under ${MOST_P99_MS} ms`, verdict(large.p99Ms < MOST_P99_MS)],
      ['CPU against 100 sensors', `${growth.toFixed(1)}×`, 'at most 10×', verdict(growth <= 10)],
    ],
  )
}
