import { durationText } from '../core/display.ts'
import { MINUTE_MS, type Time } from '../core/time.ts'
import type { Decoded, Sample } from './protocols/index.ts'

/** A fast sensor stamped in whole seconds repeats itself in earnest. */
const REPEAT_MS = 2000
/** Room for two clocks that nobody sets, and for a time in whole minutes. */
const OLD_MS = 2 * MINUTE_MS
const MAX_REMEMBERED = 256

function remember<T>(map: Map<string, T>, key: string, value: T): void {
  map.delete(key)
  map.set(key, value)
  const [stalest = ''] = map.keys()
  if (map.size > MAX_REMEMBERED) map.delete(stalest)
}

/** A time with no zone is UTC or this computer's local time, whichever is nearer. */
function ageOf({ timeMs, zonelessMs }: Sample, wallMs: number): number | undefined {
  if (timeMs !== undefined) return wallMs - timeMs
  if (zonelessMs === undefined) return undefined
  const asUtcMs = wallMs - zonelessMs
  const asLocalMs = asUtcMs - new Date(wallMs).getTimezoneOffset() * MINUTE_MS
  return Math.abs(asUtcMs) < Math.abs(asLocalMs) ? asUtcMs : asLocalMs
}

/** Judges samples by their own time: a bridge may repeat a dead station's last report, and a logger send its backlog. */
export class Stamps {
  private readonly firstHeardMs = new Map<string, number>()
  private readonly agesMs = new Map<string, number>()

  /** Leaves out the repeats, and marks the old as late. */
  judge(decoded: Decoded[], { monoMs, wallMs }: Time): Decoded[] {
    return decoded.flatMap((one): Decoded | [] => {
      const ageMs = 'fault' in one ? undefined : ageOf(one, wallMs)
      if (ageMs === undefined) return one
      const report = JSON.stringify({ ...one, status: undefined, late: undefined })
      const firstMs = this.firstHeardMs.get(report) ?? monoMs
      remember(this.firstHeardMs, report, firstMs)
      if (monoMs - firstMs > REPEAT_MS) return []

      // This shows a backlog even where our own clock is behind.
      const isCatchingUp = (this.agesMs.get(one.source) ?? ageMs) - ageMs > OLD_MS
      remember(this.agesMs, one.source, ageMs)
      if (ageMs <= OLD_MS) return isCatchingUp && ageMs < -OLD_MS ? { ...one, late: true } : one
      const warning = `Its readings are dated ${durationText(ageMs)} ago. Check its clock and time zone, and this computer's.`
      return { ...one, late: true, warning }
    })
  }
}
