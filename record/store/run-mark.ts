// An empty file that stands while a server runs. It needs no room, so it tells of a bad stop even where the disk was full.
import { closeSync, existsSync, openSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { attempt } from './recovery.ts'

const pathIn = (dataDir: string): string => join(dataDir, 'hwap.running')

/** True where the last run left its mark behind. */
export function markRun(dataDir: string): boolean {
  const left = existsSync(pathIn(dataDir))
  attempt(() => closeSync(openSync(pathIn(dataDir), 'a', 0o600)))
  return left
}

export function unmarkRun(dataDir: string): void {
  attempt(() => rmSync(pathIn(dataDir)))
}
