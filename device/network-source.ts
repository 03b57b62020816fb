import { unescape } from 'node:querystring'
import { Allowance } from './allowance.ts'
import type { BrokerAccess } from './broker-client.ts'
import {
  createDecoder,
  protocolNamed,
  type Decoded,
  type Decoder,
  type DecoderSettings,
} from './protocols/index.ts'
import type { Poll } from './protocols/types.ts'
import { remember } from './remember.ts'
import { notPicked, PATIENCE_MS, type Hooks, type Source } from './source.ts'
import { transportFor } from './transports/index.ts'
import type { Link, Target, Transport } from './transports/types.ts'
import { REAL_TIME_PATH } from './transports/weatherlink.ts'

const TICK_MS = 250
const RETRY_MS = 1000
const CONNECT_MS = 5000
const RECENT_MS = 4000
/** A gateway hands over what it buffered within this of a new connection. */
const BURST_MS = 1000
const MAX_SENDERS = 32
const UNCHANGED_MS = 60_000
const UNCHANGED = 'It has given the same wind for a minute, and may be repeating a lost anemometer.'
/** A Tempest keeps this name when its hub's address changes. */
const SERIAL_NUMBER = /^[A-Z]{2}-\d+$/

const REASONS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'it dropped the connection, and may allow only one',
  ENOTFOUND: 'its name is not known on this network',
  EHOSTUNREACH: 'it is not on this network',
  EADDRINUSE: 'another program or sensor has that port',
  EADDRNOTAVAIL: "that address is not this computer's, so use 0.0.0.0",
  EACCES: 'that port needs an administrator, so choose one above 1023',
}

function reasonFor({ code = '', message }: NodeJS.ErrnoException): string {
  if (/CERT|SIGNATURE/.test(code)) return `its certificate is not trusted (${code}): see --ca`
  return REASONS[code] ?? (message || code)
}

/** A password with no username is a bearer token. */
export type NetworkSourceOptions = BrokerAccess

interface Connection {
  link?: Link
  poll: Poll | undefined
  triedMs: number
  openedMs?: number
  /** One for each sender, so that no line is joined across senders or connections. */
  decoders: Map<string, Decoder>
}

function authorizationOf(url: URL, options: NetworkSourceOptions): string | undefined {
  const [username, password] = url.password
    ? [url.username, url.password].map((text) => unescape(text))
    : [url.username ? unescape(url.username) : options.username, options.password]
  if (password === undefined) return undefined
  return username
    ? `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`
    : `Bearer ${password}`
}

/** Reads any protocol over any network transport, for ever. */
export class NetworkSource implements Source {
  private readonly transport: Transport
  private readonly target: Target
  /** With no credentials, path or query. */
  private readonly address: string
  private readonly allowance: Allowance
  private connection: Connection | undefined
  private failure: string | null = null
  private retryAtMs = -Infinity
  private patienceMs = PATIENCE_MS.least
  private lastMs = { bytes: -Infinity, frame: -Infinity }
  private answer = { wind: '', sinceMs: 0 }
  private timer: NodeJS.Timeout | undefined

  constructor(
    options: NetworkSourceOptions,
    private readonly settings: DecoderSettings,
    private readonly hooks: Hooks,
  ) {
    const { url, transport } = transportFor(options.url)
    const web = protocolNamed(url.pathname === REAL_TIME_PATH ? 'weatherlink' : settings.protocol)?.web
    this.transport = transport
    this.address = `${url.protocol}//${url.host}`
    this.allowance = new Allowance(hooks.clock)
    this.target = {
      url: web && url.pathname === '/' && !url.search ? new URL(web.path, url) : url,
      authorization: authorizationOf(url, options),
      ca: options.ca,
      greeting: web?.greeting,
      pollMs: settings.poll ?? web?.leastPollMs ?? 1000,
    }
  }

  start(): this {
    this.timer = setInterval(() => this.tick(), TICK_MS)
    this.tick()
    return this
  }

  outage(): string | null {
    return this.allowance.problem() ?? this.failure
  }

  silence(): string {
    const { address, connection, lastMs } = this
    const recentMs = this.hooks.clock().monoMs - Math.max(RECENT_MS, 2 * this.target.pollMs)
    const others = [...(connection?.decoders ?? [])].flatMap(([sender, { choice }]) =>
      [...choice.others].map((source) => [sender, source].filter(Boolean).join('/')),
    )
    if (others.length > 0) return notPicked(this.settings.pick, new Set(others))
    if (lastMs.frame > recentMs) return `Messages arrive from ${address}, but none holds new wind.`
    if (lastMs.bytes > recentMs)
      return `What arrives from ${address} is not recognised as wind. Check --protocol.`
    if (connection?.poll)
      return `The sensor at ${address} does not answer. Check its power, wiring and --address.`
    return this.transport.kind === 'listener'
      ? `Nothing arrives at ${address}. Check that the station is on this network, and this computer's firewall.`
      : `Nothing arrives from ${address}. Check the sensor's power and cable.`
  }

