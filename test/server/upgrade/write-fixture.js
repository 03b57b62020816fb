// `node write-fixture.js CHECKOUT OUT.json.gz`, where CHECKOUT is a built release. It runs that release's server and
// device into an evacuation, kills both, and packs the files that they wrote with the last state that was shown.
/* global process, fetch, Buffer */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join, relative, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { connectAsync } from 'mqtt'
import { parse } from 'yaml'

const [checkout, out] = process.argv.slice(2).map((path) => resolve(path))
const dir = fs.mkdtempSync(join(tmpdir(), 'hwap-fixture-'))
const refusing = createServer((_, response) => response.writeHead(503).end()).listen(0, '127.0.0.1')
await once(refusing, 'listening')
const env = { ...process.env, HWAP_TOKEN: 'token', HOOK: `http://127.0.0.1:${refusing.address().port}/` }
const hwap = (...args) =>
  spawn(process.execPath, [join(checkout, 'dist/cli/main.js'), ...args], { cwd: dir, env })

fs.copyFileSync(join(checkout, 'examples/goal-post.yaml'), join(dir, 'goal-post.yaml'))
fs.writeFileSync(
  join(dir, 'site.yaml'),
  `time_zone: UTC
sensors: [{ id: tower }, { id: roof }]
structures:
  - { id: main, name: Main screen, file: goal-post.yaml, sensors: [tower] }
  - { id: side, name: Side screen, file: goal-post.yaml, sensors: [tower, roof] }
recipients: [{ name: Show control, channels: { webhook: { url: { env: HOOK } } } }]
`,
)
const server = hwap('serve', '--data', 'data', '--port', '0', '--mqtt-port', '0')
let printed = ''
server.stdout.on('data', (text) => (printed += text))
while (!/Broker/.test(printed)) await sleep(100)
const [url, broker] = [/Dashboard: +(\S+)/, /Broker: +(\S+)/].map((pattern) => pattern.exec(printed)[1])
const post = (path, body) =>
  fetch(url + path, {
    method: 'POST',
    headers: { authorization: 'Bearer token' },
    body: JSON.stringify(body),
  })
const state = async () => (await fetch(`${url}/api/state`)).json()
const device = hwap(
  'device',
  '--source',
  broker,
  '--topic',
  'raw',
  '--unit',
  'mph',
  '--broker',
  broker,
  '--data',
  'data',
)
const client = await connectAsync(broker)
async function blow(towerMph, roofMph, seconds) {
  for (let i = 0; i < 4 * seconds; i++) {
    client.publish('raw', String(towerMph - (i % 2)))
    client.publish('hwap/site/wind/roof', JSON.stringify({ gustMph: roofMph - (i % 2) }))
    await sleep(250)
  }
}

await post('/api/event/start', { name: 'Summer fair', responsible: 'Stage manager' })
await blow(12, 12, 4)
await blow(48, 56, 7)
await post('/api/structures/main/height', { heightFt: 12 })
await post(`/api/alerts/${(await state()).alerts.find(({ stage }) => stage === 'evacuate').id}/ack`)
await blow(14, 14, 12)
const shown = await state()
// A later run of the device then spools a gale that no server hears.
server.kill('SIGKILL')
device.kill('SIGKILL')
client.end(true)
const sim = hwap('sim', '--link', 'wind', '--scenario', 'steady', '--speed', '49mph')
await sleep(2000)
const alone = hwap('device', '--serial', 'wind', '--broker', broker, '--data', 'data')
await sleep(6000)
alone.kill('SIGKILL')
sim.kill('SIGTERM')
await Promise.all([once(alone, 'close'), once(sim, 'close')])

const library = await import(pathToFileURL(join(checkout, 'dist/core/index.js')))
const config = {
  id: 'screen',
  structure: library.parseStructure(parse(fs.readFileSync(join(dir, 'goal-post.yaml'), 'utf8'))),
  sensors: [{ id: 'tower', gustFactor: 1, heightFt: null, distanceFt: null, intervalMs: null }],
  ...{ holdMs: 1_800_000, loweringMs: 300_000, bindingOutlook: false },
}
let monitor = library.newMonitor(config, 0)
for (let s = 0; s <= 600; s++) {
  const gustMph = s === 120 ? 58 : s >= 240 && s < 250 ? 47 : 10 + (s % 3)
  const time = { monoMs: 1000 * s, wallMs: Date.UTC(2026, 5, 13, 19) + 1000 * s }
  monitor = library.advance(config, monitor, { type: 'reading', sensorId: 'tower', gustMph }, time).state
  if (s === 300)
    monitor = library.advance(config, monitor, { type: 'height', position: 20, by: 'Rigger' }, time).state
}

const files = fs
  .readdirSync(dir, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name))
  .map((path) => [relative(dir, path), fs.readFileSync(path, 'base64')])
const fixture = { files: Object.fromEntries(files), shown, library: { config, monitor } }
fs.writeFileSync(out, gzipSync(Buffer.from(JSON.stringify(fixture)), { level: 9 }))
fs.rmSync(dir, { recursive: true })
process.exit(0)
