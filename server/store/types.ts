import type { RecordedEvent } from '../../core/events.ts'
import type { StoredMessage } from '../../core/messages.ts'
import type { WindSeries } from '../../core/view.ts'

export interface StoredReading {
  sensorId: string
  /** When it was measured, by the server's wall clock. */
  atMs: number
  /** Speeds keep 0.01 mph, directions whole degrees. */
  gustMph: number
  speedMph: number | null
  directionDeg: number | null
  /** It arrived too late to be shown as current. */
  late: boolean
}

/** Small JSON documents by key: the working state that a restart resumes. */
export interface Shelf {
  /** Undefined removes the key. The value is serialised at the next flush, so it must not be changed in place. */
  put(key: string, value: unknown): void
  get<T>(key: string): T | undefined
  list<T>(prefix: string): Map<string, T>
  /** Writes all that is waiting, in one transaction. It never throws: see `Store.problem`. */
  flush(): void
}

/** The record. Writes wait in memory, within a bound, until a flush succeeds. */
export interface Store extends Shelf {
  /** Why recording is failing or has lost its earlier record, as a sentence; null when all is well. */
  readonly problem: string | null
  /** Counts each time that recording has begun to fail or the record has been replaced. */
  readonly mishaps: number
  /** The run before this one did not close the record whole: it crashed, lost power, or could not write. */
  readonly cutShort: boolean
  /** The number of the latest reading added, flushed or not. */
  readonly lastReadingId: number
  /** False, and nothing added, where that stream's `seq` has been seen already. */
  addReading(reading: StoredReading, origin?: { stream: string; seq: number }): boolean
  addEvent(event: RecordedEvent): void
  /** What to tell devices is on disk: each stream that `addReading` has named since this was last asked. */
  takeReceipts(): (StoredMessage & { sensorId: string })[]
  /** In the order they were added. */
  readingsAfter(id: number): Iterable<StoredReading & { id: number }>
  /** One sensor's highest gusts from a time on, to refill the live chart after a restart. */
  recent(sensorId: string, fromMs: number, bucketMs: number): WindSeries
  close(): void
}
