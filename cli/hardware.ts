import { InputError } from '../core/errors.ts'
import type { ChoicesView, ProbeView } from '../core/settings-view.ts'
import { MINUTE_MS, SECOND_MS } from '../core/time.ts'
import type { Device, DeviceOptions } from '../device/daemon.ts'
import type { Hardware } from '../server/site/editing/hardware.ts'
import type { Site } from '../server/site/load.ts'
import type { Probe } from './probe.ts'
import { log } from './server-options.ts'
import { ownSensors, type Override, type OwnSensor } from './site-sensors.ts'

/** A page asks each second, so after this it has been closed and the port is let go. */
const PROBE_MS = 5 * SECOND_MS
const STORM_MS = 3 * MINUTE_MS

function placeOf({ source }: OwnSensor): string {
  return 'path' in source ? source.path : JSON.stringify(source)
}

/** Keeps a device running for each sensor that this process reads. One whose settings stay the same is never stopped. */
export class OwnHardware implements Hardware {
  /** Set once the server is up. */
  optionsFor?: (sensorId: string) => Pick<DeviceOptions, 'broker' | 'siteId' | 'dataDir'>
  private readonly running = new Map<string, { sensor: OwnSensor; device: Device }>()
  private listening: { key: string; probe: Probe; timer: NodeJS.Timeout } | undefined
  private released: Promise<unknown> = Promise.resolve()

  constructor(private readonly override?: Override) {}

  reads(sensorId: string): boolean {
    return this.running.has(sensorId)
  }

  async prepare(site: Site): Promise<() => Promise<void>> {
    const sensors = await ownSensors(site, this.override)
    const wanted = new Map(sensors.map((sensor) => [JSON.stringify(sensor), sensor]))
    return async () => {
      const gone = [...this.running].filter(([, { sensor }]) => !wanted.has(JSON.stringify(sensor)))
      for (const [id] of gone) this.running.delete(id)
      await Promise.all([this.endProbe(), ...gone.map(([, { device }]) => device.stop())])
      for (const sensor of sensors) if (!this.running.has(sensor.sensorId)) await this.start(sensor)
    }
  }

  async choices(): Promise<Pick<ChoicesView, 'ports' | 'protocols'>> {
    const [{ listPorts }, { PROTOCOL_NAMES }] = await Promise.all([
      import('./ports.ts'),
      import('../device/protocols/index.ts'),
    ])
    return { ports: await listPorts(), protocols: PROTOCOL_NAMES }
  }

  async probe(site: Site): Promise<ProbeView> {
    const { startProbe, inPageWords } = await import('./probe.ts')
    const [sensor] = await ownSensors(site).catch((error: unknown) => {
      throw error instanceof InputError
        ? new InputError(inPageWords(error.message.replace(/^The sensor "\w+": /, '')))
        : error
    })
    if (!sensor) throw new InputError('Choose a port, or give an address.')
    const holder = [...this.running.values()].find((each) => placeOf(each.sensor) === placeOf(sensor))
    if (holder) throw new InputError(`That is being read already, as the sensor "${holder.sensor.sensorId}".`)
    const key = JSON.stringify(sensor)
    while (this.listening && this.listening.key !== key) await this.endProbe()
    await this.released
    this.listening ??= {
      key,
      probe: startProbe(sensor.source, sensor.settings ?? {}),
      timer: setTimeout(() => void this.endProbe(), PROBE_MS),
    }
    this.listening.timer.refresh()
    return this.listening.probe.view()
  }

  async storm(pastMph: number): Promise<string> {
    const { createWind } = await import('../sim/wind.ts')
    const wind = createWind({ scenario: 'storm', durationMs: STORM_MS })
    const speeds = Array.from({ length: STORM_MS / SECOND_MS }, (_, i) => wind(i * SECOND_MS)?.speedMph ?? 0)
    const scale = (1.12 * pastMph) / Math.max(...speeds)
    const startMs = Math.floor(Date.now() / SECOND_MS) * SECOND_MS
    const rows = speeds.map(
      (mph, i) => `${new Date(startMs + i * SECOND_MS).toISOString()},${(mph * scale).toFixed(1)}\n`,
    )
    return `time,gust (mph)\n${rows.join('')}`
  }

  async stop(): Promise<void> {
    await Promise.all([this.endProbe(), ...[...this.running.values()].map(({ device }) => device.stop())])
  }

  private async start(sensor: OwnSensor): Promise<void> {
    const { startDevice } = await import('../device/daemon.ts')
    const { sensorId } = sensor
    if (!this.optionsFor) throw new Error('The server is not up.')
    const device = startDevice({
      ...sensor,
      ...this.optionsFor(sensorId),
      log: (line) => log(`${sensorId}: ${line}`),
    })
    this.running.set(sensorId, { sensor, device })
  }

  private endProbe(): Promise<unknown> {
    const { listening } = this
    this.listening = undefined
    clearTimeout(listening?.timer)
    return (this.released = Promise.all([this.released, listening?.probe.stop()]).then(() => {}))
  }
}
