import { basename } from 'node:path'
import { InputError } from '../../core/errors.ts'
import type { RecordedEvent } from '../../core/events.ts'
import { SECOND_MS, type Clock } from '../../core/time.ts'
import { isPossibleMph } from '../../core/units.ts'
import type { WindSeries } from '../../core/view.ts'
import { entryOf, type Entry } from './chain.ts'
import type { Database } from './connection.ts'
import { causeOf, Damage, isDamage, lockFolder, storePath } from './database.ts'
import { memoryShelf } from './memory-shelf.ts'
import { pagesOf, readingOf, rowOf, type Row } from './readings.ts'
import { recentSeries } from './recent.ts'
import {
  attempt,
  CONTEXT_TYPES,
  endsMidPage,
  readWorkingState,
  salvage,
  setAside,
  sizeOf,
  type WorkingState,
} from './recovery.ts'
import { markRun, unmarkRun } from './run-mark.ts'
import { Spare } from './spare.ts'
import { Streams } from './streams.ts'
import type { Store, StoredReading } from './types.ts'
import { Writer } from './writer.ts'

export const MAX_WAITING_READINGS = 100_000
const MAX_WAITING_EVENTS = 20_000
/** A try with a long backlog takes time from live readings, so it is made only so often. */
const LONG_BACKLOG = 2000
const RETRY_MS = 5 * SECOND_MS

class SqliteStore implements Store {
  lastReadingId = 0
  mishaps = 0
  readonly cutShort: boolean
  private readonly path: string
  private readonly spare: Spare
  private lock: Database | null = null
  private writer: Writer | null = null
  private loaded = false
  private closed = false
  private readonly shelf = memoryShelf()
  private readonly unsavedKeys = new Set<string>()
  private readonly streams = new Streams()
  private readings: Row[] = []
  private entries: Entry[] = []
  /** The latest written entry of each of CONTEXT_TYPES, oldest first. */
  private context: Entry[] = []
  private lost = { lostReadings: 0, lostEvents: 0 }
  private failure: { cause: string; sinceMs: number; retryAtMs: number } | null = null
  private replaced: { keptPath: string | null } | null = null

  constructor(
    private readonly dataDir: string,
    private readonly clock: Clock,
  ) {
    this.path = storePath(dataDir)
    this.spare = new Spare(dataDir)
    const error = this.save(false)
    if (error instanceof InputError) {
      this.lock?.close()
      throw error
    }
    this.cutShort = markRun(dataDir)
  }

  get problem(): string | null {
    if (this.failure) return `Recording has failed: ${this.failure.cause}. Monitoring and alerts go on.`
    if (!this.replaced) return null
    const { keptPath } = this.replaced
    return keptPath
      ? `The record was damaged, so a new one has been started; the damaged file is kept as ${basename(keptPath)}.`
      : 'The record was removed while in use, so a new one has been started.'
  }

  put(key: string, value: unknown): void {
    this.shelf.put(key, value)
    this.unsavedKeys.add(key)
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
    const keep = storable && this.readings.length < MAX_WAITING_READINGS
    if (origin && !this.streams.offer(reading.sensorId, origin.stream, origin.seq, keep)) return false
    if (keep) this.readings.push(rowOf(++this.lastReadingId, reading))
    else if (storable && !origin) this.lost.lostReadings++
    return true
  }

  addEvent(event: RecordedEvent): void {
    if (this.entries.length < MAX_WAITING_EVENTS) this.entries.push(entryOf(event))
    else this.lost.lostEvents++
  }

  takeReceipts(): ReturnType<Store['takeReceipts']> {
    return this.streams.takeReceipts()
  }

  readingsAfter(id: number): (StoredReading & { id: number })[] {
    const { writer } = this
    const read = (db: Database): Row[] => {
      const pages: Row[][] = []
      attempt(() => {
        for (const page of pagesOf(db, id, this.lastReadingId)) pages.push(page)
      })
      return pages.flat()
    }
    const keptPath = this.replaced?.keptPath
    const earlier = keptPath ? salvage(keptPath, read) : []
    const written = writer ? read(writer.db) : salvage(this.path, read)
    return [...(earlier ?? []), ...(written ?? []), ...this.readings.filter((row) => row[0] > id)].map(
      readingOf,
    )
  }

  recent(sensorId: string, fromMs: number, bucketMs: number): WindSeries {
    return recentSeries(this.writer, this.readings, { sensorId, fromMs, bucketMs })
  }

  flush(): void {
    const backlog = this.readings.length + this.entries.length
    const resting = this.failure && backlog > LONG_BACKLOG && this.clock().monoMs < this.failure.retryAtMs
    if (!this.closed && !resting) this.save(false)
  }

