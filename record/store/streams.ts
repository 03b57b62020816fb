import type { StoredMessage } from '../../core/messages.ts'

/** Ascending runs of `seq`, ends included. */
export type Ranges = StoredMessage['ranges']

export const MAX_STREAMS = 10_000
const MAX_RANGES = 1000
const MAX_RECEIPT_RANGES = 100

interface Stream {
  seen: Ranges
  /** As last handed to the disk. */
  handed: Ranges
  /** As last committed. */
  stored: Ranges
}

/** A copy with the run added. Past the bound the oldest run is forgotten, which can cost a duplicate but never a reading. */
function including(ranges: Ranges, from: number, to: number): Ranges {
  const before: Ranges = []
  const after: Ranges = []
  for (const range of ranges) {
    if (range[1] < from - 1) before.push(range)
    else if (range[0] > to + 1) after.push(range)
    else [from, to] = [Math.min(from, range[0]), Math.max(to, range[1])]
  }
  before.push([from, to], ...after)
  return before.length > MAX_RANGES ? before.slice(1) : before
}

/** Which of each sender's numbered readings have been seen, and which of those are on disk. */
export class Streams {
  private readonly streams = new Map<string, Stream>()
  private readonly unsaved = new Map<string, Stream>()
  private readonly unconfirmed = new Map<string, Stream>()
  private readonly owed = new Map<string, { sensorId: string; stream: string }>()

  /** Takes in what is on disk, oldest stream first. */
  load(key: string, stored: Ranges): void {
    const stream = this.streams.get(key)
    if (!stream) return void this.streams.set(key, { seen: stored, handed: stored, stored })
    // The disk could not be read until now, and the sender has been heard meanwhile.
    stream.seen = stream.seen.reduce((all, [from, to]) => including(all, from, to), stored)
    this.unsaved.set(key, stream)
  }

  /** True if it is new. Unless `keep`, it stays new, so that its sender will offer it again. */
  offer(sensorId: string, name: string, seq: number, keep: boolean): boolean {
    const key = `${sensorId}/${name}`
    let stream = this.streams.get(key)
    if (stream || keep) this.owed.set(key, { sensorId, stream: name })
    if (stream?.seen.some(([from, to]) => seq >= from && seq <= to)) return false
    if (!keep) return true
    if (!stream) this.streams.set(key, (stream = { seen: [], handed: [], stored: [] }))
    stream.seen = including(stream.seen, seq, seq)
    this.unsaved.set(key, stream)
    return true
  }

  takeChanges(): [key: string, ranges: Ranges][] {
    const changes = [...this.unsaved].map(([key, stream]): [string, Ranges] => {
      this.unconfirmed.set(key, stream)
      return [key, (stream.handed = stream.seen)]
    })
    this.unsaved.clear()
    return changes
  }

  /** For a new store, which has none of them. */
  saveAll(): void {
    for (const [key, stream] of this.streams) this.unsaved.set(key, stream)
  }

  /** All that was taken is on disk. */
  committed(): void {
    for (const stream of this.unconfirmed.values()) stream.stored = stream.handed
    if (this.streams.size > MAX_STREAMS) {
      for (const [key, stream] of this.unconfirmed)
        if (this.streams.delete(key)) this.streams.set(key, stream)
      for (const key of this.streams.keys()) {
        if (this.streams.size <= MAX_STREAMS) break
        this.streams.delete(key)
        this.owed.delete(key)
      }
    }
    this.unconfirmed.clear()
  }

  takeReceipts(): (StoredMessage & { sensorId: string })[] {
    const receipts = []
    for (const [key, { sensorId, stream }] of this.owed) {
      const ranges = this.streams.get(key)?.stored.slice(-MAX_RECEIPT_RANGES) ?? []
      if (ranges.length > 0) receipts.push({ sensorId, stream, ranges })
      // What still waits is owed a receipt once it lands.
      if (!this.unsaved.has(key) && !this.unconfirmed.has(key)) this.owed.delete(key)
    }
    return receipts
  }
}
