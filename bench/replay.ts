// Replay's speed and memory on a long 4 Hz log. Each measurement has a process of its own, and counts CPU time.
import { execFileSync } from 'node:child_process'
import { appendFileSync, createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'
import { parse } from 'csv-parse'
import { replayFile } from '../cli/logs.ts'
import { DAY_MS } from '../core/time.ts'
import { loadSite } from '../server/site/load.ts'
import { packagePath } from '../system/package-root.ts'
import { loadStructure } from '../system/structure-file.ts'

const SCRIPT = fileURLToPath(import.meta.url)
const STEP_MS = 250
const WEEK_ROWS = (7 * DAY_MS) / STEP_MS
const MOST_TIME_RATIO = 2
/** The garbage collector grows its nursery for a while, whatever is kept. */
const MOST_MEMORY_RATIO = 1.25
const ROUNDS = 9

interface Cost {
  rows: number
  cpuS: number
  peakMb: number
}

const JOBS = {
  async parse(path: string): Promise<number> {
    let rows = -1
    await pipeline(
      createReadStream(path),
      parse().on('data', () => rows++),
    )
    return rows
  },
  replay: async (path: string): Promise<number> =>
    (await replayFile(path, {}, loadSite().description)).readings,
  /** The example whose plan is the most work: it has a limit on the mean, and a level with `unless_done`. */
  async roof(path: string): Promise<number> {
    const site = loadSite().description
    const structure = loadStructure(packagePath('examples/stage-roof.yaml'))
    const structures = site.structures.map((each) => ({ ...each, structure }))
    return (await replayFile(path, {}, { ...site, structures })).readings
  },
}

/** Gusty wind that builds and drops through every step of the plan each day. */
function writeLog(path: string, rows: number): void {
  writeFileSync(path, 'time,speed_mph,direction_deg\n')
  let seed = 1
  let swing = 0
  let text = ''
  for (let row = 0; row < rows; row++) {
    seed = (seed * 16807) % 2147483647
    swing = 0.97 * swing + 0.15 * (seed / 2147483647 - 0.5)
    const meanMph = 20 - 14 * Math.cos((2 * Math.PI * row * STEP_MS) / DAY_MS)
    const time = new Date(Date.UTC(2026, 5, 1) + row * STEP_MS).toISOString()
    text += `${time},${Math.max(0, meanMph * (1 + swing)).toFixed(2)},${Math.round(240 + 60 * swing)}\n`
    if (row % 10_000 > 0 && row < rows - 1) continue
    appendFileSync(path, text)
    text = ''
  }
}

function measure(job: keyof typeof JOBS, path: string, rows: number): Cost {
  const cost = JSON.parse(execFileSync(process.execPath, [SCRIPT, job, path], { encoding: 'utf8' })) as Cost
  if (cost.rows !== rows) throw new Error(`${job} read ${cost.rows} of ${rows} rows`)
  return cost
}

export function run(): void {
  const dir = mkdtempSync(join(tmpdir(), 'hwap-bench-'))
  try {
    const [week, tenth] = [join(dir, 'week.csv'), join(dir, 'tenth.csv')]
    writeLog(week, WEEK_ROWS)
    writeLog(tenth, WEEK_ROWS / 10)
    // Each pair is taken back to back and the middle ratio kept, so that other work on the machine tells on both alike.
    const rounds = Array.from({ length: ROUNDS }, () => ({
      replay: measure('replay', week, WEEK_ROWS),
      parse: measure('parse', week, WEEK_ROWS),
      roof: measure('roof', week, WEEK_ROWS),
    }))
    const weekMb = Math.max(...rounds.map((round) => round.replay.peakMb))
    const tenthMb = measure('replay', tenth, WEEK_ROWS / 10).peakMb

    const row = (what: string, figures: string, ratio: number, most: number): string =>
      `| ${what} | ${figures} | ${ratio.toFixed(2)}× | at most ${most}× | ${ratio <= most ? 'met' : 'missed'} |`
    const timeRow = (what: string, job: 'replay' | 'roof'): string => {
      const pairs = rounds.map((round) => ({ ownS: round[job].cpuS, parseS: round.parse.cpuS }))
      const { ownS = NaN, parseS = NaN } =
        pairs.sort((a, b) => a.ownS / a.parseS - b.ownS / b.parseS)[ROUNDS >> 1] ?? {}
      const times = `${ownS.toFixed(1)} s against ${parseS.toFixed(1)} s of CPU`
      return row(what, times, ownS / parseS, MOST_TIME_RATIO)
    }
    const sizes = `${weekMb.toFixed(0)} MB against ${tenthMb.toFixed(0)} MB at peak`
    console.log(
      `| Replay of a week at 4 Hz (${WEEK_ROWS.toLocaleString('en')} rows) | Measured | Ratio | Target | |`,
    )
    console.log('| --- | --- | --- | --- | --- |')
    console.log(timeRow('Time, against csv-parse alone', 'replay'))
    console.log(timeRow('The same, with a mean and `unless_done`', 'roof'))
    console.log(row('Memory, against a tenth of the rows', sizes, weekMb / tenthMb, MOST_MEMORY_RATIO))
  } finally {
    rmSync(dir, { recursive: true, force: true })
  }
}

if (process.argv[1] === SCRIPT) {
  const [job, path] = process.argv.slice(2)
  if (path && (job === 'parse' || job === 'replay' || job === 'roof')) {
    const before = process.cpuUsage()
    const rows = await JOBS[job](path)
    const { user, system } = process.cpuUsage(before)
    const cost: Cost = { rows, cpuS: (user + system) / 1e6, peakMb: process.resourceUsage().maxRSS / 1024 }
    console.log(JSON.stringify(cost))
  } else run()
}
