import type { RecordedEvent } from '../../core/events.ts'
import { memoryShelf } from '../../core/shelf.ts'
import { isPossibleMph } from '../../core/units.ts'
import { entryOf, type Entry } from './chain.ts'
import { rowOf } from './readings.ts'
import { Streams } from './streams.ts'
import type { Changes, DiskStatus, Row, Store, StoredReading } from './types.ts'

export const MAX_WAITING_READINGS = 100_000
const MAX_WAITING_EVENTS = 20_000

/** The store's half in memory: the working state, and all that has yet to be handed to the disk. It does no I/O. */
export class Queue {
  lastReadingId = 0
  private status: Pick<DiskStatus, 'problem' | 'mishaps' | 'cutShort'> = {
    problem: null,
    mishaps: 0,
    cutShort: false,
  }
  private readonly shelf = memoryShelf()
  private readonly changedKeys = new Set<string>()
  private readonly streams = new Streams()
  private readings: Row[] = []
  private entries: Entry[] = []
  private lost = { readings: 0, events: 0 }
  /** Handed over, and not yet known to be written. They count toward the bounds. */
  private handed = { readings: 0, events: 0 }

  get problem(): string | null {
    return this.status.problem
  }

  get mishaps(): number {
    return this.status.mishaps
  }

  get cutShort(): boolean {
    return this.status.cutShort
  }

  put(key: string, value: unknown): void {
    this.shelf.put(key, value)
    this.changedKeys.add(key)
  }

  get<T>(key: string): T | undefined {
    return this.shelf.get(key)
  }

  list<T>(prefix: string): Map<string, T> {
    return this.shelf.list(prefix)
  }

  addReading(reading: StoredReading, origin?: { stream: string; seq: number }): boolean {
    // A row that SQLite refuses would hold up every row behind it.
    const storable = isPossibleMph(reading.gustMph) && Math.abs(reading.atMs) <= 8e15
    const keep = storable && this.handed.readings + this.readings.length < MAX_WAITING_READINGS
    if (origin && !this.streams.offer(reading.sensorId, origin.stream, origin.seq, keep)) return false
    if (keep) this.readings.push(rowOf(++this.lastReadingId, reading))
    else if (storable && !origin) this.lost.readings++
    return true
  }

  addEvent(event: RecordedEvent): void {
    if (this.handed.events + this.entries.length < MAX_WAITING_EVENTS) this.entries.push(entryOf(event))
    else this.lost.events++
  }

  takeReceipts(): ReturnType<Store['takeReceipts']> {
    return this.streams.takeReceipts()
  }

  /** Pass the disk's answer to `hear` before taking more. */
  protected takeChanges(): Changes {
    const { readings, entries, lost, handed } = this
    const documents = [...this.changedKeys].map((key): Changes['documents'][number] => [
      key,
      JSON.stringify(this.shelf.get(key)) ?? null,
    ])
    this.changedKeys.clear()
    this.handed = { readings: handed.readings + readings.length, events: handed.events + entries.length }
    this.readings = []
    this.entries = []
    this.lost = { readings: 0, events: 0 }
    return { readings, entries, lost, documents, streams: this.streams.takeChanges() }
  }

  protected hear(status: DiskStatus): void {
    this.status = status
    this.lastReadingId = Math.max(this.lastReadingId, status.lastReadingId)
    for (const [key, value] of status.found.documents)
      if (!this.changedKeys.has(key)) this.shelf.put(key, value)
    for (const [key, ranges] of status.found.streams) this.streams.load(key, ranges)
    if (status.isNew) this.streams.saveAll()
    if (!status.isWritten) return
    this.streams.committed()
    this.handed = { readings: 0, events: 0 }
  }
}
