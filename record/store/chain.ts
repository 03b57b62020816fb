// The journal's entries and how they are hashed. docs/record.md states the same, for anyone who checks it by other means.
import { createHash } from 'node:crypto'
import type { RecordedEvent } from '../../core/events.ts'
import type { Database } from './connection.ts'
import { Damage } from './database.ts'

export const FIRST_HASH = '0'.repeat(64)

/** What the store says of itself, among the site's events. */
export type StoreEvent = { atMs: number } & (
  | { type: 'recording-resumed'; sinceMs: number; cause: string; lostReadings: number; lostEvents: number }
  /** `keptAs` is null where the earlier file had been removed. */
  | { type: 'record-replaced'; keptAs: string | null }
  | { type: 'record-restored' }
)

/** Vouches for the readings from `firstId` to `lastId`. */
export interface Seal {
  firstId: number
  lastId: number
  sha256: string
}

export interface Entry {
  atMs: number
  type: string
  /** The event's other fields, as JSON. */
  body: string
}

export type JournalRow = Entry & { id: number; hash: string }
export const JOURNAL_COLUMNS: (keyof JournalRow)[] = ['id', 'atMs', 'type', 'body', 'hash']

export interface Head {
  entryId: number
  hash: string
  /** Readings after this one, up to `readingId`, are not yet sealed; `digest` stands for them meanwhile. */
  sealedId: number
  readingId: number
  digest: string | null
}

export function entryOf({ atMs, type, ...rest }: RecordedEvent | StoreEvent): Entry {
  return { atMs: Math.round(atMs), type, body: JSON.stringify(rest) }
}

export function entryHash(previous: string, id: number, { atMs, type, body }: Entry): string {
  return createHash('sha256').update(`${previous}\n${id}\n${atMs}\n${type}\n${body}`).digest('hex')
}

export function readHead(db: Database): Head {
  const [head] = db.rows<Head>(['entryId', 'hash', 'sealedId', 'readingId', 'digest'], 'SELECT * FROM head')
  if (!head) throw new Damage('the mark of where it ends is missing')
  return head
}
