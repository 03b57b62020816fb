import { readFileSync } from 'node:fs'
import { uptime } from 'node:os'
import { clockSinceBoot, type Clock } from '../core/time.ts'

/** It counts from boot, so it carries across a restart of the program. */
export function bootClock(): Clock {
  return clockSinceBoot({
    runningMs: () => performance.now(),
    uptimeMs: () => uptime() * 1000,
    wallMs: () => Date.now(),
  })
}

/** Names this boot of the machine. Null where the system has no such name. */
export function bootId(): string | null {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 13)
  } catch {
    return null
  }
}
