// The record at full size: node dist/bench/record.js [readings]
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { finished } from 'node:stream/promises'
import { US_UNITS } from '../core/display.ts'
import type { SiteEvent } from '../core/events.ts'
import type { SiteDescription } from '../core/site-description.ts'
import { stepFor } from '../core/plan.ts'
import { DAY_MS, HOUR_MS, MINUTE_MS, type Clock } from '../core/time.ts'
import { loadStructure } from '../system/structure-file.ts'
import { RecordOnThread } from '../record/reports/on-thread.ts'
import { storePath } from '../record/store/database.ts'
import { openStore } from '../record/store/index.ts'
import type { Store } from '../record/store/types.ts'
import { quantile } from '../core/quantile.ts'

const HWAP = join(import.meta.dirname, '../cli/main.js')
const SIX_WEEKS_OF_READINGS = 14_515_200
const INTERVAL_MS = 250
const START_MS = Date.parse('2026-05-01T12:00:00Z')
const structureId = 'screen'

/** Gusty, windiest each afternoon, and past the plan's limits every few days. */
function gustAt(ms: number): number {
  const mean = 12 + 5 * Math.sin((2 * Math.PI * ms) / DAY_MS) + 14 * Math.sin(ms / (1.3 * DAY_MS)) ** 8
  return (
    mean * (1 + 0.25 * Math.sin(ms / 47_000) + 0.15 * Math.sin(ms / 6100) + 0.1 * Math.sin(ms / 1_700_000))
  )
}

function addWind(store: Store, seq: number): number {
  const ms = seq * INTERVAL_MS
  const gustMph = gustAt(ms)
  const reading = { sensorId: 'tower', atMs: START_MS + ms, gustMph, speedMph: gustMph * 0.97 }
  store.addReading({ ...reading, directionDeg: seq % 360, late: false }, { stream: 'bench', seq })
  return gustMph
}

/** Through the store's own interface, with an order, its answer and a delivery whenever an hour's peak calls for one. */
async function fill(dataDir: string, readings: number): Promise<void> {
  let wallMs = START_MS
  const store = await openStore(dataDir, () => ({ wallMs, monoMs: wallMs }))
  const log = (event: SiteEvent): void => store.addEvent({ ...event, atMs: wallMs })
  const structure = loadStructure()
  const site: SiteDescription = {
    ...{ id: 'site', name: 'Benchmark', timeZone: 'UTC', units: US_UNITS },
    ...{ holdMs: 30 * MINUTE_MS, loweringMs: 5 * MINUTE_MS, bindingOutlook: false },
    sensors: [{ id: 'tower', gustFactor: 1, heightFt: null, distanceFt: null, intervalMs: INTERVAL_MS }],
    structures: [{ id: structureId, sensorIds: ['tower'], structure }],
  }
  const by = 'Stage manager'
  log({ type: 'site', sha256: '', site })
  log({ type: 'event-started', name: 'Summer season', responsible: by, by })
  let [gustMph, lastRank] = [0, 0]
  for (let seq = 0; seq < readings; seq++) {
    wallMs = START_MS + seq * INTERVAL_MS
    gustMph = Math.max(gustMph, addWind(store, seq))
    if ((wallMs - START_MS) % HOUR_MS !== 0) continue
    const { rank, stage, requiredHeightFt } = stepFor(structure.plan, gustMph)
    if (rank !== lastRank) {
      const alert = {
        type: 'alert',
        alertId: String(seq),
        kind: 'order',
        stage,
        structureId,
        text: stage,
      } as const
      log({
        type: 'step',
        structureId,
        stage,
        requiredHeightFt,
        gustMph,
        cause: 'measured',
        worse: rank > lastRank,
      })
      log({ ...alert, change: 'raised' })
      log({
        type: 'delivery',
        alertId: alert.alertId,
        recipient: by,
        channel: 'sms',
        outcome: 'accepted',
        detail: '',
      })
      log({ ...alert, change: 'acknowledged', by })
      log({ type: 'height', structureId, position: requiredHeightFt ?? 'none', by })
    }
    ;[gustMph, lastRank] = [0, rank]
    await store.flush()
  }
  await store.close()
}

async function timeMs(work: () => unknown): Promise<number> {
  const startMs = performance.now()
  await work()
  return performance.now() - startMs
}

