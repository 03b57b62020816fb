import { connect, createServer, type Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { listen } from '../tools.ts'
import { nowMs } from './basics.ts'
import type { Delivery, Reading } from './trace.ts'

const DRAIN_MS = 30
const READING = /\{"gustMph":[^{}]*"seq":\d+[^{}]*\}/g

type Message = Reading & Pick<Delivery, 'ageMs'>
export type Tap = (reading: Message, connection: Delivery['connection']) => void

/** Picks the readings out of one direction of an MQTT connection. */
function tapped(onReading: (reading: Message) => void): (bytes: Buffer) => void {
  let rest = ''
  return (bytes) => {
    const text = rest + bytes.toString('latin1')
    for (const [json] of text.matchAll(READING)) onReading(JSON.parse(json) as Message)
    rest = text.slice(text.lastIndexOf('}') + 1).slice(-1000)
  }
}

/** A loopback TCP proxy between one client and the broker, which can hold bytes back or lose them. */
export class Cable {
  port = 0
  /** Undefined while there is no broker. */
  brokerPort: number | undefined
  private held: (() => void)[] | undefined
  private readonly sockets = new Set<Socket>()
  private readonly server = createServer({ noDelay: true }, (client) => this.join(client))

  /** `sent` hears each reading as the client sends it, `passed` as the broker is given it, `delivered` as the client is. */
  constructor(private readonly taps: { sent?: Tap; passed?: Tap; delivered?: Tap }) {}

  async open(): Promise<void> {
    this.port = await listen(this.server)
  }

  /** Nothing passes meanwhile, not even a close. Afterwards it all arrives, in order, a piece at a time. */
  async holding(meanwhile: () => Promise<unknown>): Promise<void> {
    const held: (() => void)[] = (this.held = [])
    await meanwhile()
    // All at once, the newest reading would cover the stale ones before any could be shown.
    for (const pass of held) {
      pass()
      await sleep(DRAIN_MS)
    }
    this.held = undefined
  }

  /** Nothing passes meanwhile, and it never arrives: the connections are then found to be dead. */
  async losing(meanwhile: () => Promise<unknown>): Promise<void> {
    this.held = []
    await meanwhile()
    this.held = undefined
    for (const socket of this.sockets) socket.destroy()
  }

  close(): void {
    this.server.close()
    for (const socket of this.sockets) socket.destroy()
  }

  private pass(action: () => void): void {
    if (this.held) this.held.push(action)
    else action()
  }

  private join(client: Socket): void {
    if (this.brokerPort === undefined) return void client.destroy()
    const broker = connect({ port: this.brokerPort, host: '127.0.0.1', noDelay: true })
    const connection = { closedMs: Infinity }
    const sent = tapped((reading) => this.taps.sent?.(reading, connection))
    const passed = tapped((reading) => this.taps.passed?.(reading, connection))
    const delivered = tapped((reading) => this.taps.delivered?.(reading, connection))
    client.on('data', (bytes: Buffer) => {
      sent(bytes)
      this.pass(() => {
        if (!broker.writable) return
        broker.write(bytes)
        passed(bytes)
      })
    })
    broker.on('data', (bytes: Buffer) =>
      this.pass(() => {
        if (!client.writable) return
        client.write(bytes)
        delivered(bytes)
      }),
    )
    client.on('close', () => (connection.closedMs = nowMs()))
    const follow = (socket: Socket, other: Socket): void => {
      this.sockets.add(socket)
      socket.on('error', () => {})
      socket.on('close', () => {
        this.sockets.delete(socket)
        this.pass(() => other.end())
      })
    }
    follow(client, broker)
    follow(broker, client)
  }
}
