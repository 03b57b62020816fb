import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { InputError } from '../../core/errors.ts'
import { SECOND_MS, type Time } from '../../core/time.ts'
import type { WindSeries } from '../../core/view.ts'
import { entryOf, type Entry } from './chain.ts'
import type { Database } from './connection.ts'
import { causeOf, Damage, failureText, isDamage, storePath } from './database.ts'
import { lockFolder } from './lock.ts'
import { pagesOf, readingOf } from './readings.ts'
import { storedSeries } from './recent.ts'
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
import type { Ranges } from './streams.ts'
import type { Changes, DiskStatus, Row, StoredReading } from './types.ts'
import { Writer } from './writer.ts'

/** A try with a long backlog is costly, so it is made only so often. */
const LONG_BACKLOG = 2000
const RETRY_MS = 5 * SECOND_MS

/** The store's half on disk. It keeps what it is given until that is written, and replaces a record that is damaged. */
export class Disk {
  private readonly path: string
  private readonly spare: Spare
  private lock: Database | null = null
  private writer: Writer | null = null
  private loaded = false
  private lastReadingId = 0
  private mishaps = 0
  private isFirstWrite = true
  private cutShort = false
  /** As JSON. All are kept, for the spare and for a new record. */
  private readonly documents = new Map<string, string>()
  private readonly unsavedKeys = new Set<string>()
  private readonly streams = new Map<string, Ranges>()
  private readings: Row[] = []
  private entries: Entry[] = []
  /** The latest written entry of each of CONTEXT_TYPES, oldest first. */
  private context: Entry[] = []
  private lost = { lostReadings: 0, lostEvents: 0 }
  private failure: { cause: string; sinceMs: number; retryAtMs: number } | null = null
  private replaced: { keptPath: string | null } | null = null
  /** For the next status. */
  private found: DiskStatus['found'] = { documents: [], streams: [] }

  constructor(private readonly dataDir: string) {
    this.path = storePath(dataDir)
    this.spare = new Spare(dataDir)
  }

  /** Only the first call can throw: an InputError, for a folder that must not be used. */
  write(changes: Changes, time: Time, closing: boolean): DiskStatus {
    const { replaced } = this
    this.take(changes)
    const backlog = this.readings.length + this.entries.length
    const resting = !closing && this.failure && backlog > LONG_BACKLOG && time.monoMs < this.failure.retryAtMs
    const error = resting ? null : this.save(time, closing)
    if (this.isFirstWrite) this.begin(error)
    if (closing) this.close()
    const { lastReadingId, mishaps, cutShort, found } = this
    this.found = { documents: [], streams: [] }
    const outcome = { isWritten: !this.failure, isNew: this.replaced !== replaced, problem: this.problem() }
    return { ...outcome, lastReadingId, mishaps, cutShort, found }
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
    return [...(earlier ?? []), ...(written ?? [])].map(readingOf)
  }

  recent(sensorId: string, fromMs: number, bucketMs: number): WindSeries {
    return storedSeries(this.writer, { sensorId, fromMs, bucketMs })
  }

  /** Follows the first write, and takes what went wrong with it. */
  private begin(error: unknown): void {
    if (error instanceof InputError) {
      this.lock?.close()
      throw error
    }
    this.isFirstWrite = false
    this.cutShort = markRun(this.dataDir)
    // The server starts on what has been read by now, and a record that is out of reach must not end an evacuation.
    const isUnread = error && (!this.loaded || isDamage(error))
    if (isUnread && existsSync(this.path)) this.recall()
  }

  private problem(): string | null {
    if (this.failure) return failureText(this.failure.cause)
    if (!this.replaced) return null
    const { keptPath } = this.replaced
    return keptPath
      ? `The record was damaged, so a new one has been started; the damaged file is kept as ${basename(keptPath)}.`
      : 'The record was removed while in use, so a new one has been started.'
  }

  private take({ readings, entries, lost, documents, streams }: Changes): void {
    for (const row of readings) this.readings.push(row)
    for (const entry of entries) this.entries.push(entry)
    this.lost.lostReadings += lost.readings
    this.lost.lostEvents += lost.events
    for (const [key, ranges] of streams) this.streams.set(key, ranges)
    for (const [key, json] of documents) {
      if (json === null) this.documents.delete(key)
      else this.documents.set(key, json)
      this.unsavedKeys.add(key)
    }
  }

