// Two devices that were given one sensor id. Their readings come in turn, where a restarted device's only follow on.
import { staleAfterMs } from './cadence.ts'

const MOST_SENDERS = 4

/** One run of one device. */
interface Sender {
  name: string
  monoMs: number
  gustMph: number
  /** Its own interval, which may be far from the other's. */
  intervalMs: number
  /** How many times it has come after another sender. */
  turns: number
}

/** The one heard last comes first. */
export type Senders = readonly Sender[]

export function hear(senders: Senders, heard: Omit<Sender, 'turns' | 'intervalMs'>, claimedMs = 0): Senders {
  const known = senders.find(({ name }) => name === heard.name)
  const turns = (known?.turns ?? 0) + Number(known !== senders[0] || !known)
  const intervalMs = claimedMs || heard.monoMs - (known?.monoMs ?? heard.monoMs)
  const others = senders.filter((other) => other !== known)
  return [{ ...heard, intervalMs, turns }, ...others].slice(0, MOST_SENDERS)
}

/** The senders that are still being heard, where there are several. */
export function together(senders: Senders, nowMs: number): Senders {
  const heard = senders.filter(({ monoMs, intervalMs }) => nowMs - monoMs < staleAfterMs(intervalMs))
  return heard.length > 1 ? heard : []
}

/** Those of them that have come in turn, and so are not one device before and after a restart. */
export function twinsAmong(senders: Senders, nowMs: number): Senders {
  return together(
    senders.filter(({ turns }) => turns > 1),
    nowMs,
  )
}

export function senderLabel(name: string): string {
  return `sender ${name}`
}
