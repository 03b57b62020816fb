// The site's audience: a dashboard, a webhook, a company's broker client and the responsible person.
import { createServer, type Server } from 'node:http'
import { json } from 'node:stream/consumers'
import { connect, type MqttClient } from 'mqtt'
import { WebSocket } from 'ws'
import type { SiteView, SocketMessage } from '../../core/view.ts'
import { nowMs } from './basics.ts'
import type { Frame, Post, Trace } from './trace.ts'

/** One run of the server. */
export interface Served {
  url: string
  run: number
  originMs: number
}

export function watchSocket({ url, run, originMs }: Served, frames: Frame[]): WebSocket {
  let view: SiteView | undefined
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws`).on('error', () => {})
  return socket.on('message', (data) => {
    const { type, sentMs, ...content } = JSON.parse(String(data)) as SocketMessage & SiteView
    const before = type === 'state' ? undefined : view
    const structures = before?.structures.map((each, i) => ({ ...each, ...content.structures?.[i] }))
    view = { ...before, ...content, structures: structures ?? content.structures }
    frames.push({ atMs: originMs + sentMs, run, heartbeat: type === 'heartbeat', view })
  })
}

export function webhookReceiver(trace: Trace): Server {
  return createServer(async (request, response) => {
    const post = (await json(request).catch(() => undefined)) as Post | undefined
    const down = trace.webhookOutages.at(-1)?.toMs === Infinity
    if (post && !down) trace.posts.push({ ...post, atMs: nowMs() })
    response.writeHead(down ? 503 : 204).end()
  })
}

export function watchStatus(brokerPort: number, trace: Trace): MqttClient {
  const client = connect(`mqtt://127.0.0.1:${brokerPort}`, { reconnectPeriod: 0, keepalive: 0 })
  client.on('error', () => {}).on('connect', () => client.subscribe('hwap/site/status', () => {}))
  return client.on('message', (_, payload) => trace.statuses.push({ atMs: nowMs(), status: String(payload) }))
}

/** Ends an evacuation where the product allows it, so that the next squall has somewhere to rise from. */
export async function giveAllClear(url: string, token: string, trace: Trace): Promise<void> {
  const status = trace.frames.at(-1)?.view.structures[0]?.allClear
  const post = (action: string, body: object): Promise<number | undefined> =>
    fetch(`${url}/api/structures/screen/${action}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    }).then(
      (response) => response.text().then(() => response.status),
      () => undefined,
    )
  if (status === 'needs-inspection') await post('inspection', { note: 'Nothing has moved.' })
  if (status !== 'ready') return
  const asked = { fromMs: nowMs(), toMs: Infinity }
  trace.allClears.push(asked)
  const answer = await post('all-clear', {})
  asked.toMs = nowMs()
  // With no answer it may have been given all the same.
  if (answer !== undefined && answer !== 200) trace.allClears.splice(trace.allClears.indexOf(asked), 1)
}
