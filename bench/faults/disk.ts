// Faults of the disk.
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { stallDisk } from '../stall.ts'
import { nowMs, until } from './basics.ts'
import { rowsOf } from './ledger.ts'
import type { Rig, Side } from './rig.ts'

const JUNK = 0xa5

/** The state and the webhook must both say that recording has failed, and live wind must still come through. */
async function expectFailure(rig: Rig, sinceMs: number, says: (problem: string) => boolean): Promise<void> {
  await until(
    () => !says(rig.view?.recordingProblem ?? '') && 'the state did not say that recording had failed',
  )
  const seenMs = nowMs()
  await until(
    () =>
      !rig.trace.posts.some(
        ({ atMs, event, alert }) => atMs > sinceMs && event === 'raised' && alert.kind === 'store',
      ) && 'the webhook was not told that recording had failed',
  )
  await until(
    () =>
      !rig.trace.frames.some(({ atMs, view }) => atMs > seenMs && view.structures[0]?.live) &&
      'monitoring did not go on',
  )
}

export async function fillDisk(rig: Rig, forMs: number, { atStart = false } = {}): Promise<void> {
  const sinceMs = nowMs()
  const isFull = (problem: string): boolean => problem.includes('disk is full')
  if (atStart) {
    await rig.endServer('SIGKILL')
    await rig.startServer({ diskFull: true })
  } else rig.server.limitFiles(0)
  await Promise.all([expectFailure(rig, sinceMs, isFull), sleep(forMs)])
  rig.server.limitFiles('unlimited')
  await until(() => isFull(rig.view?.recordingProblem ?? '') && 'recording did not resume')
}

/** One sync hangs throughout, and wind measured since it began must come through. `last` runs while it still hangs. */
export async function hangDisk(
  rig: Rig,
  side: Side,
  forMs: number,
  last?: () => Promise<unknown>,
): Promise<void> {
  const { samples, frames } = rig.trace
  const firstFrame = frames.length
  const stall = await stallDisk(rig[side].pid)
  try {
    await until(() => stall.count() === 0 && `the ${side} never synced`)
    const sinceMs = nowMs()
    await sleep(forMs)
    await until(() => {
      const { live, directionDeg } = rig.view?.structures[0] ?? {}
      const isNew = samples.some((each) => each.atMs > sinceMs && each.directionDeg === directionDeg)
      return !(live && isNew) && 'live wind waited for the disk'
    })
    await Promise.all([last?.(), stall.end()])
  } finally {
    await stall.end()
  }
  // These heartbeats are no proof that anything before them is on disk.
  for (const frame of frames.slice(Math.max(0, firstFrame - 1))) frame.heartbeat = false
}

function keptFiles(rig: Rig): string[] {
  return readdirSync(rig.dataDir).filter((name) => /damaged.*\.db$/.test(name))
}

/** Reads a copy, so that the product finds its files as it left them. */
function noteRows(rig: Rig): void {
  const copy = join(mkdtempSync(rig.path('whole-')), 'hwap.db')
  for (const end of ['', '-wal'])
    if (existsSync(rig.recordPath + end)) copyFileSync(rig.recordPath + end, copy + end)
  rig.ledger.beforeDamage.push(...rowsOf(copy))
}

function overwrite(path: string, bytes = statSync(path).size): void {
  writeFileSync(path, Buffer.alloc(bytes, JUNK), { flag: 'r+' })
}

async function expectKept(rig: Rig, earlier: string[], sinceMs: number): Promise<string> {
  const kept = (): string | undefined => keptFiles(rig).find((name) => !earlier.includes(name))
  await until(() => !kept() && 'no damaged file was kept')
  const name = kept() ?? ''
  await expectFailure(rig, sinceMs, (problem) => problem.includes(name))
  return join(rig.dataDir, name)
}

/** Overwrites the whole record and its log under the running server. */
export async function corruptRunning(rig: Rig): Promise<void> {
  await rig.verify()
  const earlier = keptFiles(rig)
  const sinceMs = nowMs()
  // Still for a moment, so that the rows noted are exactly those destroyed.
  await rig.server.frozen(async () => {
    await sleep(100)
    noteRows(rig)
    for (const end of ['', '-wal']) overwrite(rig.recordPath + end)
  })
  await until(() => keptFiles(rig).length === earlier.length && 'the damage was not noticed')
  // A reading that came just before the damage may have been written just after it.
  for (const delivery of rig.trace.deliveries) if (delivery.atMs > sinceMs - 1000) rig.ledger.risk(delivery)
  await expectKept(rig, earlier, sinceMs)
}

export async function corruptStopped(rig: Rig, how: 'header' | 'cut'): Promise<void> {
  await rig.endServer('SIGTERM')
  await rig.verify()
  const earlier = keptFiles(rig)
  const sinceMs = nowMs()
  noteRows(rig)
  rig.ledger.mayRepeat.push(...rig.ledger.beforeDamage)
  if (how === 'header') overwrite(rig.recordPath, 4096)
  else truncateSync(rig.recordPath, Math.floor(statSync(rig.recordPath).size / 2))
  const damaged = readFileSync(rig.recordPath)
  await rig.startServer()
  if (!readFileSync(await expectKept(rig, earlier, sinceMs)).equals(damaged))
    throw new Error('the damaged file was changed')
}
