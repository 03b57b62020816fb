import type { WindMessage } from '../../core/messages.ts'
import { SECOND_MS, type Time } from '../../core/time.ts'
import { Transit } from './transit.ts'

/** A sender's clock that has gone back, and has then run on for this long, was set. It is not replaying old times. */
const RUNNING_MS = 5 * SECOND_MS
/** A `time` may be in whole seconds, and so stand for several readings. */
const STAMP_MS = SECOND_MS
const MOST_STREAMS = 4

interface Arrival {
  ageMs: number
  /** There is no telling yet whether it was held up. */
  doubtful: boolean
  /** Its `time` has stopped advancing. */
  frozen: boolean
}

/** Works out how old each of one sensor's messages is, from all that its sender's clocks give away. */
export class Arrivals {
  private readonly transits = new Map<string, Transit>()
  /** The latest `time` yet given, and since when; the `time` before this one; and since when none has gone back. */
  private stamps = { latestMs: -Infinity, sinceMs: 0, lastMs: -Infinity, risingSinceMs: 0 }

  private unnamed = { sentMs: -Infinity, runs: 0 }

  judge({ ageMs, time, sentMs, stream, late }: WindMessage, now: Time): Arrival {
    const stampMs = time == null ? undefined : new Date(time).getTime()
    const datedMs = stampMs === undefined ? undefined : now.wallMs - stampMs
    const run = stream ?? this.unnamedRun(sentMs)
    // An earlier run's backlog comes in among the live readings, and has nothing to be compared with.
    const isComparable = sentMs !== undefined && !(late && !this.transits.has(run))
    const wallMs = datedMs === undefined || ageMs == null ? undefined : datedMs - ageMs
    const { delayMs, doubtful } = isComparable
      ? this.transitOf(run).judge({ monoMs: now.monoMs - sentMs, wallMs }, now.monoMs)
      : { delayMs: 0, doubtful: false }
    if (ageMs != null && sentMs !== undefined) return { ageMs: ageMs + delayMs, doubtful, frozen: false }
    const givenMs = ageMs ?? Math.max(delayMs, datedMs ?? 0)
    const stoodMs = stampMs === undefined || late ? 0 : this.stoodMs(stampMs, now)
    const frozen = stoodMs > givenMs + STAMP_MS
    return { ageMs: frozen ? stoodMs : givenMs, doubtful, frozen }
  }

  /** With no `stream`, a sender's clock going back is the only sign of its restart. */
  private unnamedRun(sentMs = this.unnamed.sentMs): string {
    this.unnamed = { sentMs, runs: this.unnamed.runs + Number(sentMs < this.unnamed.sentMs) }
    return `unnamed ${this.unnamed.runs}`
  }

  /** For how long the sender's times have failed to advance. */
  private stoodMs(stampMs: number, now: Time): number {
    const { stamps } = this
    if (stampMs < stamps.lastMs) stamps.risingSinceMs = now.monoMs
    const agrees = Math.abs(now.wallMs - stampMs) < STAMP_MS
    const runs = stampMs > stamps.lastMs && now.monoMs - stamps.risingSinceMs >= RUNNING_MS
    if (stampMs > stamps.latestMs || agrees || runs) [stamps.latestMs, stamps.sinceMs] = [stampMs, now.monoMs]
    stamps.lastMs = stampMs
    return now.monoMs - stamps.sinceMs
  }

  private transitOf(stream: string): Transit {
    const known = this.transits.get(stream)
    if (known) return known
    const [stalest] = [...this.transits].sort(([, a], [, b]) => a.heardMs - b.heardMs)
    if (stalest && this.transits.size >= MOST_STREAMS) this.transits.delete(stalest[0])
    const transit = new Transit()
    this.transits.set(stream, transit)
    return transit
  }
}
