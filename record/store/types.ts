import type { RecordedEvent } from '../../core/events.ts'
import type { StoredMessage } from '../../core/messages.ts'
import type { Shelf } from '../../core/shelf.ts'
import type { WindSeries } from '../../core/view.ts'
import type { Entry } from './chain.ts'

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

/** A reading as it is stored: speeds in hundredths of a mph. */
export type Row = [
  id: number,
  sensorId: string,
  atMs: number,
  gust: number,
  speed: number | null,
  directionDeg: number | null,
  late: number,
]

/** What the queue hands to the disk. */
export interface Changes {
  readings: Row[]
  entries: Entry[]
  streams: [key: string, ranges: StoredMessage['ranges']][]
  /** Null removes one. */
  documents: [key: string, json: string | null][]
  /** What there was no room for. */
  lost: { readings: number; events: number }
}

/** The disk's answer. */
export interface DiskStatus extends Pick<Store, 'problem' | 'mishaps' | 'cutShort' | 'lastReadingId'> {
  /** All that it has been handed is on disk. */
  isWritten: boolean
  /** It has just begun a new record. */
  isNew: boolean
  /** What it has just read of an earlier run. */
  found: { documents: [key: string, value: unknown][]; streams: Changes['streams'] }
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
  /** Has all that is waiting written in one transaction. Nothing need wait for it, and it never fails: see `problem`. */
  flush(): Promise<void>
  /** False, and nothing added, where that stream's `seq` has been seen already. */
  addReading(reading: StoredReading, origin?: { stream: string; seq: number }): boolean
  addEvent(event: RecordedEvent): void
  /** What to tell devices is on disk: each stream that `addReading` has named since this was last asked. */
  takeReceipts(): (StoredMessage & { sensorId: string })[]
  /** Those on disk, in the order they were added. */
  readingsAfter(id: number): Promise<(StoredReading & { id: number })[]>
  /** One sensor's highest gusts from a time on, to refill the live chart after a restart. */
  recent(sensorId: string, fromMs: number, bucketMs: number): Promise<WindSeries>
  close(): Promise<void>
}
