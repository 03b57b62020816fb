import type { Clock } from '../core/time.ts'
import type { Decoded } from './protocols/index.ts'

export type Log = (line: string) => void

export interface Hooks {
  clock: Clock
  log: Log
  /** Takes what arrived together. */
  onDecoded: (decoded: Decoded[]) => void
}

/** A silent link is reopened, since it can hang with no event. The wait doubles, to let a slow sensor speak. */
export const PATIENCE_MS = { least: 10_000, most: 640_000 }

/** Where wind comes from. It keeps trying until it is stopped. */
export interface Source {
  /** Why nothing can arrive at all, such as a missing port; null while it is open. */
  outage(): string | null
  /** The likeliest reason for hearing no wind while it is open. */
  silence(): string
  stop(): Promise<void>
}

export const listed = (names: Iterable<string>): string =>
  [...names]
    .slice(0, 3)
    .map((name) => name.slice(0, 50) || '(unnamed)')
    .join(', ')

export function notPicked(pick: string | undefined, others: Set<string>): string {
  return `Nothing comes from the sensor picked, "${pick}". Heard instead: ${listed(others)}.`
}
