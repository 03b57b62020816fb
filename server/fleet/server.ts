import { createServer } from 'node:http'
import { stateTopic, statusTopic } from '../../core/site-summary.ts'
import { SECOND_MS, type Clock } from '../../core/time.ts'
import { limitConnections } from '../access/throttle.ts'
import { reachableUrl } from '../http/address.ts'
import { listen } from '../listen.ts'
import { connectBroker, type RemoteOptions } from '../mqtt/remote-broker.ts'
import { board } from './board.ts'
import { Fleet, type FleetView } from './fleet.ts'
import { PAGE, PAGE_POLICY } from './page.ts'

const HTML = { 'content-type': 'text/html; charset=utf-8' }
const JSON_TYPE = { 'content-type': 'application/json; charset=utf-8' }
const HEADERS = {
  'content-security-policy': PAGE_POLICY,
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
}

type Answer = [status: number, headers: Record<string, string>, body: string]

interface FleetOptions {
  broker: Pick<RemoteOptions, 'url' | 'username' | 'password' | 'ca'>
  host: string
  port: number
  clock: Clock
  log: (line: string) => void
}

function answer(method: string | undefined, path: string | undefined, view: () => FleetView): Answer {
  if (method !== 'GET' && method !== 'HEAD')
    return [
      405,
      { ...JSON_TYPE, allow: 'GET, HEAD' },
      JSON.stringify({ error: 'The fleet page is read-only.' }),
    ]
  if (path === '/') return [200, HTML, PAGE]
  if (path === '/board') return [200, { ...HTML, 'hwap-board': '1' }, board(view()).text]
  if (path === '/api/fleet') return [200, JSON_TYPE, JSON.stringify(view())]
  return [404, JSON_TYPE, JSON.stringify({ error: 'There is nothing at that address.' })]
}

/** Listens to every site on a broker and serves them on one page. It publishes nothing and stores nothing. */
export async function startFleet(options: FleetOptions): Promise<{ url: string; stop: () => Promise<void> }> {
  const { broker, host, port, clock, log } = options
  const fleet = new Fleet(clock)
  const topics = [stateTopic('+'), statusTopic('+')]
  const link = connectBroker({ ...broker, topics, onMessage: (message) => fleet.take(message), log })
  const server = createServer({ requestTimeout: 10 * SECOND_MS }, ({ method, url }, response) => {
    const [status, headers, body] = answer(method, url?.split('?')[0], () => fleet.view(link.connected))
    response.writeHead(status, { ...HEADERS, ...headers }).end(body)
  })
  const endConnections = limitConnections(server)
  const stop = async (): Promise<void> => {
    server.close()
    endConnections()
    await link.close()
  }
  try {
    return { url: reachableUrl(host, await listen(server, host, port, '--port'), false), stop }
  } catch (error) {
    await stop()
    throw error
  }
}
