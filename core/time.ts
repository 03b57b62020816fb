/** Durations use `monoMs`, since a wall clock can be wrong or step. `wallMs` (Unix time) only labels things. */
export interface Time {
  monoMs: number
  wallMs: number
}

export type Clock = () => Time

export const SECOND_MS = 1000
export const MINUTE_MS = 60 * SECOND_MS
export const HOUR_MS = 60 * MINUTE_MS
export const DAY_MS = 24 * HOUR_MS

/** What the wall clock will read at a monotonic time, to the second so that the figure holds still. */
export function wallTimeOf(monoMs: number, now: Time): number {
  return Math.round((now.wallMs + monoMs - now.monoMs) / SECOND_MS) * SECOND_MS
}

/** Larger than the error of an uptime, which counts whole seconds on some systems. */
export const SLEPT_MS = 2 * SECOND_MS

/** A machine's clocks. `runningMs` stands still while it sleeps; `uptimeMs` does not, but is coarse and slow to read. */
type MachineClocks = Record<'runningMs' | 'uptimeMs' | 'wallMs', () => number>

/** `monoMs` counts from boot and includes sleep, so that wind from before a laptop slept is not current after it. */
export function clockSinceBoot(machine: MachineClocks): Clock {
  let offsetMs = machine.uptimeMs() - machine.runningMs()
  let wallOffsetMs = machine.wallMs() - machine.runningMs()
  return () => {
    const runningMs = machine.runningMs()
    const wallMs = machine.wallMs()
    // Either it slept or the wall clock was set, and only the uptime can say which.
    if (Math.abs(wallMs - runningMs - wallOffsetMs) > SLEPT_MS) {
      wallOffsetMs = wallMs - runningMs
      const missedMs = machine.uptimeMs() - runningMs - offsetMs
      if (missedMs > SLEPT_MS) offsetMs += missedMs
    }
    return { monoMs: runningMs + offsetMs, wallMs }
  }
}
