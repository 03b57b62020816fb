import { createHash } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'

/** How long anything that must happen at all is waited for. No verdict on timing rests on it. */
const PATIENCE_MS = 60_000

/** The machine's monotonic clock, which is the same in every process and which no fault touches. */
export function nowMs(): number {
  return Number(process.hrtime.bigint()) / 1e6
}

/** From 0 to 1, and always the same for the same names. */
export function draw(...names: (string | number)[]): number {
  return createHash('sha256').update(names.join('/')).digest().readUInt32BE() / 2 ** 32
}

/** `missing` says what has yet to happen, or is false once it has. Throws that sentence when patience runs out. */
export async function until(missing: () => string | false | undefined, everyMs = 50): Promise<void> {
  const deadlineMs = nowMs() + PATIENCE_MS
  for (let sentence = missing(); sentence; sentence = missing()) {
    if (nowMs() > deadlineMs) throw new Error(sentence)
    await sleep(everyMs)
  }
}

export interface Span {
  fromMs: number
  toMs: number
}

export function overlaps(a: Span, b: Span): boolean {
  return a.fromMs <= b.toMs && b.fromMs <= a.toMs
}

/** Reports each time that this process is kept from running. */
export function watchStalls(onStall: (stall: Span) => void): NodeJS.Timeout {
  const everyMs = 50
  let dueMs = nowMs() + everyMs
  return setInterval(() => {
    const toMs = nowMs()
    if (toMs - dueMs > everyMs) onStall({ fromMs: dueMs, toMs })
    dueMs = toMs + everyMs
  }, everyMs).unref()
}
