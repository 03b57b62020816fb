import { readFileSync } from 'node:fs'
import { uptime } from 'node:os'
import type { Clock } from '../core/time.ts'

/** Larger than the error of `os.uptime()`, which counts whole seconds on some systems. */
const SLEPT_MS = 2000

/** `monoMs` counts from boot, so it carries across a restart of the program, and it includes a laptop's sleep. */
export function bootClock(): Clock {
  let offsetMs = uptime() * 1000 - performance.now()
  return () => {
    const missedMs = uptime() * 1000 - performance.now() - offsetMs
    if (missedMs > SLEPT_MS) offsetMs += missedMs
    return { monoMs: performance.now() + offsetMs, wallMs: Date.now() }
  }
}

/** Names this boot of the machine. Null where the system has no such name. */
export function bootId(): string | null {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 13)
  } catch {
    return null
  }
}
