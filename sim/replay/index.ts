import type { Stage } from '../../core/plan.ts'
import type { Structure } from '../../core/structures/index.ts'
import { tenths } from '../../core/units.ts'
import { workThrough, type Log, type LogOptions } from '../logs/index.ts'
import { Replayer } from './replayer.ts'
import { Summariser, type ReplaySummary } from './summary.ts'
import { logNotes } from './text.ts'

interface TraceLine {
  time: string
  gustMph: number
  expectedGustMph: number | null
  stage: Stage | null
  requiredHeightFt: number | null
}

async function watch(log: Log, structure: Structure): Promise<Summariser> {
  const summariser = new Summariser(log.description, structure)
  const replayer = new Replayer(log.description, structure, (event, atMs) => summariser.event(event, atMs))
  for await (const readings of log.batches()) {
    for (const reading of readings) {
      replayer.read(reading)
      summariser.reading(reading)
    }
  }
  return summariser
}

/** Runs a whole log through a structure's plan. */
export async function summarise(log: Log, structure: Structure): Promise<ReplaySummary> {
  return (await watch(log, structure)).finish(log)
}

/** What the monitor made of each reading, in batches. */
export async function* trace(log: Log, structure: Structure): AsyncGenerator<TraceLine[]> {
  const replayer = new Replayer(log.description, structure, () => {})
  for await (const readings of log.batches()) {
    yield readings.map((reading) => {
      replayer.read(reading)
      const { order } = replayer.state
      return {
        time: new Date(reading.atMs).toISOString(),
        gustMph: tenths(reading.gustMph),
        expectedGustMph: replayer.expectedGustMph(),
        stage: order?.stage ?? null,
        requiredHeightFt: order?.requiredHeightFt ?? null,
      }
    })
  }
}

/** A file's summary, with `notes` that say how it was read. Throws as `openLog` does. */
export async function replayFile(
  path: string,
  options: LogOptions,
  structure: Structure,
): Promise<ReplaySummary & { notes: string[] }> {
  const { log, result } = await workThrough(path, options, (each) => watch(each, structure))
  return { ...result.finish(log), notes: logNotes(log) }
}