  close(): void {
    if (this.closed) return
    this.closed = true
    if (this.save(true) === null) unmarkRun(this.dataDir)
    this.disconnect()
    this.spare.close()
    this.lock?.close()
  }

  /** Gives back what went wrong, if anything. */
  private save(closing: boolean, mayReplace = true): unknown {
    try {
      this.write(closing)
      return null
    } catch (error) {
      this.disconnect()
      if (!this.loaded && !(error instanceof InputError)) this.load(salvage(this.path, readWorkingState))
      if (mayReplace && isDamage(error) && attempt(() => this.replace())) return this.save(closing, false)
      const { wallMs, monoMs } = this.clock()
      const cause = error instanceof InputError ? error.message.replace(/\.$/, '') : causeOf(error)
      if (!this.failure) this.mishaps++
      this.failure = { sinceMs: wallMs, ...this.failure, cause, retryAtMs: monoMs + RETRY_MS }
      return error
    }
  }

  private write(closing: boolean): void {
    this.lock ??= lockFolder(this.dataDir)
    // SQLite takes an empty file for a new record.
    const isEmpty = !this.loaded && sizeOf(this.path) === 0
    if (isEmpty && this.spare.read().documents.length > 0) throw new Damage('the file has been emptied')
    const writer = (this.writer ??= new Writer(this.path))
    if (!this.loaded) {
      const state = readWorkingState(writer.db)
      this.load(state)
      if (!state.whole || endsMidPage(writer.db, this.path)) throw new Damage('some of it cannot be read')
    }

    const time = this.clock()
    const entries = [...this.entries]
    if (this.failure || this.lost.lostReadings + this.lost.lostEvents > 0) {
      const { sinceMs, cause } = this.failure ?? { sinceMs: time.wallMs, cause: 'too much came at once' }
      entries.push(entryOf({ type: 'recording-resumed', atMs: time.wallMs, sinceMs, cause, ...this.lost }))
    }
    const documents = [...this.unsavedKeys].map((key): [string, unknown] => [key, this.shelf.get(key)])
    writer.write(
      { readings: this.readings, entries, streams: this.streams.changes(), documents },
      time,
      closing,
    )

    for (const entry of entries)
      if (CONTEXT_TYPES.includes(entry.type))
        this.context = [...this.context.filter(({ type }) => type !== entry.type), entry]
    this.lastReadingId = Math.max(this.lastReadingId, writer.lastReadingId)
    this.readings = []
    this.entries = []
    this.spare.write(this.shelf, [...this.unsavedKeys], this.context)
    this.unsavedKeys.clear()
    this.streams.committed()
    this.lost = { lostReadings: 0, lostEvents: 0 }
    this.failure = null
  }

  private load(state: WorkingState | undefined): void {
    if (!state) return
    this.loaded = true
    this.lastReadingId = Math.max(this.lastReadingId, state.lastReadingId)
    this.context = state.context
    for (const [key, value] of state.documents) if (!this.unsavedKeys.has(key)) this.shelf.put(key, value)
    for (const [key, ranges] of state.streams) this.streams.load(key, ranges)
  }

  /** Keeps the damaged file, and lines up for a new one all that is known of the site. */
  private replace(): true {
    const atMs = this.clock().wallMs
    const keptPath = setAside(this.path, 'damaged', atMs)
    this.replaced = { keptPath }
    this.mishaps++
    this.recall()
    // The server records its site file only when that differs from the one noted under this key.
    if (![...this.context, ...this.entries].some(({ type }) => type === 'site')) this.put('site', undefined)
    // The folder may have gone with the file.
    if (!keptPath && !this.closed) {
      this.lock?.close()
      this.lock = null
    }
    const note = entryOf({ type: 'record-replaced', atMs, keptAs: keptPath && basename(keptPath) })
    this.entries = [...this.context.splice(0), note, ...this.entries]
    for (const key of this.shelf.list('').keys()) this.unsavedKeys.add(key)
    this.streams.saveAll()
    return true
  }

  /** Fills in from the spare whatever the damaged file did not give up. */
  private recall(): void {
    this.spare.close()
    const { documents, context } = this.spare.read()
    for (const [key, value] of documents)
      if (this.shelf.get(key) === undefined && !this.unsavedKeys.has(key)) this.shelf.put(key, value)
    if (context.length > this.context.length) this.context = context
  }

  private disconnect(): void {
    attempt(() => this.writer?.db.close())
    this.writer = null
  }
}

/** Throws only an InputError: for a folder that cannot be one or is in use, or a store from a newer release. */
export function openStore(dataDir: string, clock: Clock): Store {
  return new SqliteStore(dataDir, clock)
}
