// How long one sensor's reading takes through `hwap serve` while the sensor beside it floods or hangs.
import { fork, spawn } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { connectAsync } from 'mqtt'
import { quantile } from '../core/quantile.ts'
import { NEIGHBOURS } from './neighbours.ts'
import { freePort } from './tools.ts'

const fileAt = (path: string): string => fileURLToPath(new URL(path, import.meta.url))
/** Longer than the device's slot, so that no reading waits for one. */
const APART_MS = 300
const SETTLE_MS = 2000

async function delaysBeside(name: string, readings: number): Promise<number[]> {
  const dir = mkdtempSync(join(tmpdir(), 'hwap-isolation-'))
  const [port, mqttPort] = [await freePort(), await freePort()]
  const neighbour = fork(fileAt('neighbours.js'), [name, dir, String(mqttPort)])
  const [keys] = (await once(neighbour, 'message')) as [object]
  const sensors = [
    { id: 'good', source: `udp://127.0.0.1:${port}` },
    { id: 'bad', ...keys },
  ]
  writeFileSync(join(dir, 'site.yaml'), JSON.stringify({ sensors }))
  const args = [fileAt('../cli/main.js'), 'serve', '--port', '0', '--mqtt-port', String(mqttPort)]
  const server = spawn(process.execPath, args, { cwd: dir, stdio: ['ignore', 'pipe', 'ignore'] })
  await once(server.stdout, 'data', { signal: AbortSignal.timeout(30_000) })
  server.stdout.resume()
  const client = await connectAsync(`mqtt://127.0.0.1:${mqttPort}`)
  await client.subscribeAsync('hwap/site/wind/good')
  await sleep(SETTLE_MS)
  neighbour.send('start')

  const sentMs: number[] = []
  const delaysMs: number[] = []
  // Each reading is higher than the last, so one that arrives also answers for any that it overtook.
  client.on('message', (_, payload) => {
    const { gustMph } = JSON.parse(String(payload)) as { gustMph: number }
    for (let i = 0; i <= Math.round(gustMph * 100); i++)
      delaysMs[i] ??= performance.now() - (sentMs[i] ?? NaN)
  })
  const socket = createSocket('udp4')
  for (let i = 0; i < readings; i++) {
    sentMs.push(performance.now())
    socket.send(JSON.stringify({ wind_gust_mph: i / 100 }), port, '127.0.0.1')
    await sleep(APART_MS)
  }
  const result = sentMs.map((atMs, i) => delaysMs[i] ?? performance.now() - atMs)
  socket.close()
  client.end(true)
  await Promise.all([neighbour, server].map((child) => child.kill('SIGKILL') && once(child, 'exit')))
  rmSync(dir, { recursive: true })
  return result
}

export async function run(readings = 100): Promise<void> {
  console.log('| The other sensor | Median, ms | Slowest, ms |\n| --- | --- | --- |')
  for (const name of Object.keys(NEIGHBOURS)) {
    const delaysMs = await delaysBeside(name, readings)
    console.log(`| ${name} | ${quantile(delaysMs, 0.5).toFixed(0)} | ${Math.max(...delaysMs).toFixed(0)} |`)
  }
}
