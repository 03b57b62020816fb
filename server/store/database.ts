import { mkdirSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { InputError, messageOf } from '../../core/errors.ts'
import { Database } from './connection.ts'

const SQLITE = { error: 1, busy: 5, corrupt: 11, full: 13, notADatabase: 26 }

/** The file opens, yet lacks something that every record has. */
export class Damage extends Error {}

export function storePath(dataDir: string): string {
  return join(dataDir, 'hwap.db')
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
  const lock = new Database(join(dataDir, 'hwap.lock'))
  try {
    lock.run('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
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
