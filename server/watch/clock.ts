import { uptime } from 'node:os'
import type { Shelf } from '../../core/shelf.ts'
import { clockSinceBoot, SLEPT_MS, type Clock } from '../../core/time.ts'

const KEY = 'clock'

interface SavedClock {
  monoMs: number
  machineMs: number
}

export const systemClock = clockSinceBoot({
  runningMs: () => performance.now(),
  uptimeMs: () => uptime() * 1000,
  wallMs: () => Date.now(),
})

/**
 * A clock whose monotonic time carries on from the last run's, so that stored deadlines keep their meaning. The wall
 * clock cannot be trusted to say how long the server was off, so only what the machine's uptime proves is added.
 */
export function resumeClock(machine: Clock, shelf: Shelf): { clock: Clock; save: () => void } {
  const saved = shelf.get<SavedClock>(KEY)
  const machineMs = machine().monoMs
  const sameBoot = saved && machineMs >= saved.machineMs - SLEPT_MS
  const offMs = sameBoot ? Math.max(0, machineMs - saved.machineMs) : machineMs
  const offsetMs = (saved ? saved.monoMs + offMs : 0) - machineMs
  return {
    clock: () => {
      const { monoMs, wallMs } = machine()
      return { monoMs: monoMs + offsetMs, wallMs }
    },
    save: () => {
      const { monoMs } = machine()
      shelf.put(KEY, { monoMs: monoMs + offsetMs, machineMs: monoMs } satisfies SavedClock)
    },
  }
}
