import { createServer, type IncomingMessage } from 'node:http'
import { stateTopic, statusTopic } from '../../core/messages.ts'
import { MINUTE_MS, SECOND_MS, type Clock } from '../../core/time.ts'
import { isSecret } from '../access/credentials.ts'
import { limitConnections, Throttle } from '../access/throttle.ts'
import { reachableUrl } from '../http/address.ts'
import { hostNames, ownHost } from '../http/host-check.ts'
import { LIMITS } from '../limits.ts'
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
  /** Public names that the page also answers to. */
  hosts?: string[]
  /** With none, anyone who can reach the page may see it. */
  password?: string
  clock: Clock
  log: (line: string) => void
}

function refusal(status: number, error: string, headers = {}): Answer {
  return [status, { ...JSON_TYPE, ...headers }, JSON.stringify({ error })]
}

function passwordIn({ headers: { authorization = '' } }: IncomingMessage): string | undefined {
  const [, scheme = '', value = ''] = /^(Basic|Bearer) +(.+)$/i.exec(authorization) ?? []
  if (scheme.toLowerCase() === 'basic') return /:(.*)/s.exec(Buffer.from(value, 'base64').toString())?.[1]
  return value || undefined
}

/** Gives a function that turns a request away, or lets it by with undefined. */
function doorman({
  host,
  hosts = [],
  password,
  clock,
}: FleetOptions): (request: IncomingMessage) => Answer | undefined {
  const names = hostNames([host, ...hosts])
  const failures = new Throttle(LIMITS.failedSignInsPerAddressPerMinute, MINUTE_MS, clock)
  return (request) => {
    if (!ownHost(request.headers.host, names))
      return refusal(403, 'This page does not answer to that name. Use its address, or add --allow-host.')
    if (!password) return undefined
    const [address, given] = [request.socket.remoteAddress ?? '', passwordIn(request)]
    if (failures.isSpent(address)) return refusal(429, 'Too many wrong attempts. Wait a minute.')
    if (given !== undefined && isSecret(given, password)) return undefined
    if (given !== undefined) failures.take(address)
    return refusal(401, "Give the fleet page's password, with any user name.", {
      'www-authenticate': 'Basic realm="hwap fleet", charset="UTF-8"',
    })
  }
}

function answer(method: string | undefined, path: string | undefined, view: () => FleetView): Answer {
  if (method !== 'GET' && method !== 'HEAD')
    return refusal(405, 'The fleet page is read-only.', { allow: 'GET, HEAD' })
  if (path === '/') return [200, HTML, PAGE]
  if (path === '/board') return [200, { ...HTML, 'hwap-board': '1' }, board(view()).text]
  if (path === '/api/fleet') return [200, JSON_TYPE, JSON.stringify(view())]
  return refusal(404, 'There is nothing at that address.')
}

/** Listens to every site on a broker and serves them on one page. It publishes nothing and stores nothing. */
export async function startFleet(options: FleetOptions): Promise<{ url: string; stop: () => Promise<void> }> {
  const { broker, host, port, clock, log } = options
  const fleet = new Fleet(clock)
  const topics = [stateTopic('+'), statusTopic('+')]
  const link = connectBroker({ ...broker, topics, onMessage: (message) => fleet.take(message), log })
  const turnAway = doorman(options)
  const server = createServer({ requestTimeout: 10 * SECOND_MS }, (request, response) => {
    const [status, headers, body] =
      turnAway(request) ??
      answer(request.method, request.url?.split('?')[0], () => fleet.view(link.connected))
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
