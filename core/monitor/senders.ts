// Two devices that were given one sensor id. Their readings come in turn, where a restarted device's only follow on.
import { staleAfterMs } from './cadence.ts'
import { highestPeak } from './peaks.ts'
import { acceptJump, type Gusts } from './spikes.ts'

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

type Senders = readonly Sender[]

/** Who sends under one sensor's id. */
export interface Company {
  /** The one heard last comes first. */
  senders: Senders
  /** The names of the senders that share this id just now. */
  twins: readonly string[]
  /** The label of a twin that held the peak and has stopped. */
  deserter: string | null
}

type Heard = Omit<Sender, 'turns' | 'intervalMs'>

function hear(senders: Senders, { name, monoMs, gustMph }: Heard, claimedMs = 0): Senders {
  const known = senders.find((sender) => sender.name === name)
  const turns = (known?.turns ?? 0) + Number(known !== senders[0] || !known)
  const intervalMs = claimedMs || monoMs - (known?.monoMs ?? monoMs)
  const others = senders.filter((other) => other !== known)
  return [{ name, monoMs, gustMph, intervalMs, turns }, ...others].slice(0, MOST_SENDERS)
}

/** The senders that are still being heard, where there are several. */
export function together(senders: Senders, nowMs: number): Senders {
  if (senders.length < 2) return []
  const heard = senders.filter(({ monoMs, intervalMs }) => nowMs - monoMs < staleAfterMs(intervalMs))
  return heard.length > 1 ? heard : []
}

/** Those of them that have come in turn, and so are not one device before and after a restart. */
function twinsAmong(senders: Senders, nowMs: number): Senders {
  return together(
    senders.filter(({ turns }) => turns > 1),
    nowMs,
  )
}

export function senderLabel(name: string): string {
  return `sender ${name}`
}

export function followSenders(before: Company, draft: Gusts, heard: Heard, claimedMs?: number): Company {
  const { name, monoMs } = heard
  // One device's high reading between another's low ones is no spike.
  if (name !== before.senders[0]?.name) acceptJump(draft)
  const senders = hear(before.senders, heard, claimedMs)
  const twins = twinsAmong(senders, monoMs).map((twin) => twin.name)
  const topMph = (label: string | null): number =>
    highestPeak(draft.peaks.filter((peak) => peak.label === label))?.gustMph ?? -1
  let { deserter } = before
  if (deserter && (twins.length > 0 || deserter === senderLabel(name) || topMph(deserter) < 0))
    deserter = null
  for (const gone of before.twins.filter((each) => each !== name && !twins.includes(each))) {
    // What is left may be the sheltered one, and must not run down the other's hold.
    const label = senderLabel(gone)
    if (topMph(label) > Math.max(topMph(senderLabel(name)), topMph(deserter))) deserter = label
  }
  return { senders, twins, deserter }
}

/** The gust now, which is the highest of any twins'. */
export function highestNow({ senders, twins }: Company, gustMph: number): number {
  return senders.reduce(
    (mph, each) => (twins.includes(each.name) ? Math.max(mph, each.gustMph) : mph),
    gustMph,
  )
}
