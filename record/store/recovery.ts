// Reading what a restart needs from a store, whether it is whole, damaged, or on a disk that has no room.
import { existsSync, renameSync, rmSync, statSync } from 'node:fs'
import { JOURNAL_COLUMNS, readHead, type Entry, type JournalRow } from './chain.ts'
import { Database } from './connection.ts'
import { MAX_STREAMS, type Ranges } from './streams.ts'

/** The latest entry of each of these types says what a new store's readings are of. */
export const CONTEXT_TYPES = ['site', 'event-started', 'handover', 'event-ended']

export interface WorkingState {
  lastReadingId: number
  documents: [key: string, value: unknown][]
  /** False where some documents could not be read. */
  whole: boolean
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

type Pair = { key: string; value: string }

/** A page that is cut or spoilt can give rows of nulls with no error, and one such row would block every later write. */
function parsed<T>(pairs: Pair[] = []): [string, T][] {
  return pairs
    .filter(({ key, value }) => typeof key === 'string' && typeof value === 'string')
    .flatMap(({ key, value }) => attempt((): [string, T][] => [[key, JSON.parse(value) as T]]) ?? [])
}

function isEntry({ atMs, type, body }: Entry): boolean {
  return (
    Number.isInteger(atMs) &&
    CONTEXT_TYPES.includes(type) &&
    attempt(() => JSON.parse(body)) instanceof Object
  )
}

function isRanges(ranges: unknown): boolean {
  return (
    Array.isArray(ranges) && ranges.every((range) => Array.isArray(range) && range.every(Number.isInteger))
  )
}

/** All at once, or failing that one by one, so that a damaged page costs only the documents on it. */
export function readShelf(db: Database): Pick<WorkingState, 'documents' | 'whole'> {
  const read = (condition: string, ...values: string[]): Pair[] | undefined =>
    attempt(() => db.rows<Pair>(['key', 'value'], `SELECT * FROM shelf ${condition}`, ...values))
  const all = read('ORDER BY rowid')
  const documents = parsed(
    all ??
      attempt(() => db.rows<{ key: string }>(['key'], 'SELECT key FROM shelf'))?.flatMap(
        ({ key }) => read('WHERE key = ?', key) ?? [],
      ),
  )
  return { documents, whole: documents.length === all?.length }
}

export function readWorkingState(db: Database): WorkingState {
  const latest = `SELECT * FROM journal
    WHERE type = ? AND type <> 'seal' ORDER BY id DESC LIMIT 1`
  const streams = `SELECT key, ranges FROM streams ORDER BY used DESC LIMIT ${MAX_STREAMS}`
  return {
    lastReadingId: Math.max(
      attempt(() => readHead(db).readingId) ?? 0,
      attempt(() => db.scalar<number>('SELECT max(id) FROM readings')) ?? 0,
    ),
    ...readShelf(db),
    streams: parsed<Ranges>(attempt(() => db.rows<Pair>(['key', 'value'], streams)))
      .filter(([, ranges]) => isRanges(ranges))
      .reverse(),
    context: CONTEXT_TYPES.flatMap(
      (type) => attempt(() => db.rows<JournalRow>(JOURNAL_COLUMNS, latest, type)) ?? [],
    )
      .filter(isEntry)
      .sort((a, b) => a.id - b.id),
  }
}

export function sizeOf(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.size
}

/** SQLite reads the missing part as zeros and says nothing. While there is a log, that may hold the whole page. */
export function endsMidPage(db: Database, path: string): boolean {
  const pageBytes = db.scalar<number>('SELECT page_size FROM pragma_page_size')
  return !sizeOf(`${path}-wal`) && (sizeOf(path) ?? 0) % pageBytes !== 0
}

/** Reads a store that could not be opened for writing. Undefined if it cannot be read either. */
export function salvage<T>(path: string, read: (db: Database) => T): T | undefined {
  if (!existsSync(path)) return undefined
  const using = (readOnly: boolean, pragma: string): T => {
    const db = new Database(path, { readOnly, defensive: false })
    try {
      // With a writable schema SQLite reads what there is of a file that has been cut short.
      db.run(`${pragma}; PRAGMA writable_schema = ON; SELECT count(*) FROM sqlite_schema`)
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
