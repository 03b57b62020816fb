// Sensors that misbehave. Each runs in a process of its own, so that its effort is not counted as delay.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer as createHttpServer, request } from 'node:http'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { connect } from 'mqtt'
import { WebSocketServer } from 'ws'
import { openPseudoTerminal } from '../sim/pseudo-terminal.ts'
import { freePort, listen } from './tools.ts'

const HOST = '127.0.0.1'
const LINES = '$WIMWV,247,R,012.6,M,A*3A\r\n'.repeat(150)
const REPORT = '{"wind_speed_mph":3}'
const ignore = (): void => {}

/** From the word to start, as often as it can. */
let started: Promise<unknown>
function flood(send: () => unknown, times = 20): void {
  const again = (): void => {
    for (let i = 0; i < times; i++) send()
    setTimeout(again, 1)
  }
  void started.then(again)
}

async function datagrams(text: string, times?: number): Promise<object> {
  const [port, socket] = [await freePort(), createSocket('udp4')]
  flood(() => socket.send(text, port, HOST, ignore), times)
  return { source: `udp://${HOST}:${port}` }
}

/** Each gives its keys in the site file. */
export const NEIGHBOURS: Record<string, (dir: string, mqttPort: string) => Promise<object>> = {
  'is absent': async () => ({}),
  'hangs on TCP': async () => ({ source: `tcp://${HOST}:${await listen(createServer())}` }),
  'hangs on HTTP': async () => ({ source: `http://${HOST}:${await listen(createServer())}` }),
  async 'floods a serial port'(dir) {
    const terminal = openPseudoTerminal(join(dir, 'port'))
    flood(() => terminal.write(LINES))
    return { source: terminal.path }
  },
  async 'floods TCP'() {
    const server = createServer((socket) => {
      socket.on('error', ignore)
      flood(() => socket.writable && socket.writableLength === 0 && socket.write(LINES))
    })
    return { source: `tcp://${HOST}:${await listen(server)}` }
  },
  'floods UDP': () => datagrams(REPORT, 200),
  'sends 60 kB of blank lines': () => datagrams(`{}${'\n'.repeat(60_000)}}`, 1),
  async 'floods a WebSocket'() {
    const server = createHttpServer()
    const { clients } = new WebSocketServer({ server }).on('connection', (one) => one.on('error', ignore))
    flood(() => clients.forEach((one) => one.bufferedAmount === 0 && one.send(REPORT)), 200)
    return { source: `ws://${HOST}:${await listen(server)}` }
  },
  async 'floods with uploads'() {
    const port = await freePort()
    flood(() => request({ host: HOST, port, method: 'POST' }).on('error', ignore).end(REPORT), 3)
    return { source: `listen://${HOST}:${port}` }
  },
  async 'floods the built-in broker'(_, mqttPort) {
    const source = `mqtt://${HOST}:${mqttPort}`
    const client = connect(source).on('error', ignore)
    flood(() => client.connected && !client.stream.writableNeedDrain && client.publish('raw', REPORT), 200)
    return { source, topic: 'raw' }
  },
}

if (process.send) {
  const [name = '', dir = '', mqttPort = ''] = process.argv.slice(2)
  started = once(process, 'message')
  process.on('disconnect', () => process.exit())
  process.send(await NEIGHBOURS[name]?.(dir, mqttPort))
}
