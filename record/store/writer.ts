import { statSync } from 'node:fs'
import { MINUTE_MS, SECOND_MS, type Time } from '../../core/time.ts'
import { Batch, columnsOf } from './batch.ts'
import { entryHash, readHead, type Entry, type Head, type Seal } from './chain.ts'
import { Database } from './connection.ts'
import { Damage } from './database.ts'
import { checksumOf, lineOf, pagesOf } from './readings.ts'
import { migrate } from './schema.ts'
import type { Changes, Row } from './types.ts'

const SEAL_AFTER_MS = MINUTE_MS + 5 * SECOND_MS
const PROBE_EVERY_MS = 5 * SECOND_MS

/** The one connection that writes. Once anything here has thrown, close it and open another. */
export class Writer {
  readonly db: Database
  /** The readings on disk that have no seal yet. */
  batch = new Batch()
  /** Past any row that someone else has added, so that such a row is left out of every seal. */
  lastReadingId: number
  private lastEntryId: number
  private readonly head: Head
  private readonly inode: number
  private readonly sensors = new Map<string, number>()
  private sealAtMs = -Infinity
  private probeAtMs = -Infinity

  constructor(private readonly path: string) {
    const db = (this.db = new Database(path, { timeout: 20 }))
    try {
      migrate(db, path)
      this.inode = statSync(path).ino
      const head = (this.head = readHead(db))
      this.lastEntryId = Math.max(head.entryId, db.scalar('SELECT max(id) FROM journal'))
      this.lastReadingId = Math.max(head.readingId, db.scalar('SELECT max(id) FROM readings'))
      for (const page of pagesOf(db, head.sealedId, head.readingId))
        for (const row of page) this.batch.add(row)
    } catch (error) {
      db.close()
      throw error
    }
  }

  /** One transaction, or none where there is nothing to do. */
  write(
    { readings, entries, streams, documents }: Omit<Changes, 'lost'>,
    time: Time,
    closing: boolean,
  ): void {
    if (time.monoMs >= this.probeAtMs || closing) this.probe(time)
    const { db, head } = this
    const sealDue = head.digest !== null && (closing || time.monoMs >= this.sealAtMs)
    if (!sealDue && readings.length + entries.length + streams.length + documents.length === 0) return
    this.checkFile()

    db.run('BEGIN IMMEDIATE')
    // What an earlier run left is sealed with the digest that it wrote, so a restart cannot launder an edit.
    if (sealDue) this.seal(time, head.digest)
    db.insert(
      'INSERT INTO readings',
      readings.map((row) => this.take(row, time)),
    )
    // So that the hash on an event's report covers the last of its readings.
    if (closing || entries.some(({ type }) => type === 'event-ended')) this.seal(time)
    for (const entry of entries) this.append(entry)
    db.insert(
      'INSERT OR REPLACE INTO streams',
      streams.map(([key, ranges]) => [key, JSON.stringify(ranges), head.readingId]),
    )
    this.shelve(documents)
    head.digest = this.digest()
    const headSql = 'UPDATE head SET entry_id = ?, hash = ?, sealed_id = ?, reading_id = ?, digest = ?'
    db.run(headSql, head.entryId, head.hash, head.sealedId, head.readingId, head.digest)
    db.run('COMMIT')
  }

  /** SQLite would go on writing to a file that has been removed. */
  private checkFile(): void {
    if (statSync(this.path, { throwIfNoEntry: false })?.ino !== this.inode)
      throw new Damage('the file was removed or replaced')
  }

  /** Appending touches only cached pages, so damage to the file shows only if some are read afresh. */
  private probe(time: Time): void {
    this.probeAtMs = time.monoMs + PROBE_EVERY_MS
    this.checkFile()
    this.db.run(`PRAGMA shrink_memory; SELECT min(id) FROM readings; SELECT min(id) FROM journal;
      SELECT min(id) FROM sensors; SELECT min(sensor) FROM minutes`)
  }

  private digest(): string | null {
    return this.batch.count > 0 ? this.batch.digest() : null
  }

  private shelve(documents: Changes['documents']): void {
    const kept = documents.filter(([, json]) => json !== null)
    const removed = documents.flatMap(([key, json]) => (json === null ? key : []))
    this.db.insert('INSERT OR REPLACE INTO shelf', kept)
    if (removed.length > 0)
      this.db.run('DELETE FROM shelf WHERE key IN (SELECT value FROM json_each(?))', JSON.stringify(removed))
  }

  private sensor(name: string): number {
    let id = this.sensors.get(name)
    if (id === undefined) {
      this.db.run('INSERT OR IGNORE INTO sensors (name) VALUES (?)', name)
      this.sensors.set(name, (id = this.db.scalar<number>('SELECT id FROM sensors WHERE name = ?', name)))
    }
    return id
  }

  /** Adds a reading to the batch, sealing the one before if need be, and gives its row of the table. */
  private take(row: Row, time: Time): (number | null)[] {
    const id = (row[0] = this.lastReadingId = Math.max(row[0], this.lastReadingId + 1))
    if (!this.batch.takes(row)) this.seal(time)
    if (this.batch.count === 0) {
      this.head.sealedId = id - 1
      this.sealAtMs = time.monoMs + SEAL_AFTER_MS
    }
    const line = lineOf(row)
    const [, sensorId, atMs, gust, speed, direction, late] = row
    this.batch.add(row, line)
    this.head.readingId = id
    return [id, this.sensor(sensorId), atMs, gust, speed, direction, late, checksumOf(line)]
  }

  private seal(time: Time, sha256 = this.digest()): void {
    if (sha256 === null) return
    const { batch, head } = this
    const minutes = batch
      .sensorIds()
      .flatMap((sensorId) => batch.summaries(sensorId))
      .map((summary) => [
        this.sensor(summary.sensorId),
        summary.minute,
        summary.firstId,
        ...columnsOf(summary),
      ])
    this.db.insert('INSERT OR REPLACE INTO minutes', minutes, 9)
    const seal: Seal = { firstId: head.sealedId + 1, lastId: head.readingId, sha256 }
    this.append({ atMs: Math.round(time.wallMs), type: 'seal', body: JSON.stringify(seal) })
    head.sealedId = head.readingId
    this.batch = new Batch()
  }

  private append(entry: Entry): void {
    const { head } = this
    head.entryId = ++this.lastEntryId
    head.hash = entryHash(head.hash, head.entryId, entry)
    this.db.run(
      'INSERT INTO journal VALUES (?, ?, ?, ?, ?)',
      head.entryId,
      entry.atMs,
      entry.type,
      entry.body,
      head.hash,
    )
  }
}
