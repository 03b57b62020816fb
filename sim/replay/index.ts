import type { Stage } from '../../core/plan.ts'
import type { Structure } from '../../core/structures/index.ts'
import { tenths } from '../../core/units.ts'
import { openLog, type Log, type LogOptions } from '../logs/index.ts'
import { Replayer } from './replayer.ts'
import { Summariser, type ReplaySummary } from './summary.ts'
import { logNotes } from './text.ts'

export interface TraceLine {
  time: string
  gustMph: number
  expectedGustMph: number | null
  stage: Stage | null
  requiredHeightFt: number | null
}

/** Runs a whole log through a structure's plan. */
export async function summarise(log: Log, structure: Structure): Promise<ReplaySummary> {
  const summariser = new Summariser(log, structure.plan)
  const replayer = new Replayer(log.description, structure, (event, atMs) => summariser.event(event, atMs))
  for await (const readings of log.batches()) {
    for (const reading of readings) {
      replayer.read(reading)
      summariser.reading(reading)
    }
  }
  return summariser.finish(structure.name)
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
  const log = await openLog(path, options)
  return { ...(await summarise(log, structure)), notes: logNotes(log) }
}
