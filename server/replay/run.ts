// A whole log at once, as a summary or as a trace.
import type { Log } from '../../core/log.ts'
import { windOf } from '../../core/monitor/wind.ts'
import type { Stage } from '../../core/plan.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { tenths } from '../../core/units.ts'
import { Replay } from './engine.ts'
import { Summariser } from './summary.ts'

interface TraceLine {
  time: string
  gustMph: number
  expectedGustMph: number | null
  stage: Stage | null
  requiredHeightFt: number | null
}

/** Its `finish` gives the summary. */
export async function summarise(log: Log, site: SiteDescription): Promise<Summariser> {
  const replay = new Replay(site, log.description, log.description.firstMs)
  const summariser = new Summariser(log.description, replay.monitored.config.structure)
  replay.watch.on('event', (event) => summariser.event(event, replay.nowMs))
  for await (const readings of log.batches()) {
    for (const reading of readings) {
      replay.read(reading)
      summariser.reading(reading)
    }
  }
  return summariser
}

/** What the monitor made of each reading, in batches. */
export async function* trace(log: Log, site: SiteDescription): AsyncGenerator<TraceLine[]> {
  const replay = new Replay(site, log.description, log.description.firstMs)
  for await (const readings of log.batches()) {
    yield readings.map((reading) => {
      replay.read(reading)
      const { monitored } = replay
      const { order } = monitored.state
      return {
        time: new Date(reading.atMs).toISOString(),
        gustMph: tenths(reading.gustMph),
        expectedGustMph: windOf(monitored).outlookMph,
        stage: order?.stage ?? null,
        requiredHeightFt: order?.requiredHeightFt ?? null,
      }
    })
  }
}
