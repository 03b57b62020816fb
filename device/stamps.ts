import { durationText } from '../core/display.ts'
import { MINUTE_MS, type Time } from '../core/time.ts'
import type { Decoded, Sample } from './protocols/index.ts'
import { remember } from './remember.ts'

/** A fast sensor stamped in whole seconds repeats itself in earnest. */
const REPEAT_MS = 2000
/** Room for two clocks that nobody sets, and for a time in whole minutes. */
const OLD_MS = 2 * MINUTE_MS
/** A sample whose own time is this far off is still live, with a warning. */
const DOUBTFUL_MS = 30_000
/** How far a sensor's samples may fall behind the promptest that they have been. */
const LAG_MS = 15_000
/** Two clocks may drift apart by this share. */
const DRIFT = 0.001

/** A time with no zone is UTC or this computer's local time, whichever is nearer. */
export function zonelessAgeMs(zonelessMs: number, wallMs: number): number {
  const asUtcMs = wallMs - zonelessMs
  const asLocalMs = asUtcMs - new Date(wallMs).getTimezoneOffset() * MINUTE_MS
  return Math.abs(asUtcMs) < Math.abs(asLocalMs) ? asUtcMs : asLocalMs
}

function ageOf({ timeMs, zonelessMs }: Sample, wallMs: number): number | undefined {
  if (timeMs !== undefined) return wallMs - timeMs
  return zonelessMs === undefined ? undefined : zonelessAgeMs(zonelessMs, wallMs)
}

/** Judges samples by their own time: a bridge may repeat a dead station's last report, and a logger send its backlog. */
export class Stamps {
  private readonly firstHeardMs = new Map<string, number>()
  private readonly agesMs = new Map<string, number>()
  /** The least that each sender's times have trailed our monotonic clock, once it has shown that they have seconds. */
  private readonly leastBehindMs = new Map<string, number>()

  /** Leaves out the repeats, and marks the old as late. */
  judge(decoded: Decoded[], { monoMs, wallMs }: Time): Decoded[] {
    return decoded.flatMap((one): Decoded | [] => {
      if ('fault' in one) return one
      const ageMs = ageOf(one, wallMs)
      if (ageMs === undefined) return one
      const report = JSON.stringify({ ...one, status: undefined, late: undefined })
      const firstMs = this.firstHeardMs.get(report) ?? monoMs
      remember(this.firstHeardMs, report, firstMs)
      if (monoMs - firstMs > REPEAT_MS) return []

      // This shows a backlog even where our own clock is behind.
      const isCatchingUp = (this.agesMs.get(one.source) ?? ageMs) - ageMs > OLD_MS
      remember(this.agesMs, one.source, ageMs)
      if (isCatchingUp && ageMs < -OLD_MS) return { ...one, late: true }
      if (ageMs <= OLD_MS) return this.judgeDelay(one, ageMs, monoMs)
      const warning = `Its readings are dated ${durationText(ageMs)} ago. Check its clock and time zone, and this computer's.`
      return { ...one, late: true, warning }
    })
  }

  /** A steady age may be a clock that is off. One that has grown is a queue on the way. */
  private judgeDelay(one: Sample, ageMs: number, monoMs: number): Sample {
    const stampMs = one.timeMs ?? one.zonelessMs ?? 0
    const behindMs = monoMs * (1 - DRIFT) - stampMs
    const leastMs = this.leastBehindMs.get(one.source)
    if (leastMs === undefined && stampMs % MINUTE_MS === 0) return one
    // A sample that is on time shows that any lag was a clock being set.
    const isOnTime = Math.abs(ageMs) < LAG_MS / 3
    remember(this.leastBehindMs, one.source, isOnTime ? behindMs : Math.min(behindMs, leastMs ?? Infinity))
    const isSummary = one.averaged || one.gustMph !== undefined
    if (!isSummary && ageMs > LAG_MS && behindMs - (leastMs ?? behindMs) > LAG_MS)
      return {
        ...one,
        late: true,
        warning: 'Its readings have fallen behind. Check the network, and its clock.',
      }
    const warning =
      "Its readings are dated over 30 s ago, and may be that late. Check its clock, and this computer's."
    return ageMs > DOUBTFUL_MS ? { warning, ...one } : one
  }
}