  async stop(): Promise<void> {
    clearInterval(this.timer)
    this.close()
  }

  private tick(): void {
    const nowMs = this.hooks.clock().monoMs
    if (!this.connection) return nowMs >= this.retryAtMs ? this.open(nowMs) : undefined
    const { link, poll, triedMs, openedMs } = this.connection
    if (openedMs === undefined)
      return nowMs - triedMs > CONNECT_MS ? this.fail('it does not answer') : undefined
    if (this.transport.kind === 'stream' && nowMs - Math.max(openedMs, this.lastMs.bytes) > this.patienceMs) {
      this.patienceMs = Math.min(2 * this.patienceMs, PATIENCE_MS.most)
      return this.close()
    }
    const request = poll?.(nowMs, nowMs - this.lastMs.frame)
    if (request) link?.send?.(request)
  }

  private open(triedMs: number): void {
    const poll = protocolNamed(this.settings.protocol)?.poller?.(this.settings)
    const connection: Connection = (this.connection = { poll, triedMs, decoders: new Map() })
    const isCurrent = (): boolean => this.connection === connection
    try {
      connection.link = this.transport.open(this.target, {
        opened: () => {
          if (!isCurrent()) return
          connection.openedMs = this.hooks.clock().monoMs
          if (this.failure !== null || this.retryAtMs === -Infinity) this.hooks.log(`Opened ${this.address}.`)
          this.failure = null
        },
        heard: (bytes, sender = '') => void (isCurrent() && this.read(connection, bytes, sender)),
        failed: (error: NodeJS.ErrnoException) => void (isCurrent() && this.fail(reasonFor(error))),
      })
    } catch {
      this.fail('its address or password has a character that cannot be sent')
    }
  }

  private fail(reason: string): void {
    this.failure = `Cannot read ${this.address}: ${reason}.`
    this.close()
  }

  private close(): void {
    const link = this.connection?.link
    this.connection = undefined
    this.retryAtMs =
      this.hooks.clock().monoMs + (this.transport.kind === 'poll' ? this.target.pollMs : RETRY_MS)
    link?.close()
  }

  private decoderFor({ decoders }: Connection, sender: string): Decoder {
    // A sender's address is one level of its name, which its decoder does not see.
    const pick =
      this.settings.pick
        ?.split('/')
        .filter((level) => level !== sender)
        .join('/') || undefined
    const fromStart = this.transport.kind === 'poll'
    const decoder = decoders.get(sender) ?? createDecoder({ ...this.settings, pick, fromStart })
    remember(decoders, sender, decoder, MAX_SENDERS)
    return decoder
  }

  /** Whatever is polled answers with the last that it heard, and few say when that was. */
  private unchangedMs(decoded: Decoded[], nowMs: number): number {
    const wind = JSON.stringify(decoded)
    if (wind !== this.answer.wind) this.answer = { wind, sinceMs: nowMs }
    return nowMs - this.answer.sinceMs
  }

  private read(connection: Connection, bytes: Buffer, sender: string): void {
    const nowMs = this.hooks.clock().monoMs
    const isStream = this.transport.kind === 'stream'
    // While the link is closed, the system drops a flood at no cost to this program.
    if (!this.allowance.take(bytes.length)) return this.close()
    const decoder = this.decoderFor(connection, sender)
    const { frames } = decoder
    const decoded = decoder.push(bytes)
    const late = isStream && nowMs - (connection.openedMs ?? nowMs) < BURST_MS
    if (decoder.frames > frames) {
      const gapMs = nowMs - this.lastMs.frame
      if (!late && gapMs > TICK_MS / 10 && gapMs < RECENT_MS) this.patienceMs = PATIENCE_MS.least
      this.lastMs.frame = nowMs
    }
    this.lastMs.bytes = nowMs
    const isUnchanged = this.transport.kind === 'poll' && this.unchangedMs(decoded, nowMs) > UNCHANGED_MS
    const named = decoded.map((one) => ({
      ...(isUnchanged && { warning: UNCHANGED }),
      ...one,
      ...(late && { late }),
      source: SERIAL_NUMBER.test(one.source) ? one.source : [sender, one.source].filter(Boolean).join('/'),
    }))
    if (named.length > 0) this.hooks.onDecoded(this.allowance.judge(named))
  }
}
