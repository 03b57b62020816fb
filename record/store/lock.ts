import { mkdirSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { InputError, messageOf } from '../../core/errors.ts'
import { Database } from './connection.ts'
import { isBusy, isDamage } from './database.ts'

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
    if (isBusy(error))
      throw new InputError(
        `Another hwap server is using ${dataDir}. Stop it, or give this one its own folder with --data.`,
      )
    if (!isDamage(error)) throw error
    truncateSync(join(dataDir, 'hwap.lock'))
    return lockFolder(dataDir)
  }
}
