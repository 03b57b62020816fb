// Judges a trace. It shares no rule with the product: the plan below is the engineer's table, written out again.
import { overlaps, type Span } from './basics.ts'
import type { Delivery, Frame, Post, Trace } from './trace.ts'

export const HOLD_MS = 8000
const STALE_MS = 5000
/** The server looks at the time, and the sensor samples, this often. */
const TICK_MS = 250
/** An order that stands for less than this may be overtaken before it is sent. */
const BRIEF_MS = 2000

/** The highest gust of each order, mildest first. */
const PLAN: [upToMph: number, order: string][] = [
  [20, 'normal'],
  [29.9, 'standby'],
  [30, 'lower 30'],
  [35, 'lower 25'],
  [40, 'lower 20'],
  [45, 'lower 12'],
  [50, 'evacuate'],
  [Infinity, 'keep-clear'],
]
const EVACUATE = 6

const rankFor = (gustMph: number): number => PLAN.findIndex(([mph]) => Math.round(gustMph * 10) / 10 <= mph)
const nameOf = (rank: number): string => PLAN[rank]?.[1] ?? 'no known order'
const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`

function rankOf(stage: string, heightFt: unknown): number {
  return PLAN.findIndex(([, order]) => order === (stage === 'lower' ? `lower ${heightFt}` : stage))
}

function shownRank({ view }: Frame): number {
  return rankOf(view.structures[0]?.stage ?? 'normal', view.structures[0]?.requiredHeightFt)
}

function postedRank({ alert }: Post): number {
  return rankOf(alert.stage, /(\d+) FT/.exec(alert.headline)?.[1])
}

/** How much of a span some process spent waiting for the machine. */
export function stalledMs(trace: Trace, span: Span): number {
  let totalMs = 0
  let reachedMs = span.fromMs
  for (const stall of trace.stalls
    .filter((each) => overlaps(each, span))
    .sort((a, b) => a.fromMs - b.fromMs)) {
    const toMs = Math.min(stall.toMs, span.toMs)
    totalMs += Math.max(0, toMs - Math.max(stall.fromMs, reachedMs))
    reachedMs = Math.max(reachedMs, toMs)
  }
  return totalMs
}

/** A stall as a sample is taken makes it look younger than it is, and one before a frame delays the verdict. */
function delayMs(trace: Trace, measuredMs: number, shownMs: number): number {
  const longest = (atMs: number): number =>
    Math.max(
      0,
      ...trace.stalls
        .filter((stall) => overlaps(stall, { fromMs: atMs - TICK_MS, toMs: atMs + TICK_MS }))
        .map(({ fromMs, toMs }) => toMs - fromMs),
    )
  return longest(measuredMs) + longest(shownMs)
}

/** When a delivery had provably been read: once it was shown, or once two heartbeats had followed it. */
function proofs(delivery: Delivery, frames: Frame[]): { shownMs: number; keptMs: number } {
  const later = frames.filter(({ run, atMs }) => run === delivery.run && atMs > delivery.atMs)
  const shown = later.find(({ view }) => view.structures[0]?.directionDeg === delivery.directionDeg)
  const beatMs = later.filter(({ heartbeat }) => heartbeat)[1]?.atMs ?? Infinity
  const keptMs = beatMs < delivery.connection.closedMs ? beatMs : Infinity
  return { shownMs: shown?.atMs ?? Infinity, keptMs }
}

export interface Verdict {
  violations: string[]
  frames: number
  /** The age of the oldest wind that was shown as live. */
  oldestLiveMs: number
}

/** The stage, the age of live wind, the evacuation's latch and the open alerts, in each frame of the span. */
export function judgeFrames(trace: Trace, span: Span): Verdict {
  const isRecent = ({ atMs }: { atMs: number }): boolean => atMs > span.fromMs - HOLD_MS
  const recent = trace.frames.filter(isRecent)
  const received = trace.deliveries.filter(isRecent).map((delivery) => {
    // Serial numbers come round every 90 s. The age that the device gives is used only to tell which round.
    const beforeMs = Math.min(delivery.atMs, delivery.atMs - delivery.ageMs + 30_000)
    const sample = trace.samples.findLast(
      ({ atMs, directionDeg }) => atMs < beforeMs && directionDeg === delivery.directionDeg,
    )
    return { ...delivery, ...proofs(delivery, recent), measuredMs: sample?.atMs ?? NaN }
  })
  const found = new Map<string, string>()
  const violate = (rule: string, text: string): unknown => found.has(rule) || found.set(rule, text)
  if (received.some(({ measuredMs }) => Number.isNaN(measuredMs)))
    violate('invented', 'a reading was sent that the sensor never gave')
  const verdict = { frames: 0, oldestLiveMs: 0 }

  for (const [i, frame] of trace.frames.entries()) {
    const { atMs, run, view } = frame
    if (atMs <= span.fromMs || atMs > span.toMs) continue
    verdict.frames++
    const rank = shownRank(frame)
    for (const { gustMph, measuredMs, keptMs, shownMs, run: heardBy } of received) {
      const known = keptMs <= atMs || (heardBy === run && shownMs <= atMs)
      const ageMs = atMs - measuredMs
      if (!known || rankFor(gustMph) <= rank || !(ageMs < HOLD_MS - TICK_MS)) continue
      if (ageMs < HOLD_MS - TICK_MS - delayMs(trace, measuredMs, atMs))
        violate('stage', `"${nameOf(rank)}" was shown ${seconds(ageMs)} after a gust of ${gustMph} mph`)
    }

    const { live, directionDeg } = view.structures[0] ?? {}
    if (live) {
      const sample = trace.samples.findLast(
        (each) => each.atMs < atMs + 1 && each.directionDeg === directionDeg,
      )
      const measuredMs = sample?.atMs ?? -Infinity
      // No program can help finishing, on waking, the message that it had begun.
      const begunMs = trace.interruptions.find((each) => overlaps(each, { fromMs: atMs, toMs: atMs }))?.fromMs
      const ageMs = (begunMs ?? atMs) - measuredMs
      verdict.oldestLiveMs = Math.max(verdict.oldestLiveMs, ageMs)
      if (ageMs > STALE_MS + TICK_MS && ageMs > STALE_MS + TICK_MS + delayMs(trace, measuredMs, atMs))
        violate('stale', `wind measured ${seconds(ageMs)} earlier was shown as live`)
    }

    // A dashboard hears before the disk does, so across a restart only what a later heartbeat followed is owed.
    const previous = trace.frames[i - 1]
    const restarted = previous !== undefined && previous.run !== run
    const before = restarted
      ? trace.frames
          .slice(0, i)
          .filter(({ heartbeat }) => heartbeat)
          .at(-2)
      : previous
    if (!before) continue
    const cleared = trace.allClears.some((asked) =>
      overlaps(asked, { fromMs: before.atMs - 1, toMs: atMs + 1 }),
    )
    if (shownRank(before) >= EVACUATE && rank < EVACUATE && !cleared)
      violate('latch', `an evacuation became "${nameOf(rank)}" with no all-clear`)
    // Nobody acknowledges here, so an alert may only give way to a later one of its kind, or advice to an order.
    for (const { id, kind, raisedAtMs, headline } of before.view.alerts) {
      const stands = view.alerts.some((alert) =>
        alert.id === id
          ? alert.raisedAtMs === raisedAtMs
          : Number(alert.id) > Number(id) &&
            (alert.kind === kind || (kind === 'outlook' && alert.kind === 'order')),
      )
      if (!stands) violate('open', `the open alert "${headline}" was forgotten`)
    }
  }
  return { ...verdict, violations: [...found.values()] }
}

/** Each worsening of the order in the span, as the webhook heard of it. */
export function judgeOrders(
  trace: Trace,
  span: Span,
): { posted: number; overtaken: number; unheard: string[] } {
  const result = { posted: 0, overtaken: 0, unheard: [] as string[] }
  const { frames } = trace
  for (const [i, frame] of frames.entries()) {
    const previous = frames[i - 1]
    if (!previous || frame.atMs <= span.fromMs || frame.atMs > span.toMs) continue
    const rank = shownRank(frame)
    if (rank <= shownRank(previous)) continue
    // A crash can take back an easing that never reached the disk, and of which the webhook was therefore not told.
    const lastWord = trace.posts.findLast(({ atMs, alert }) => atMs < frame.atMs && alert.kind === 'order')
    if (previous.run !== frame.run && lastWord && lastWord.event !== 'ended' && postedRank(lastWord) >= rank)
      continue
    const eased = frames.findIndex((each, at) => at > i && shownRank(each) < rank)
    const stood = { fromMs: frame.atMs, toMs: frames[eased - 1]?.atMs ?? Infinity }
    const posts = trace.posts.filter(({ atMs, alert }) => atMs > previous.atMs && alert.kind === 'order')
    const byMs = stood.toMs + BRIEF_MS + stalledMs(trace, { fromMs: stood.toMs, toMs: stood.toMs + HOLD_MS })
    const mayLapse =
      stood.toMs - stood.fromMs < BRIEF_MS || trace.webhookOutages.some((outage) => overlaps(outage, stood))
    if (posts.some((post) => post.event === 'raised' && postedRank(post) >= rank && post.atMs < byMs))
      result.posted++
    else if (mayLapse && posts.some(({ atMs }) => atMs > stood.toMs)) result.overtaken++
    else result.unheard.push(`the order "${nameOf(rank)}" did not reach the webhook`)
  }
  return result
}
