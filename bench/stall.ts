// Stands in for a slow SD card: strace holds up each sync that one running process makes, on whichever thread.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { until } from './faults/basics.ts'

export interface Stall {
  /** How many syncs have been held up. */
  count: () => number
  /** Lets a held sync through, and all later ones. */
  end: () => Promise<void>
}

const SYNCS = 'fsync,fdatasync'

/** With no `forS`, a sync is held until the end. */
export async function stallDisk(pid: number | undefined, forS = 3600): Promise<Stall> {
  const rules = ['-e', `trace=${SYNCS}`, '-e', `inject=${SYNCS}:delay_enter=${forS}s`]
  const strace = spawn('strace', ['-f', ...rules, '-p', String(pid)], { stdio: ['ignore', 'ignore', 'pipe'] })
  const ended = once(strace, 'close')
  let said = ''
  strace.stderr.on('data', (text) => (said += text))
  await until(() => !/attached|Operation not permitted/.test(said) && `strace did not attach: ${said}`)
  if (!said.includes('attached'))
    throw new Error(`Stalling a disk needs the right to trace a process: ${said}`)
  return {
    count: () => said.match(/sync\(/g)?.length ?? 0,
    async end() {
      strace.kill('SIGKILL')
      await ended
    },
  }
}