async function medianMs(times: number, work: () => unknown): Promise<number> {
  const all = []
  for (let i = 0; i < times; i++) all.push(await timeMs(work))
  return quantile(all, 0.5)
}

/** From launching `hwap serve` until it prints its address. */
async function startUpMs(dataDir: string): Promise<number> {
  const args = [HWAP, 'serve', '--data', dataDir, '--host', '127.0.0.1', '--port', '0', '--mqtt-port', '0']
  const startMs = performance.now()
  const server = spawn(process.execPath, args, { cwd: dirname(dataDir) })
  let readyMs: number | undefined
  let output = ''
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (chunk) => {
      if (readyMs !== undefined || !(output += String(chunk)).includes('http://')) return
      readyMs = performance.now() - startMs
      server.kill()
    })
  await once(server, 'close')
  if (readyMs === undefined) throw new Error(`The server did not start: ${output}`)
  return readyMs
}

/** The longest that a reading, due every 10 ms, waited to be taken in while the work ran. */
async function longestWaitMs(store: Store, work: () => Promise<unknown>): Promise<number> {
  let [longestMs, lastMs] = [0, performance.now()]
  const take = (): void => {
    addWind(store, store.lastReadingId)
    void store.flush()
    longestMs = Math.max(longestMs, performance.now() - lastMs - 10)
    lastMs = performance.now()
  }
  const timer = setInterval(take, 10)
  await work().finally(() => clearInterval(timer))
  take()
  return longestMs
}

function show(name: string, figure: number, limit: number, unit: string): boolean {
  const met = figure <= limit
  const measured = `${figure.toFixed(figure < 100 ? 1 : 0)} ${unit}`
  console.log(
    `${name.padEnd(56)}${measured.padStart(12)}   target ${`${limit} ${unit}`.padEnd(9)} ${met ? 'met' : 'MISSED'}`,
  )
  return met
}

/** True if every target is met. */
export async function run(readings = SIX_WEEKS_OF_READINGS): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), 'hwap-bench-'))
  const [full, empty] = [join(folder, 'full'), join(folder, 'empty')]
  const endMs = START_MS + readings * INTERVAL_MS
  const clock: Clock = () => ({ wallMs: endMs, monoMs: performance.now() })
  const record = new RecordOnThread(full, clock)
  try {
    console.log(`The record, with ${readings.toLocaleString('en-US')} readings`)
    await fill(full, readings)
    const bytes = statSync(storePath(full)).size / readings

    const zooms = []
    for (const lengthMs of [endMs - START_MS, 7 * DAY_MS, DAY_MS, 8 * HOUR_MS, MINUTE_MS]) {
      const range = lengthMs < endMs - START_MS ? { fromMs: endMs - lengthMs, toMs: endMs } : {}
      zooms.push(await medianMs(5, () => record.history({ structureId, ...range })))
    }
    const reportMs = await timeMs(() => record.report())
    const store = await openStore(full, clock)
    const waitMs = await longestWaitMs(store, async () => {
      await record.report()
      await finished((await record.download('readingsCsv')).resume())
      await finished((await record.download('eventsCsv')).resume())
    }).finally(() => store.close())

    const starts = []
    for (let i = 0; i < 5; i++) starts.push((await startUpMs(full)) / (await startUpMs(empty)))

    return [
      show('History chart, slowest of five zooms', Math.max(...zooms), 200, 'ms'),
      show('Event report', reportMs, 5000, 'ms'),
      show("Start of hwap serve, against an empty store's", quantile(starts, 0.5), 2, '×'),
      show('Size of a reading', bytes, 40, 'B'),
      show('Longest wait of a live reading, in report and exports', waitMs, 100, 'ms'),
    ].every(Boolean)
  } finally {
    await record.close()
    rmSync(folder, { recursive: true, force: true })
  }
}

if (process.argv[1] === import.meta.filename) {
  const readings = Number(process.argv[2] ?? SIX_WEEKS_OF_READINGS)
  if (Number.isInteger(readings) && readings > 0) process.exitCode = (await run(readings)) ? 0 : 1
  else {
    console.error('Expected a number of readings, such as 1000000.')
    process.exitCode = 2
  }
}
