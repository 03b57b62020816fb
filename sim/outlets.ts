// The sensor's end of each network transport.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer as createHttpServer, request } from 'node:http'
import { createServer, type Server, type Socket } from 'node:net'
import { WebSocketServer } from 'ws'
import { InputError, messageOf } from '../core/errors.ts'
import type { PseudoTerminal } from './pseudo-terminal.ts'
import { asBroadcast } from './station-voices.ts'

type Outlet = Omit<PseudoTerminal, 'path'>
type Open = (host: string, port: number) => Outlet | Promise<Outlet>

/** With no sample for this long, a polled station has nothing to say. */
const FRESH_MS = 5000
const BROADCAST_MS = 2500
const ignore = (): void => {}

async function listen(server: Server, host: string, port: number): Promise<Outlet> {
  const sockets = new Set<Socket>()
  server.on('connection', (socket) =>
    sockets.add(socket.on('error', ignore).on('close', () => sockets.delete(socket))),
  )
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    throw new InputError(`The simulator cannot listen at ${host}:${port} (${messageOf(error)}).`)
  }
  return {
    write: (bytes) => sockets.forEach((socket) => socket.writableLength === 0 && socket.write(bytes)),
    onData: ignore,
    close() {
      server.close()
      for (const socket of sockets) socket.destroy()
    },
  }
}

function datagrams(host: string, port: number): Outlet {
  const socket = createSocket('udp4').on('error', ignore)
  return {
    write: (bytes) => socket.send(bytes, port, host, ignore),
    onData: ignore,
    close: () => void socket.close(),
  }
}

const OUTLETS: Record<string, Open> = {
  async 'tcp:'(host, port) {
    const server = createServer()
    const onData: Outlet['onData'] = (hear) =>
      void server.on('connection', (socket) => socket.on('data', hear))
    return { ...(await listen(server, host, port)), onData }
  },
  'udp:': datagrams,
  async 'http:'(host, port) {
    let latest = { bytes: '' as string | Buffer, atMs: -Infinity }
    const fresh = (): string | Buffer => (performance.now() - latest.atMs < FRESH_MS ? latest.bytes : '')
    // A WeatherLink names the port of its broadcasts. This one's own number keeps two simulators apart.
    let broadcasts: Outlet | undefined
    const server = createHttpServer(({ url, socket }, response) => {
      if (url !== '/v1/real_time') return void response.end(fresh())
      broadcasts ??= datagrams(socket.remoteAddress ?? host, port)
      response.end(JSON.stringify({ data: { broadcast_port: port } }))
    })
    const outlet = await listen(server, host, port)
    const timer = setInterval(() => {
      const answer = String(fresh())
      if (answer.startsWith('{"data"')) broadcasts?.write(asBroadcast(answer))
    }, BROADCAST_MS)
    return {
      ...outlet,
      write: (bytes) => void (latest = { bytes, atMs: performance.now() }),
      close() {
        clearInterval(timer)
        broadcasts?.close()
        outlet.close()
      },
    }
  },
  async 'ws:'(host, port) {
    const server = createHttpServer()
    const outlet = await listen(server, host, port)
    const sockets = new WebSocketServer({ server }).on('connection', (socket) => socket.on('error', ignore))
    return {
      ...outlet,
      write: (bytes) =>
        sockets.clients.forEach((socket) => socket.bufferedAmount === 0 && socket.send(bytes)),
      onData: (hear) => void sockets.on('connection', (socket) => socket.on('message', hear)),
    }
  },
  'listen:': (host, port) => ({
    write(bytes) {
      const isStation = String(bytes).startsWith('{"dateutc"')
      const body = isStation
        ? String(new URLSearchParams(JSON.parse(String(bytes)) as Record<string, string>))
        : bytes
      const options = {
        host,
        port,
        method: 'POST',
        path: '/data/report/',
        agent: false,
        signal: AbortSignal.timeout(FRESH_MS),
      }
      request(options, (response) => response.on('error', ignore).resume())
        .on('error', ignore)
        .end(body)
    },
    onData: ignore,
    close: ignore,
  }),
}

export async function openOutlet(source: string): Promise<Outlet> {
  const url = URL.canParse(source) ? new URL(source) : undefined
  const open = url && OUTLETS[url.protocol]
  if (!open || !Number(url.port))
    throw new InputError(
      '--source is tcp://, udp://, http://, ws:// or listen:// with a host and port, such as tcp://127.0.0.1:10110.',
    )
  return open(
    url.hostname === '0.0.0.0' && /^(udp|listen)/.test(source) ? '127.0.0.1' : url.hostname,
    Number(url.port),
  )
}
