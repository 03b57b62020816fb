// Processes, sockets and figures for the live benchmarks. It reads /proc, so it needs Linux.
import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import type { Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { connectAsync, type MqttClient } from 'mqtt'
import { WebSocket } from 'ws'
import type { WindMessage } from '../../core/messages.ts'

export const HWAP = join(import.meta.dirname, '../../cli/main.js')
export const TOKEN = 'token-for-the-benchmark'
const TICKS_PER_S = 100
const PATIENCE_MS = 60_000

const children = new Set<ChildProcess>()
const root = mkdtempSync(join(tmpdir(), 'hwap-bench-'))
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL')
  rmSync(root, { recursive: true, force: true, maxRetries: 5 })
})

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1))

export function scratch(): string {
  return mkdtempSync(join(root, 'run-'))
}

export function launch(command: string, args: string[]): ChildProcess {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` }
  const child = spawn(command, args, { cwd: root, env, stdio: ['ignore', 'ignore', 'pipe'] })
  let said = ''
  child.stderr.on('data', (text) => (said = `${said}${text}`.slice(-2000)))
  child.on('exit', (code, signal) => {
    if (child.killed) return
    console.error(`${command} ended by itself (${code ?? signal}):\n${said}`)
    process.exit(1)
  })
  children.add(child)
  return child
}

export async function end(child: ChildProcess): Promise<void> {
  child.kill('SIGTERM')
  await once(child, 'exit')
  children.delete(child)
}

async function retry<T>(attempt: () => Promise<T>): Promise<T> {
  const endMs = performance.now() + PATIENCE_MS
  for (;;) {
    try {
      return await attempt()
    } catch (error) {
      if (performance.now() > endMs) throw error
      await sleep(10)
    }
  }
}

export async function publisher(port: number): Promise<MqttClient> {
  const client = await retry(() => connectAsync(`mqtt://127.0.0.1:${port}`, { reconnectPeriod: 0 }, false))
  ;(client.stream as Socket).setNoDelay(true)
  return client.on('error', () => {})
}

/** A dashboard. `onGust` hears each gust that it is shown, and when. Node-RED leaves an early handshake hanging. */
export function dashboard(
  url: string,
  onGust: (gustMph: number, atMs: number) => void,
  handshakeMs = PATIENCE_MS,
): Promise<WebSocket> {
  return retry(async () => {
    const socket = new WebSocket(url, { handshakeTimeout: handshakeMs })
    socket.on('error', () => {})
    socket.on('message', (data: Buffer) => {
      const atMs = performance.now()
      const message = JSON.parse(String(data)) as {
        gustMph?: number
        structures?: { gustMph?: number | null }[]
      }
      const gustMph = message.gustMph ?? message.structures?.[0]?.gustMph
      if (typeof gustMph === 'number') onGust(gustMph, atMs)
    })
    await once(socket, 'open')
    return socket
  })
}

/** What a device sends. No gust recurs within 100 readings, so that a gust tells which reading a client has been shown. */
export function windMessage(stream: string, seq: number): WindMessage {
  const gustMph = (50 + ((seq * 37) % 100)) / 10
  const timing = {
    time: new Date().toISOString(),
    ageMs: 0,
    sentMs: Math.round(performance.now()),
    intervalMs: 250,
  }
  return { gustMph, speedMph: gustMph, directionDeg: 240 + (seq % 20), ...timing, basis: 'gust', stream, seq }
}

export function residentMb({ pid }: ChildProcess): number {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024
}

export function cpuS({ pid }: ChildProcess): number {
  const [user, system] =
    readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ').slice(11, 13) ?? []
  return (Number(user) + Number(system)) / TICKS_PER_S
}

export function printTable(heading: string[], rows: (string | number)[][]): void {
  for (const row of [heading, heading.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`)
  console.log()
}

export function verdict(met: boolean): string {
  return met ? 'met' : 'missed'
}
