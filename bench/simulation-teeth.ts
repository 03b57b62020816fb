// Shows that the simulation can fail: undoes one safety rule at a time in a copy of the build, and runs it on that.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { packagePath } from '../system/package-root.ts'

const SCHEDULES = 1000

/** In a file of `core/monitor/`, some text and what takes its place. */
type Edit = [file: string, text: string, replacement: string]

export const UNDOINGS: Record<string, Edit[]> = {
  'Wind that returns to an evacuation is a new order': [
    ['structure', 'calledRank > state.calledRank', 'false'],
  ],
  'Confirmations lapse': [['height', 'lapsed: true', 'lapsed: false']],
  'The confirmations of actions lapse': [['duties', 'lapsed.length > 0', 'false']],
  'A worse order is chased afresh': [
    ['height', 'time.monoMs - sinceMs < config.loweringMs', 'true'],
    ['height', 'each.heightFt === heightFt', 'true'],
  ],
  'Still readings do not run down a hold': [['sensor', 'holdMs > REHEARSAL_HOLD_MS', 'false']],
  'A stuck sensor is doubted': [['stillness', 'forMs < STUCK_MS', 'true']],
  'A fall to nothing is doubted': [['stillness', 'forMs >= DROPPED_MS', 'false']],
  'A failing cable does not buy a longer timeout': [
    ['cadence', 'Math.min(recentMs, bestMs ?? Infinity)', 'recentMs'],
  ],
  'A slow station cannot stand in for a gust sensor': [['wind', 'bestMs <= STALE_MS', 'true']],
  'Two devices with one id are told apart': [['sensor', 'name === undefined ? before', 'true ? before']],
}

/** The first violation's heading, or undefined. */
function runWith(edits: Edit[]): string | undefined {
  const dir = mkdtempSync(join(tmpdir(), 'hwap-teeth-'))
  try {
    for (const name of ['dist', 'examples', 'package.json'])
      cpSync(packagePath(name), join(dir, name), { recursive: true })
    symlinkSync(packagePath('node_modules'), join(dir, 'node_modules'), 'junction')
    for (const [file, text, replacement] of edits) {
      const path = join(dir, 'dist/core/monitor', `${file}.js`)
      const source = readFileSync(path, 'utf8')
      if (!source.includes(text)) throw new Error(`${file}.ts no longer has "${text}"`)
      writeFileSync(path, source.replace(text, replacement))
    }
    const args = [join(dir, 'dist/bench/simulation.js'), '--first', '--schedules', String(SCHEDULES)]
    return /^Seed.*/m.exec(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout)?.[0]
  } finally {
    rmSync(dir, { recursive: true })
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [rule, edits] of Object.entries(UNDOINGS)) {
    const caught = runWith(edits)
    console.log(`${rule}\n  ${caught ?? `NOT CAUGHT in ${SCHEDULES} schedules`}`)
    if (!caught) process.exitCode = 1
  }
}
