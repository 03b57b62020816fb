import type { StoredMessage, WindMessage } from '../../core/messages.ts'
import type { Clock } from '../../core/time.ts'
import { round } from '../../core/units.ts'
import type { Reading } from '../gusts.ts'
import type { Entry } from './files.ts'
import type { Spool, Waiting } from './spool.ts'

const BATCH = 50
/** How long a receipt may take before its reading is sent again. */
const RECEIPT_MS = 4000
/** After connecting, the backlog waits this long for a live reading to go ahead of it. */
const LIVE_FIRST_MS = 2000

/** This run of the device. */
interface Run {
  stream: string
  boot: string | null
  startedMs: number
}

/** Numbers each reading, spools it and sends it live; then sends again, at the server's pace, what got no receipt. */
export class Outbox {
  private seq = 0
  /** Readings of this run from here on went out live on this connection, and their receipts may be on the way. */
  private liveFromSeq = Infinity
  private backlogFromMs = Infinity
  private batch: { readings: Waiting[]; sentMs: number; isProbe: boolean } | undefined
  private serverAnswered = false
  /** The last entry of each earlier run. */
  private readonly lastOf = new Map<string, Entry>()

  constructor(
    private readonly run: Run,
    private readonly spool: Spool,
    private readonly clock: Clock,
    /** Sends now or never. */
    private readonly publish: (message: WindMessage) => void,
  ) {}

  connected(): void {
    this.liveFromSeq = this.seq
    this.backlogFromMs = this.clock().monoMs + LIVE_FIRST_MS
    this.batch = undefined
    this.serverAnswered = false
  }

  disconnected(): void {
    this.liveFromSeq = this.backlogFromMs = Infinity
  }

  add({ monoMs, gustMph, speedMph, ...rest }: Reading, { late = false } = {}): void {
    const now = this.clock()
    const directionDeg = rest.directionDeg === undefined ? undefined : round(rest.directionDeg, 1)
    const entry: Entry = {
      boot: this.run.boot,
      monoMs: Math.floor(monoMs),
      wallMs: Math.round(now.wallMs - (now.monoMs - monoMs)),
      seq: this.seq++,
      wind: { gustMph: round(gustMph, 3), speedMph: speedMph && round(speedMph, 3), ...rest, directionDeg },
    }
    this.spool.add(entry)
    if (this.liveFromSeq === Infinity) return
    this.publish({ ...this.messageFor({ stream: this.run.stream, entry }), ...(late && { late }) })
    this.backlogFromMs = now.monoMs
  }

  stored(receipt: StoredMessage): void {
    this.serverAnswered = true
    this.spool.stored(receipt)
  }

  /** One batch is out at a time. While no server answers, a single reading now and then asks whether one is back. */
  sendBacklog(): void {
    const nowMs = this.clock().monoMs
    if (nowMs < this.backlogFromMs) return
    const { batch, serverAnswered } = this
    const isOut =
      batch && nowMs - batch.sentMs < RECEIPT_MS && batch.readings.some((one) => this.spool.isWaiting(one))
    if (isOut && !(batch.isProbe && serverAnswered)) return
    const readings = this.due(serverAnswered ? BATCH : 1, nowMs)
    if (readings.length === 0) return
    this.batch = { readings, sentMs: nowMs, isProbe: !serverAnswered }
    this.serverAnswered = false
    for (const waiting of readings) this.publish({ ...this.messageFor(waiting), late: true })
  }

  private due(count: number, nowMs: number): Waiting[] {
    const due: Waiting[] = []
    for (const file of this.spool.newestFirst()) {
      const last = file.at(-1)
      if (last && !this.lastOf.has(last.stream)) this.lastOf.set(last.stream, last.entry)
      const isOnItsWay = ({ stream, entry }: Waiting): boolean =>
        stream === this.run.stream && entry.seq >= this.liveFromSeq && nowMs - entry.monoMs < RECEIPT_MS
      due.push(...file.filter((waiting) => !isOnItsWay(waiting)))
      if (due.length >= count) break
    }
    return due.slice(0, count)
  }

  private messageFor({ stream, entry }: Waiting): WindMessage {
    const { wind, seq, wallMs } = entry
    const ageMs = Math.max(0, Math.round(this.ageOf(stream, entry)))
    const sentMs = Math.round(this.clock().monoMs)
    return { ...wind, time: new Date(wallMs).toISOString(), ageMs, sentMs, stream, seq }
  }

  private ageOf(stream: string, entry: Entry): number {
    const now = this.clock()
    const { run } = this
    if (stream === run.stream || (run.boot !== null && entry.boot === run.boot))
      return now.monoMs - entry.monoMs
    // Across a boot only the wall clock spans the gap, and it may have gone back. The earlier run ended before this one
    // began, whatever that clock says, and its own monotonic times keep its readings spaced.
    const last = this.lastOf.get(stream) ?? entry
    const sinceLastMs = Math.max(now.wallMs - last.wallMs, now.monoMs - run.startedMs)
    return sinceLastMs + last.monoMs - entry.monoMs
  }
}
