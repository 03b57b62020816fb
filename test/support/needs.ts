import { existsSync, readFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'

/** Third-party recordings are not in the repository; docs/development.md lists them. */
const RECORDINGS = process.env.HWAP_TEST_DATA ?? resolve(import.meta.dirname, '../../../shared/data')

export const recorded = (...parts: string[]) => join(RECORDINGS, ...parts)

export function findProgram(...names: string[]) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin']
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path))
}

/** The headless shell is the same engine without a browser's windows, which take a quarter of the time. */
export const chromiumPath =
  process.env.HWAP_TEST_CHROMIUM ??
  findProgram('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome')

/** Where Linux lets a process trace only its own children, root alone can attach to a running one. */
function mayTrace() {
  const scope = '/proc/sys/kernel/yama/ptrace_scope'
  return process.getuid() === 0 || !existsSync(scope) || Number(readFileSync(scope, 'utf8')) === 0
}

function has(need: string) {
  if (need === 'recordings') return existsSync(RECORDINGS)
  if (need === 'chromium') return chromiumPath !== undefined
  if (need === 'mosquitto')
    return findProgram('mosquitto') !== undefined || existsSync('/var/run/docker.sock')
  if (need === 'local-mosquitto') return findProgram('mosquitto') !== undefined
  if (need === 'strace') return findProgram('strace') !== undefined && mayTrace()
  if (need === 'pty') return process.platform !== 'win32'
  return findProgram(need) !== undefined
}

/** For `describe.skipIf(lacks('chromium'))`: says loudly what is missing, and fails where skips are forbidden. */
export function lacks(...needs: string[]) {
  const missing = needs.filter((need) => !has(need))
  if (missing.length === 0) return false
  if (process.env.HWAP_TEST_NO_SKIPS)
    throw new Error(`These tests may not be skipped, and need ${missing.join(', ')}`)
  process.stderr.write(
    `\n*** SKIPPING tests that need: ${missing.join(', ')} (see docs/development.md) ***\n`,
  )
  return true
}
