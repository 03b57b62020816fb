import { mkdirSync, truncateSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type * as Sqlite from '@photostructure/sqlite'
import { InputError, messageOf } from '../../core/errors.ts'

export type Database = Sqlite.DatabaseSyncInstance
export type Statement = Sqlite.StatementSyncInstance

const { DatabaseSync } = createRequire(import.meta.url)('@photostructure/sqlite') as typeof Sqlite

const SQLITE = { error: 1, busy: 5, corrupt: 11, full: 13, notADatabase: 26 }

/** The file opens, yet lacks something that every record has. */
export class Damage extends Error {}

export function storePath(dataDir: string): string {
  return join(dataDir, 'hwap.db')
}

export function connect(path: string, options: Sqlite.DatabaseSyncOptions = {}): Database {
  return new DatabaseSync(path, options)
}

export function rows<T>(db: Database, sql: string, ...values: (string | number)[]): T[] {
  return db.prepare(sql).all(...values) as T[]
}

export function row<T>(db: Database, sql: string, ...values: (string | number)[]): T | undefined {
  return db.prepare(sql).get(...values) as T | undefined
}

/** The first column of the first row. */
export function scalar<T>(db: Database, sql: string, ...values: (string | number)[]): T {
  return Object.values(row<object>(db, sql, ...values) ?? {})[0] as T
}

function codeOf(error: unknown): number {
  return ((error as { errcode?: number }).errcode ?? 0) & 0xff
}

export function isDamage(error: unknown): boolean {
  const code = codeOf(error)
  if (code === SQLITE.error) return /no such (table|column)|file format|already exists/.test(messageOf(error))
  return error instanceof Damage || code === SQLITE.corrupt || code === SQLITE.notADatabase
}

/** Why a write failed, to end a sentence. */
export function causeOf(error: unknown): string {
  if (codeOf(error) === SQLITE.full || (error as NodeJS.ErrnoException).code === 'ENOSPC')
    return 'the disk is full'
  if (codeOf(error) === SQLITE.busy) return 'another program has locked the record'
  return `the disk is full or cannot be written (${messageOf(error)})`
}

/**
 * Makes the folder and holds it until the connection is closed. The lock is the operating system's, on an empty
 * database, so it ends with the process however that ends.
 */
export function lockFolder(dataDir: string): Database {
  try {
    mkdirSync(dataDir, { recursive: true })
  } catch (error) {
    // A disk that is full or failing must not stop the monitor; a mistaken path should.
    if (['ENOSPC', 'EDQUOT', 'EROFS', 'EIO'].includes((error as NodeJS.ErrnoException).code ?? ''))
      throw error
    throw new InputError(`${dataDir} cannot be used as the data folder: ${messageOf(error)}`)
  }
  const lock = connect(join(dataDir, 'hwap.lock'))
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
    return lock
  } catch (error) {
    lock.close()
    if (codeOf(error) === SQLITE.busy)
      throw new InputError(
        `Another hwap server is using ${dataDir}. Stop it, or give this one its own folder with --data.`,
      )
    if (!isDamage(error)) throw error
    truncateSync(join(dataDir, 'hwap.lock'))
    return lockFolder(dataDir)
  }
}
