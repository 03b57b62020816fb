import { isIP, type Server, type Socket } from 'node:net'
import type { Clock } from '../../core/time.ts'
import { LIMITS } from '../limits.ts'

export function isLoopback(host: string | undefined): boolean {
  const address = host?.replace(/^::ffff:/, '') ?? ''
  return address === 'localhost' || address === '::1' || (isIP(address) === 4 && address.startsWith('127.'))
}

/** Counts uses by key in fixed windows. The counts are dropped with each window, which bounds them. */
export class Throttle {
  private readonly counts = new Map<string, number>()
  private windowEndMs = -Infinity

  constructor(
    private readonly most: number,
    private readonly windowMs: number,
    private readonly clock: Clock,
  ) {}

  isSpent(key: string): boolean {
    const { monoMs } = this.clock()
    if (monoMs >= this.windowEndMs) {
      this.counts.clear()
      this.windowEndMs = monoMs + this.windowMs
    }
    return (this.counts.get(key) ?? 0) >= this.most
  }

  /** Counts one use; false where there was none left. */
  take(key: string): boolean {
    if (this.isSpent(key)) return false
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1)
    return true
  }
}

/** Caps a listener's connections, so that one client cannot use them all up. Gives a way to end them all. */
export function limitConnections(server: Server): () => void {
  const byAddress = new Map<string, Set<Socket>>()
  server.maxConnections = LIMITS.connections
  server.prependListener('connection', (socket: Socket) => {
    const address = socket.remoteAddress ?? ''
    const sockets = byAddress.get(address) ?? new Set()
    if (sockets.size >= LIMITS.connectionsPerAddress && !isLoopback(address)) return void socket.destroy()
    byAddress.set(address, sockets.add(socket))
    socket.once('close', () => {
      sockets.delete(socket)
      if (sockets.size === 0) byAddress.delete(address)
    })
  })
  return () => byAddress.forEach((sockets) => sockets.forEach((socket) => socket.destroy()))
}
