import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs'
import { InputError, messageOf, Refusal } from '../../core/errors.ts'
import { SIGN_IN_PREFIX } from '../../core/shelf.ts'
import type { Time } from '../../core/time.ts'
import { entryOf } from '../store/chain.ts'
import { isDamage, storePath } from '../store/database.ts'
import { lockFolder } from '../store/lock.ts'
import { setAside } from '../store/recovery.ts'
import { Writer } from '../store/writer.ts'
import { explained, openRecord } from './index.ts'
import { connectToRecord } from './reader.ts'
import type { Verdict } from './verify.ts'

/** Copies a record as it stands at one moment, and checks the copy. It takes its final name only when `finish` says so. */
async function copy(
  from: string,
  to: string,
  finish: (partial: string, verdict: Verdict) => void,
): Promise<Verdict> {
  const partial = `${to}.${process.pid}.partial`
  try {
    const db = connectToRecord(from)
    try {
      // The record names people and how they are reached, so the copy is its owner's alone from the start.
      closeSync(openSync(partial, 'wx', 0o600))
      db.run('VACUUM INTO ?', partial)
    } catch (error) {
      throw isDamage(error) ? error : new InputError(`${to} cannot be written: ${messageOf(error)}`)
    } finally {
      db.close()
    }
    const file = openSync(partial, 'r+')
    fsyncSync(file)
    closeSync(file)
    const verdict = await openRecord(partial).verify()
    finish(partial, verdict)
    return verdict
  } catch (error) {
    throw explained(error)
  } finally {
    rmSync(partial, { force: true })
  }
}

/** A record that fails its check is copied all the same, since it is evidence. */
export async function backUp(dataDir: string, file: string): Promise<Verdict> {
  if (existsSync(file)) throw new InputError(`${file} exists already, and a backup never overwrites a file.`)
  return copy(dataDir, file, (partial) => renameSync(partial, file))
}

/** `keptPath` is where the folder's own record went, which `keepExisting` must allow. */
export async function restore(
  file: string,
  dataDir: string,
  { keepExisting, time }: { keepExisting: boolean; time: Time },
): Promise<Verdict & { keptPath: string | null }> {
  if (!existsSync(file)) throw new InputError(`There is no backup at ${file}.`)
  const path = storePath(dataDir)
  const lock = lockFolder(dataDir)
  let keptPath = null
  try {
    if (existsSync(path) && !keepExisting)
      throw new InputError(
        `${dataDir} holds a record already. Restore into another folder, or add --set-aside to keep that record under another name.`,
      )
    const verdict = await copy(file, path, (partial, { fault }) => {
      if (fault) throw new Refusal(`The backup fails its check, so nothing was restored. ${fault}`)
      const writer = new Writer(partial)
      try {
        const entries = [entryOf({ type: 'record-restored', atMs: time.wallMs })]
        writer.db.run('DELETE FROM shelf WHERE key LIKE ?', `${SIGN_IN_PREFIX}%`)
        // A screen may have been raised since the backup, and a stale low height would call for no lowering.
        writer.db.run(
          "UPDATE shelf SET value = json_set(value, '$.confirmed', NULL) WHERE key LIKE 'monitor/%'",
        )
        writer.write({ readings: [], entries, streams: [], documents: [] }, time, true)
      } finally {
        writer.db.close()
      }
      keptPath = setAside(path, 'before-restore', time.wallMs)
      renameSync(partial, path)
    })
    return { ...verdict, keptPath }
  } finally {
    lock.close()
  }
}
