// Many structures on many sensors at 4 Hz, each sensor with a connection of its own, through the built-in broker.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { DatabaseSync } from '@photostructure/sqlite'
import { storePath } from '../../record/store/database.ts'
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
const STRUCTURES_PER_DASHBOARD = 5
const WARM_UP_S = 5
const MOST_P99_MS = 50
const RUNS = 3

interface Load {
  sensors: number
  structures: number
  sent: number
  stored: number
  /** Dashboards that ended on anything but their sensor's last reading. */
  behind: number
  medianMs: number
  p99Ms: number
  cpuShare: number
  memoryMb: number
}

async function load(sensors: number, structures: number, seconds: number): Promise<Load> {
  const [dir, port, mqttPort] = [scratch(), await freePort(), await freePort()]
  const ids = Array.from({ length: sensors }, (_, i) => `s${i}`)
  const structureIds = Array.from({ length: structures }, (_, i) => `s${i}`)
  const site = {
    sensors: ids.map((id) => ({ id })),
    structures: structureIds.map((id, i) => ({ id, name: id, sensors: [ids[i % sensors]] })),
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
  for (const id of ids) {
    const device = { id, client: await publisher(mqttPort), sentMs: new Map<number, number>(), last: 0 }
    await device.client.subscribeAsync(`hwap/site/stored/${id}`)
    devices.push(device)
  }
  const screens = []
  for (const [i, id] of structureIds.entries()) {
    const device = devices[i % sensors]
    if (!device || i % STRUCTURES_PER_DASHBOARD > 0) continue
    const screen = { device, shown: 0 }
    screens.push(screen)
    await dashboard(`ws://127.0.0.1:${port}/ws?structure=${id}`, (gustMph, atMs) => {
      screen.shown = gustMph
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
  const behind = screens.filter(({ device, shown }) => shown !== device.last).length
  return {
    sensors,
    structures,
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
  const [small, shared] = [await load(100, 100, seconds), await load(10, 1000, seconds)]
  const large: Load[] = []
  while (large.length < RUNS) large.push(await load(1000, 1000, seconds))
  printTable(
    [
      'Sensors at 4 Hz',
      'Structures',
      'Dashboards',
      'Sent',
      'Stored',
      'Median, ms',
      'p99, ms',
      'Share of one core',
      'Memory, MB',
    ],
    [small, shared, ...large].map((each) => [
      each.sensors,
      each.structures,
      each.structures / STRUCTURES_PER_DASHBOARD,
      each.sent,
      each.stored,
      each.medianMs.toFixed(1),
      each.p99Ms.toFixed(1),
      `${(100 * each.cpuShare).toFixed(0)}%`,
      each.memoryMb.toFixed(0),
    ]),
  )
  const worst = (figure: (each: Load) => number): number => Math.max(...large.map(figure))
  const [lost, behind] = [worst(({ sent, stored }) => sent - stored), worst((each) => each.behind)]
  const p99Ms = worst((each) => each.p99Ms)
  const growth = worst(({ cpuShare }) => cpuShare / small.cpuShare)
  const sharing = worst(({ cpuShare }) => shared.cpuShare / cpuShare)
  printTable(
    [`At 1,000 sensors, the worst of ${RUNS} runs`, 'Measured', 'Target', ''],
    [
      ['Readings lost; dashboards left behind', `${lost}; ${behind}`, 'none', verdict(lost + behind === 0)],
      ['p99', `${p99Ms.toFixed(0)} ms`, `under ${MOST_P99_MS} ms`, verdict(p99Ms < MOST_P99_MS)],
      ['CPU against 100 sensors', `${growth.toFixed(1)}×`, 'at most 10×', verdict(growth <= 10)],
      [
        'CPU of the same structures on 10 sensors',
        `${sharing.toFixed(2)}×`,
        'under 0.5×',
        verdict(sharing < 0.5),
      ],
    ],
  )
}
