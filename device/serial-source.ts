import type { SerialPort } from 'serialport'
import { Allowance } from './allowance.ts'
import { BaudSearch } from './baud-search.ts'
import { closePort, openPort, portIdentity, setBaud, whyNotOpen, type Parity } from './port.ts'
import { createDecoder, protocolNamed, type Decoder, type DecoderSettings } from './protocols/index.ts'
import type { Poll } from './protocols/types.ts'
import { notPicked, PATIENCE_MS, type Hooks, type Source } from './source.ts'

const TICK_MS = 250
const RETRY_MS = 1000
const RECENT_MS = 4000

export interface SerialSourceOptions {
  path: string
  /** Found by listening when left out. */
  baud?: number
  parity?: Parity
}

interface Connection {
  port: SerialPort
  identity: string
  openedMs: number
  /** New for each opening and each baud rate, so that no line is joined across them. */
  decoder: Decoder
}

/** Reads a serial port for ever: before it exists, across unplugging, and at whatever baud rate it turns out to use. */
export class SerialSource implements Source {
  private readonly search: BaudSearch
  private readonly allowance: Allowance
  private readonly poll: Poll | undefined
  private connection: Connection | undefined
  private notOpen: string | null = null
  private retryAtMs = -Infinity
  private patienceMs = PATIENCE_MS.least
  private lastMs = { bytes: -Infinity, frame: -Infinity, text: -Infinity }
  private unbrokenFromMs = 0
  private announced = false
  private timer: NodeJS.Timeout | undefined
  private ticking: Promise<void> | undefined

  constructor(
    private readonly options: SerialSourceOptions,
    private readonly settings: DecoderSettings,
    private readonly hooks: Hooks,
  ) {
    const protocol = protocolNamed(settings.protocol)
    this.allowance = new Allowance(hooks.clock)
    this.poll = protocol?.poller?.(settings)
    this.search = new BaudSearch(options.baud, protocol?.bauds ?? [], this.poll !== undefined)
  }

  start(): this {
    const tick = (): void => {
      this.ticking ??= this.tick().finally(() => (this.ticking = undefined))
    }
    this.timer = setInterval(tick, TICK_MS)
    tick()
    return this
  }

  outage(): string | null {
    return this.allowance.problem() ?? this.notOpen
  }

  silence(): string {
    const { path, baud } = this.options
    const isRecent = (atMs: number): boolean => this.hooks.clock().monoMs - atMs < RECENT_MS
    const others = this.connection?.decoder.choice.others
    if (isRecent(this.lastMs.frame))
      return others?.size
        ? notPicked(this.settings.pick, others)
        : `Messages arrive on ${path}, but none holds wind.`
    if (isRecent(this.lastMs.text))
      return `Text arrives on ${path}, but is not recognised as wind. Check --protocol.`
    if (isRecent(this.lastMs.bytes)) {
      const advice = baud ? `Check --baud (now ${baud}), --protocol` : 'Check --protocol, --baud'
      return `The bytes on ${path} are not recognised. ${advice} and that the signal wires are not swapped.`
    }
    if (this.poll)
      return `The sensor on ${path} does not answer. Check its power, wiring, --address and --baud.`
    const everHeard = this.lastMs.frame > -Infinity
    const polled = everHeard ? '' : ' A Modbus, Davis or polled Vaisala sensor needs --protocol.'
    return `Nothing arrives on ${path}. Check the sensor's power and cable.${polled}`
  }

  async stop(): Promise<void> {
    clearInterval(this.timer)
    await this.ticking
    await this.close()
  }

  private async tick(): Promise<void> {
    const nowMs = this.hooks.clock().monoMs
    if (!this.connection) return nowMs >= this.retryAtMs ? this.open(nowMs) : undefined
    const { port, identity, openedMs } = this.connection
    // Some unplugs raise no event, and leave the library reading nothing in a tight loop.
    if (!port.isOpen || portIdentity(this.options.path) !== identity) return this.close()
    if (nowMs - Math.max(openedMs, this.lastMs.bytes) > this.patienceMs) {
      this.patienceMs = Math.min(2 * this.patienceMs, PATIENCE_MS.most)
      return this.close()
    }
    if (this.search.advance(nowMs)) {
      await setBaud(port, this.search.baud)
      if (!this.connection) return
      this.connection.decoder = createDecoder(this.settings)
      this.announced = false
    }
    const request = this.poll?.(nowMs, nowMs - this.lastMs.frame)
    if (request && port.writableLength === 0) port.write(request)
  }

  private async open(nowMs: number): Promise<void> {
    const { path } = this.options
    try {
      const identity = portIdentity(path)
      const port = await openPort(path, this.search.baud, this.options.parity)
      const connection = { port, identity, openedMs: nowMs, decoder: createDecoder(this.settings) }
      port.on('data', (bytes: Buffer) => this.read(connection.decoder, bytes))
      this.connection = connection
      if (this.notOpen !== null || this.retryAtMs === -Infinity) this.hooks.log(`Opened ${path}.`)
      this.notOpen = null
    } catch (error) {
      this.notOpen = whyNotOpen(path, error)
      this.announced = false
    }
    this.retryAtMs = nowMs + RETRY_MS
  }

  private async close(): Promise<void> {
    const port = this.connection?.port.removeAllListeners('data')
    this.connection = undefined
    if (port?.isOpen) await closePort(port)
  }

  private read(decoder: Decoder, bytes: Buffer): void {
    const nowMs = this.hooks.clock().monoMs
    // A wire may hand over its bytes one by one, so only they are counted.
    if (!this.allowance.take(bytes.length, 0)) {
      this.retryAtMs = nowMs + RETRY_MS
      return void this.close()
    }
    const { frames, unknownTextLines } = decoder
    const decoded = decoder.push(bytes)
    const isFrame = decoder.frames > frames
    // Readable text, line after line, shows that the rate is right even if the format is not known.
    const isText = decoder.unknownTextLines > Math.max(unknownTextLines, 1, 0.8 * decoder.unknownLines)
    this.search.heard(nowMs, isFrame || isText)
    this.lastMs.bytes = nowMs
    if (isText) this.lastMs.text = nowMs
    if (isFrame) {
      if (nowMs - this.lastMs.frame > RECENT_MS) this.unbrokenFromMs = nowMs
      // Only a run of frames shows a fast sensor: a slow one may send several together.
      if (nowMs - this.unbrokenFromMs > RECENT_MS) this.patienceMs = PATIENCE_MS.least
      this.lastMs.frame = nowMs
      if (!this.announced) this.hooks.log(`Reading ${decoder.protocol} at ${this.search.baud} baud.`)
      this.announced = true
    }
    if (decoded.length > 0) this.hooks.onDecoded(this.allowance.judge(decoded))
  }
}
