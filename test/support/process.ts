import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { onTestFinished, vi } from 'vitest'

/** The built command: `npm test` builds it first. */
export const HWAP = resolve(import.meta.dirname, '../../dist/cli/main.js')

/** Starts a process that is killed when the test ends. */
export function start(command: string, args: string[], { env = {}, cwd = undefined } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } })
  const output = { stdout: '', stderr: '' }
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
  child.stdin.on('error', () => {})
  const exited = once(child, 'close').then(([code]) => code)
  const kill = (signal = 'SIGKILL') => (child.kill(signal), exited)
  onTestFinished(() => kill().then(() => {}))

  /** Resolves with the match once either stream has printed it. */
  const printed = (pattern: RegExp) =>
    vi.waitFor(
      () => {
        const match = pattern.exec(`${output.stdout}\n${output.stderr}`)
        if (!match) throw new Error(`${pattern} is not in:\n${output.stdout}\n${output.stderr}`)
        return match
      },
      { timeout: 30_000, interval: 25 },
    )
  return { child, output, exited, kill, printed }
}

export const startHwap = (args: string[], options = {}) => start(process.execPath, [HWAP, ...args], options)

/** Runs a command to its end. */
export async function runHwap(args: string[], { input = '', ...options } = {}) {
  const { child, output, exited } = startHwap(args, options)
  child.stdin.end(input)
  return { code: await exited, ...output }
}
