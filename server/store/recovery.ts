// Reading what a restart needs from a store, whether it is whole, damaged, or on a disk that has no room.
import { existsSync, renameSync, rmSync } from 'node:fs'
import { readHead, type Entry } from './chain.ts'
import { connect, row, scalar, type Database } from './database.ts'
import { MAX_STREAMS, type Ranges } from './streams.ts'

/** The latest entry of each of these types says what a new store's readings are of. */
export const CONTEXT_TYPES = ['site', 'event-started', 'handover', 'event-ended']

export interface WorkingState {
  lastReadingId: number
  documents: [key: string, value: unknown][]
  streams: [key: string, ranges: Ranges][]
  context: Entry[]
}

/** Undefined if it throws. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

/** Those that can be read, up to the first damaged page. */
function jsonRows<T>(db: Database, sql: string): [string, T][] {
  const found: [string, T][] = []
  attempt(() => {
    for (const { key, value } of db.prepare(sql).iterate() as Iterable<{ key: string; value: string }>)
      attempt(() => found.push([key, JSON.parse(value) as T]))
  })
  return found
}

export function readWorkingState(db: Database): WorkingState {
  const latest = `SELECT id, at_ms AS atMs, type, body FROM journal
    WHERE type = ? AND type <> 'seal' ORDER BY id DESC LIMIT 1`
  const streams = `SELECT key, ranges AS value FROM streams ORDER BY used DESC LIMIT ${MAX_STREAMS}`
  return {
    lastReadingId: Math.max(
      attempt(() => readHead(db).readingId) ?? 0,
      attempt(() => scalar<number>(db, 'SELECT max(id) FROM readings')) ?? 0,
    ),
    documents: jsonRows(db, 'SELECT key, value FROM shelf ORDER BY rowid'),
    streams: jsonRows<Ranges>(db, streams).reverse(),
    context: CONTEXT_TYPES.flatMap(
      (type) => attempt(() => row<Entry & { id: number }>(db, latest, type)) ?? [],
    ).sort((a, b) => a.id - b.id),
  }
}

/** Reads a store that could not be opened for writing. Undefined if it cannot be read either. */
export function salvage<T>(path: string, read: (db: Database) => T): T | undefined {
  if (!existsSync(path)) return undefined
  const using = (readOnly: boolean, pragma: string): T => {
    const db = connect(path, { readOnly, defensive: false })
    try {
      // With a writable schema SQLite reads what there is of a file that has been cut short.
      db.exec(`${pragma}; PRAGMA writable_schema = ON; SELECT count(*) FROM sqlite_schema`)
      return read(db)
    } finally {
      db.close()
    }
  }
  // An exclusive connection needs no shared-memory file, for which a full disk has no room.
  return attempt(() => using(true, '')) ?? attempt(() => using(false, 'PRAGMA locking_mode = EXCLUSIVE'))
}

/** Moves a store and its log to a name that is not taken. Null if there was no store. */
export function setAside(path: string, label: string, wallMs: number): string | null {
  const stem = path.replace(/\.db$/, `-${label}-${new Date(wallMs).toISOString().replace(/[-:]|\.\d+/g, '')}`)
  let kept = `${stem}.db`
  for (let n = 2; existsSync(kept) || existsSync(`${kept}-wal`); n++) kept = `${stem}-${n}.db`
  if (existsSync(`${path}-wal`)) renameSync(`${path}-wal`, `${kept}-wal`)
  rmSync(`${path}-shm`, { force: true })
  if (!existsSync(path)) return null
  renameSync(path, kept)
  return kept
}
