import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Command } from 'commander'
import { connectAsync } from 'mqtt'
import { sensorTopic } from '../core/messages.ts'
import { MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { startDevice, type DeviceOptions } from '../device/daemon.ts'
import { EQUIPMENT_USER } from '../server/access/credentials.ts'
import { localHost } from '../server/http/address.ts'
import { startServer } from '../server/server.ts'
import { parseSite } from '../server/site/load.ts'
import {
  hasPseudoTerminals,
  startMqttAnemometer,
  startSerialAnemometer,
  type Anemometer,
} from '../sim/anemometer.ts'
import { createWind, type WindAt } from '../sim/wind.ts'
import { startDemoWeather } from './demo-weather.ts'
import { portOption } from './options.ts'
import { addressOptions, surroundings, type AddressFlags } from './server-options.ts'
import { stopOnSignal } from './signals.ts'
import { printQrCode } from './welcome.ts'

/** The storm, then a lull that is long enough to inspect and give the all-clear. */
const CYCLE_MS = 7 * MINUTE_MS
/** For this long it is on the plan view, and the anemometer knows nothing of it. */
const LEAD_MS = 30 * SECOND_MS
const STRIKE_EVERY_MS = 15 * SECOND_MS

// The times are cut to the storm's. No site file is read, so no recipient and no real record can be reached.
const SITE = `
name: Demo stage
hold: 40 s
lowering_time: 20 s
structures: [{ id: screen, name: Main screen }]
`

function startSensor(
  url: string,
  password: string | undefined,
): { sensor: Anemometer; source: DeviceOptions['source'] } {
  const storm = createWind({ scenario: 'storm' })
  const wind: WindAt = (elapsedMs) => storm((elapsedMs + CYCLE_MS - LEAD_MS) % CYCLE_MS)
  if (hasPseudoTerminals()) {
    const sensor = startSerialAnemometer({ wind })
    return { sensor, source: { path: sensor.path } }
  }
  const source = { url, topic: 'demo/anemometer', username: EQUIPMENT_USER, password }
  return { sensor: startMqttAnemometer({ ...source, wind }), source }
}

async function demo(flags: AddressFlags & { mqttPort: number }): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'hwap-demo-'))
  process.once('exit', () => rmSync(dataDir, { recursive: true, force: true }))
  const weather = await startDemoWeather(CYCLE_MS)
  const site = parseSite(`${SITE}weather: ${JSON.stringify(weather.settings)}`, 'demo')
  const server = await startServer({
    ...surroundings(flags),
    site,
    dataDir,
    mqttPort: flags.mqttPort,
    mode: 'demo',
  })
  const passwords = server.credentials.broker
  const url = `mqtt://${localHost(flags.host)}:${server.mqttPort}`
  const { sensor, source } = startSensor(url, passwords[EQUIPMENT_USER])
  const broker = { url, password: passwords.tower }
  const device = startDevice({ source, broker, siteId: 'site', sensorId: 'tower', dataDir, log() {} })
  const detector = await connectAsync(url, { username: 'tower', password: passwords.tower })
  const lightning = setInterval(() => {
    const distanceKm = weather.strikeKm()
    if (distanceKm === null) return
    const strikes = [{ timeMs: Date.now(), distanceKm }]
    detector.publish(sensorTopic('site', 'device', 'tower'), JSON.stringify({ online: true, strikes }))
  }, STRIKE_EVERY_MS)
  stopOnSignal(async () => {
    clearInterval(lightning)
    weather.stop()
    await Promise.all([device.stop(), detector.endAsync(true)])
    await Promise.all([sensor.stop(), server.stop()])
  })

  await fetch(`http://${localHost(flags.host)}:${server.port}/api/event/start`, {
    method: 'POST',
    headers: { authorization: `Bearer ${server.credentials.token}` },
    body: JSON.stringify({ name: 'Demo show', responsible: 'Stage manager' }),
  })
  console.log(`Dashboard:  ${server.url}

A simulated storm comes in on the plan view, and its wind passes through every step of the plan
in under four minutes.
Nothing is kept and nobody is alerted. Ctrl-C stops it.
`)
  await printQrCode(server.url, flags.host)
}

export function define(command: Command): void {
  addressOptions(command)
    .option('--mqtt-port <number>', "the built-in broker's port; 0 for any that is free", portOption, 0)
    .action(demo)
}
