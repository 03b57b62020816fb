import { join } from 'node:path'
import { messageOf } from '../../core/errors.ts'

const SQLITE = { error: 1, busy: 5, corrupt: 11, full: 13, notADatabase: 26 }

/** The file opens, yet lacks something that every record has. */
export class Damage extends Error {}

export function storePath(dataDir: string): string {
  return join(dataDir, 'hwap.db')
}

function codeOf(error: unknown): number {
  return ((error as { errcode?: number }).errcode ?? 0) & 0xff
}

export function isBusy(error: unknown): boolean {
  return codeOf(error) === SQLITE.busy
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
  if (isBusy(error)) return 'another program has locked the record'
  return `the disk is full or cannot be written (${messageOf(error)})`
}

export function failureText(cause: string): string {
  return `Recording has failed: ${cause}. Monitoring and alerts go on.`
}