  /** Gives back what went wrong, if anything. */
  private save(time: Time, closing: boolean, mayReplace = true): unknown {
    try {
      this.commit(time, closing)
      return null
    } catch (error) {
      this.disconnect()
      if (!this.loaded && !(error instanceof InputError)) this.load(salvage(this.path, readWorkingState))
      if (mayReplace && isDamage(error) && attempt(() => this.replace(time.wallMs)))
        return this.save(time, closing, false)
      const cause = error instanceof InputError ? error.message.replace(/\.$/, '') : causeOf(error)
      if (!this.failure) this.mishaps++
      this.failure = { sinceMs: time.wallMs, ...this.failure, cause, retryAtMs: time.monoMs + RETRY_MS }
      return error
    }
  }

  private commit(time: Time, closing: boolean): void {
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

    const entries = [...this.entries]
    if (this.failure || this.lost.lostReadings + this.lost.lostEvents > 0) {
      const { sinceMs, cause } = this.failure ?? { sinceMs: time.wallMs, cause: 'too much came at once' }
      entries.push(entryOf({ type: 'recording-resumed', atMs: time.wallMs, sinceMs, cause, ...this.lost }))
    }
    const keys = [...this.unsavedKeys]
    const documents = keys.map((key): Changes['documents'][number] => [key, this.documents.get(key) ?? null])
    writer.write({ readings: this.readings, entries, streams: [...this.streams], documents }, time, closing)

    for (const entry of entries)
      if (CONTEXT_TYPES.includes(entry.type))
        this.context = [...this.context.filter(({ type }) => type !== entry.type), entry]
    this.lastReadingId = Math.max(this.lastReadingId, writer.lastReadingId)
    this.readings = []
    this.entries = []
    this.spare.write(this.documents, keys, this.context)
    this.unsavedKeys.clear()
    this.streams.clear()
    this.lost = { lostReadings: 0, lostEvents: 0 }
    this.failure = null
  }

  private load(state: WorkingState | undefined): void {
    if (!state) return
    this.loaded = true
    this.lastReadingId = Math.max(this.lastReadingId, state.lastReadingId)
    this.context = state.context
    this.found.streams = state.streams
    for (const [key, value] of state.documents) if (!this.unsavedKeys.has(key)) this.find(key, value)
  }

  private find(key: string, value: unknown): void {
    if (value === undefined) this.documents.delete(key)
    else this.documents.set(key, JSON.stringify(value))
    this.found.documents.push([key, value])
  }

  /** Keeps the damaged file, and lines up for a new one all that is known of the site. */
  private replace(atMs: number): true {
    const keptPath = setAside(this.path, 'damaged', atMs)
    this.replaced = { keptPath }
    this.mishaps++
    this.recall()
    // The server records its site file only when that differs from the one noted under this key.
    if (![...this.context, ...this.entries].some(({ type }) => type === 'site')) {
      this.find('site', undefined)
      this.unsavedKeys.add('site')
    }
    // The folder may have gone with the file.
    if (!keptPath) {
      this.lock?.close()
      this.lock = null
    }
    const note = entryOf({ type: 'record-replaced', atMs, keptAs: keptPath && basename(keptPath) })
    this.entries = [...this.context.splice(0), note, ...this.entries]
    for (const key of this.documents.keys()) this.unsavedKeys.add(key)
    return true
  }

  /** Fills in from the spare whatever the record did not give up. */
  private recall(): void {
    this.spare.close()
    const { documents, context } = this.spare.read()
    for (const [key, value] of documents)
      if (!this.documents.has(key) && !this.unsavedKeys.has(key)) this.find(key, value)
    if (context.length > this.context.length) this.context = context
  }

  private close(): void {
    if (!this.failure) unmarkRun(this.dataDir)
    this.disconnect()
    this.spare.close()
    this.lock?.close()
  }

  private disconnect(): void {
    attempt(() => this.writer?.db.close())
    this.writer = null
  }
}
