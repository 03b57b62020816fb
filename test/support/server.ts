import { copyFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { connectAsync } from 'mqtt'
import { onTestFinished } from 'vitest'
import { readUpload } from '../../cli/upload.ts'
import { startServer } from '../../server/server.ts'
import { loadSite } from '../../server/site/load.ts'
import { systemClock } from '../../server/watch/clock.ts'
import { startHwap } from './process.ts'
import { scratchDir } from './scratch.ts'

export const TOKEN = 'token-for-tests'

/** A spelling of loopback that the server takes for a network, so that it asks for passwords with no port open to one. */
export const AS_IF_NETWORK = '127.1'

/** A folder with this site file, and beside it any example files that it names. */
export function siteFolder(yaml = '{}', dir = scratchDir()) {
  writeFileSync(join(dir, 'site.yaml'), yaml)
  for (const [, name] of yaml.matchAll(/file: ([\w-]+\.yaml)/g)) {
    copyFileSync(resolve(import.meta.dirname, '../../examples', name), join(dir, name))
  }
  return dir
}

/** Talks to a server as a script would. */
export function clientOf(url: string) {
  const post = async (path: string, body = undefined, headers = { authorization: `Bearer ${TOKEN}` }) => {
    const response = await fetch(url + path, { method: 'POST', headers, body: body && JSON.stringify(body) })
    return { status: response.status, body: await response.json(), headers: response.headers }
  }
  const text = async (path: string) => (await fetch(url + path)).text()
  const get = async (path: string) => JSON.parse(await text(path))
  const state = () => get('/api/state')
  return { url, post, get, text, state, structure: async (index = 0) => (await state()).structures[index] }
}

/** An MQTT client that is ended with the test. */
export async function mqttClient(url: string, options = {}) {
  const client = await connectAsync(url, { reconnectPeriod: 0, ...options })
  client.on('error', () => {})
  onTestFinished(() => client.endAsync(true))
  return client
}

/** Publishes a gust five times a second, as a device would. `set` changes it; `set(null)` falls silent. */
export async function blow(brokerUrl: string, gustMph: number, topic = 'hwap/site/wind/tower') {
  const client = await mqttClient(brokerUrl, { reconnectPeriod: 200 })
  const send = () =>
    gustMph !== null &&
    client.connected &&
    client.publish(topic, JSON.stringify({ gustMph, directionDeg: 250 }))
  const timer = setInterval(send, 200)
  onTestFinished(() => clearInterval(timer))
  send()
  return { set: (mph: number | null) => void ((gustMph = mph), send()) }
}

/** The real server in this process, with its broker and SQLite, on a clock that the test may own. */
export async function startSite({
  yaml = '{}',
  dir = siteFolder(yaml),
  clock = systemClock,
  ...options
} = {}) {
  const logged: string[] = []
  const server = await startServer({
    site: loadSite(join(dir, 'site.yaml')),
    dataDir: join(dir, 'data'),
    host: '127.0.0.1',
    port: 0,
    mqttPort: 0,
    mode: 'live',
    token: TOKEN,
    log: (line) => logged.push(line),
    clock,
    readUpload,
    ...options,
  })
  let stopped
  const stop = () => (stopped ??= server.stop())
  onTestFinished(stop)
  const brokerUrl = options.brokerUrl ?? `mqtt://127.0.0.1:${server.mqttPort}`
  let publisher

  /** Resolves once the built-in broker has taken the message. A number is a gust. */
  const publish = async (message, sensor = 'tower', flags = {}) => {
    publisher ??= await mqttClient(brokerUrl)
    const value = typeof message === 'number' ? { gustMph: message } : message
    const payload = typeof value === 'string' ? value : JSON.stringify(value)
    await publisher.publishAsync(`hwap/site/wind/${sensor}`, payload, { qos: 1, ...flags })
  }

  /** With a fake clock: that much time passes, with a reading each 4 s that moves about under the gust, as wind does. */
  const pass = async (ms: number, gustMph = null) => {
    for (let passed = 0; passed < ms; passed += 4000) {
      clock.advance(Math.min(4000, ms - passed))
      if (gustMph !== null) await publish(gustMph - ((passed / 4000) % 2))
      server.tick()
    }
    await server.saved()
    server.tick()
  }
  return {
    ...server,
    ...clientOf(`http://127.0.0.1:${server.port}`),
    dir,
    logged,
    brokerUrl,
    publish,
    pass,
    stop,
  }
}

/** `hwap serve` as a process. `links` are the sign-in links that it printed. */
export async function serveHwap({ yaml = '{}', dir = siteFolder(yaml), args = [], env = {} } = {}) {
  const broker = args.includes('--broker') || args.includes('--mqtt-port') ? [] : ['--mqtt-port', '0']
  const served = startHwap(['serve', '--data', 'data', '--port', '0', ...broker, ...args], {
    cwd: dir,
    env: { HWAP_TOKEN: TOKEN, ...env },
  })
  const [, crew] = await served.printed(/Crew.*: +(http\S+)/)
  const [, responsible] = await served.printed(/Responsible.*: +(http\S+)/)
  const [, url] = await served.printed(/Dashboard: +(\S+)/)
  const brokerUrl = /Broker: +(\S+)/.exec(served.output.stdout)?.[1]
  if (args.includes('--broker')) await served.printed(/broker at/)
  return { ...served, ...clientOf(url), dir, brokerUrl, links: { crew, responsible } }
}
