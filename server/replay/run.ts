// A whole log at once, as a summary or as a trace.
import type { Log, LogReading } from '../../core/log.ts'
import { advisedGust, windOf } from '../../core/monitor/wind.ts'
import { levelName } from '../../core/orders.ts'
import { planSteps, type Stage } from '../../core/plan.ts'
import { unitsOf } from '../../core/structures/units-of.ts'
import { tenths } from '../../core/units.ts'
import { Crew } from './crew.ts'
import { concerns, Replay, type ReplaySite } from './engine.ts'
import { Summariser } from './summary.ts'

interface TraceLine {
  time: string
  gustMph: number
  expectedGustMph: number | null
  stage: Stage | null
  level: string | null
  /** Where the plan has a limit on it. */
  meanMph?: number
  requiredHeightFt: number | null
}

/** Its `finish` gives the summary. */
export async function summarise(log: Log, site: ReplaySite): Promise<Summariser> {
  // Only under `unless_done` does the crew's work change the orders, and the timeline is of what the wind alone calls for.
  const plan = site.structures[0]?.structure.plan
  const crewApart = plan && planSteps(plan).some(({ unlessDone }) => unlessDone !== null)
  const replay = new Replay(site, log.description, log.description.firstMs, { crewApart })
  const { monitored } = replay
  const summariser = new Summariser(log.description, monitored.config.structure)
  replay.watch.on('event', (event) => concerns(event, monitored) && summariser.event(event, replay.nowMs))
  const crew = new Crew(replay, (message) => summariser.message(message))
  /** Plays readings from one place up to where the crew has work, and gives that place. A loop with no `await` is quicker. */
  const play = (readings: LogReading[], from: number): number => {
    let at = from
    for (let reading = readings[at]; reading && reading.atMs <= crew.dueMs; reading = readings[++at]) {
      replay.read(reading)
      summariser.reading(reading)
    }
    return at
  }
  for await (const readings of log.batches()) {
    for (let at = play(readings, 0); at < readings.length; at = play(readings, at))
      await crew.workUntil(readings[at]?.atMs ?? Infinity)
  }
  await crew.workUntil(replay.nowMs + 1)
  return summariser
}

/** What the monitor made of each reading, in batches. */
export async function* trace(log: Log, site: ReplaySite): AsyncGenerator<TraceLine[]> {
  const replay = new Replay(site, log.description, log.description.firstMs)
  const { structure } = replay.monitored.config
  const names = planSteps(structure.plan).map((step) => levelName(structure.plan, step, unitsOf(structure)))
  for await (const readings of log.batches()) {
    yield readings.map((reading) => {
      replay.read(reading)
      const { monitored } = replay
      const { order } = monitored.state
      const wind = windOf(monitored)
      const { meanMph } = wind
      return {
        time: new Date(reading.atMs).toISOString(),
        gustMph: tenths(reading.gustMph),
        expectedGustMph: advisedGust(monitored.state, wind)?.gustMph ?? null,
        stage: order?.stage ?? null,
        level: names[order?.rank ?? 0] ?? null,
        ...(meanMph !== null && { meanMph: tenths(meanMph) }),
        requiredHeightFt: order?.requiredHeightFt ?? null,
      }
    })
  }
}
