import { execFile } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir, userInfo } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import type { MqttClient } from 'mqtt'
import type { SiteView } from '../../core/view.ts'
import { freePort, listen } from '../tools.ts'
import { nowMs, until, watchStalls } from './basics.ts'
import { Cable, type Tap } from './cable.ts'
import { Child } from './child.ts'
import { Ledger } from './ledger.ts'
import { giveAllClear, watchSocket, watchStatus, webhookReceiver, type Served } from './observers.ts'
import { HOLD_MS } from './oracle.ts'
import { Trace } from './trace.ts'

const HWAP = join(import.meta.dirname, '../../cli/main.js')
const NODE = [process.execPath, '--import', new URL('preload.js', import.meta.url).href]

export const BROKERS = ['mosquitto', 'built-in'] as const
export type Broker = (typeof BROKERS)[number]
export type Side = 'device' | 'server'

/** One whole site as real processes in a folder of its own, with a cable between each process and its broker. */
export class Rig {
  readonly dir = mkdtempSync(join(tmpdir(), 'hwap-faults-'))
  readonly dataDir = join(this.dir, 'server')
  readonly recordPath = join(this.dataDir, 'hwap.db')
  readonly trace = new Trace()
  readonly ledger = new Ledger(this.path('device/spool/site.tower'), this.path('spooled'), this.recordPath)
  readonly cables: Record<Side, Cable> = {
    device: new Cable({
      sent: (reading) => this.ledger.accept(reading),
      passed: (reading, connection) => this.builtIn && this.delivered(reading, connection),
    }),
    server: new Cable({ delivered: (reading, connection) => this.delivered(reading, connection) }),
  }
  sensor!: Child
  broker!: Child
  device!: Child
  server!: Child
  served!: Served
  private run = 0
  private readonly startedMs = nowMs()
  private readonly token = randomUUID()
  private readonly stepsMs = { device: 0, server: 0 }
  private readonly webhook = webhookReceiver(this.trace)
  private webhookPort = 0
  private status: MqttClient | undefined
  private readonly timers = [
    watchStalls((stall) => this.trace.stalls.push(stall)),
    setInterval(() => this.ledger.keepSpool(), 250),
    setInterval(() => this.served?.url && void giveAllClear(this.served.url, this.token, this.trace), 2000),
  ]

  constructor(
    private readonly seed: string,
    readonly builtIn: boolean,
  ) {}

  get view(): SiteView | undefined {
    return this.trace.frames.at(-1)?.view
  }

  get children(): Child[] {
    return [this.sensor, this.broker, this.device, this.server].filter(Boolean)
  }

  path(name: string): string {
    return join(this.dir, name)
  }

  async start(): Promise<void> {
    writeFileSync(this.path('site.yaml'), `time_zone: UTC\nhold: ${HOLD_MS / 1000} s\nease_margin: 0 mph\n`)
    for (const side of ['device', 'server'] as const) {
      writeFileSync(this.path(`${side}.clock`), '0')
      await this.cables[side].open()
    }
    this.webhookPort = await listen(this.webhook)
    this.plugIn()
    if (!this.builtIn) await this.startBroker()
    this.startDevice()
    await this.startServer()
  }

  plugIn(): void {
    const args = [this.path('tty'), this.seed, this.startedMs, this.trace.samples.length].map(String)
    this.sensor = new Child(
      'sensor',
      [...NODE, join(import.meta.dirname, 'anemometer.js'), ...args],
      this.trace,
    )
    void this.sensor.ended.then(() => rmSync(this.path('tty'), { force: true }))
  }

  async unplug(signal: 'SIGKILL' | 'SIGTERM'): Promise<void> {
    // First, since a link left dangling would lead to whichever terminal the system hands out next.
    rmSync(this.path('tty'), { force: true })
    await this.sensor.end(signal)
  }

  /** On a new port each time, as the old one may have gone to another program. */
  async startBroker(): Promise<void> {
    const port = await freePort()
    const settings = [`user ${userInfo().username}`, `listener ${port} 127.0.0.1`, 'allow_anonymous true']
    writeFileSync(this.path('mosquitto.conf'), `${settings.join('\n')}\nset_tcp_nodelay true\n`)
    this.broker = new Child('broker', ['mosquitto', '-c', this.path('mosquitto.conf')], this.trace)
    await this.broker.printed(/running/)
    this.cables.device.brokerPort = this.cables.server.brokerPort = port
    this.status = watchStatus(port, this.trace)
  }

  async killBroker(): Promise<void> {
    this.cables.device.brokerPort = this.cables.server.brokerPort = undefined
    await this.broker.end()
    this.status?.end(true)
  }

  startDevice(): void {
    this.device = this.hwap('device', ['device', '--serial', this.path('tty')])
  }

  async startServer({ diskFull = false } = {}): Promise<void> {
    const run = ++this.run
    const webhook = `http://127.0.0.1:${this.webhookPort}/`
    const args = ['serve', '--site', this.path('site.yaml'), '--port', '0', '--webhook', webhook]
    this.server = this.hwap('server', args, diskFull ? ['prlimit', '--fsize=0:'] : [])
    const url = await this.server.printed(/Dashboard: +(\S+)/)
    if (this.builtIn) {
      const port = Number(await this.server.printed(/Broker: +mqtt:\S+:(\d+)/))
      this.cables.device.brokerPort = port
      this.status = watchStatus(port, this.trace)
    }
    this.served = { url, run, originMs: this.server.originMs }
    watchSocket(this.served, this.trace.frames)
    await until(() => this.trace.frames.at(-1)?.run !== run && 'the server gave no state')
  }

  async endServer(signal: 'SIGKILL' | 'SIGTERM'): Promise<void> {
    this.served = { ...this.served, url: '' }
    if (this.builtIn) {
      this.cables.device.brokerPort = undefined
      this.status?.end(true)
    }
    await this.server.end(signal)
  }

  /** The step outlasts a restart, as a machine's would. */
  async stepClock(side: Side, byMs: number): Promise<void> {
    writeFileSync(this.path(`${side}.clock`), String((this.stepsMs[side] += byMs)))
    await this[side].rereadClock(this.stepsMs[side])
  }

  async verify(): Promise<void> {
    await promisify(execFile)(process.execPath, [HWAP, 'report', '--verify', '--data', this.dataDir]).catch(
      (error: { stdout: string; stderr: string }) => {
        throw new Error(`hwap report --verify failed: ${error.stdout}${error.stderr}`)
      },
    )
  }

  async stop(): Promise<void> {
    this.timers.forEach(clearInterval)
    this.status?.end(true)
    await Promise.all(this.children.toReversed().map((child) => child.end()))
    Object.values(this.cables).forEach((cable) => cable.close())
    this.webhook.close().closeAllConnections()
  }

  private delivered(...[reading, connection]: Parameters<Tap>): void {
    this.trace.deliveries.push({ ...reading, connection, atMs: nowMs(), run: this.run })
  }

  private hwap(side: Side, args: string[], prefix: string[] = []): Child {
    const broker =
      this.builtIn && side === 'server'
        ? ['--mqtt-port', '0']
        : ['--broker', `mqtt://127.0.0.1:${this.cables[side].port}`]
    const common = ['--data', this.path(side), ...broker]
    const env = { FAULTS_CLOCK_FILE: this.path(`${side}.clock`), HWAP_TOKEN: this.token }
    return new Child(side, [...prefix, ...NODE, HWAP, ...args, ...common], this.trace, env)
  }
}
