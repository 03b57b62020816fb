// The one way that a log is run through the monitor: for a summary, a trace or the dashboard.
import type { Condition } from '../../core/alerts.ts'
import { SLOW_MS } from '../../core/gust.ts'
import type { LogDescription, LogReading } from '../../core/log.ts'
import { staleAfterMs } from '../../core/monitor/cadence.ts'
import { allClearStatus } from '../../core/monitor/order.ts'
import type { Monitored, StructureState } from '../../core/monitor/state.ts'
import { windOf } from '../../core/monitor/wind.ts'
import { isEvacuation } from '../../core/plan.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import type { ReplayView } from '../../core/view.ts'
import { weatherConditions } from '../../core/weather/conditions.ts'
import type { ReportPlayer } from '../../weather/report-log.ts'
import { Watch } from '../watch/watch.ts'

type LogFacts = Pick<LogDescription, 'timeZone' | 'basis' | 'sensors' | 'speedOverMs'>

/** A site, with the airport's reports where those are played beside the log. */
export type ReplaySite = SiteDescription & { playReports?: () => ReportPlayer }

/** Who is recorded as doing what a person would have had to. */
export const STAND_IN = 'Replay (assumed)'

/** The log's sensors stand in for the site's, on its first structure. */
function siteFor(site: SiteDescription, { timeZone, sensors }: LogFacts): SiteDescription {
  return {
    ...site,
    timeZone,
    sensors: sensors.map((sensor) => ({ ...sensor, gustFactor: 1, heightFt: null, distanceFt: null })),
    structures: site.structures
      .slice(0, 1)
      .map((each) => ({ ...each, sensorIds: sensors.map(({ id }) => id) })),
  }
}

/** A copy of its structure follows it, on the same sensors. */
function withTwin(site: SiteDescription): SiteDescription {
  const twins = site.structures.map((each) => ({ ...each, id: `${each.id} twin` }))
  return { ...site, structures: [...site.structures, ...twins] }
}

interface Extras {
  /** Given where it is played on a dashboard. */
  view?: () => ReplayView
  /** Gives the crew a copy of the structure, so that their work does not change the orders of the first. */
  crewApart?: boolean
}

/** A watch of its own, with no store and no recipients. The log's clock is both its wall and its monotonic time. */
export class Replay {
  readonly watch: Watch
  private readonly paces: Map<string, { staleMs: number; overlapMs: number; basis: LogFacts['basis'] }>
  /** When the last of the sensors will have been quiet too long. */
  silentAtMs = Infinity
  /** The structures after the last reading. While the list is the same, no all-clear can have fallen due. */
  private judged: readonly StructureState[] = []
  private readonly isShown: boolean
  readonly reports: ReportPlayer | undefined
  /** Told when thunder starts or ends, which no event marks. */
  onThunder = (): void => {}

  constructor(
    { playReports, ...site }: ReplaySite,
    facts: LogFacts,
    public nowMs: number,
    { view, crewApart }: Extras = {},
  ) {
    const played = siteFor(site, facts)
    this.isShown = view !== undefined
    this.reports = playReports?.()
    this.watch = new Watch(
      crewApart ? withTwin(played) : played,
      () => ({ monoMs: this.nowMs, wallMs: this.nowMs }),
      {
        conditions: () => this.weatherConditions(),
        parts: () => ({ mode: 'replay', replay: view?.() ?? null }),
      },
    )
    const { sensors, basis, speedOverMs = 0 } = facts
    this.paces = new Map(
      sensors.map(({ id, intervalMs }) => [
        id,
        {
          staleMs: staleAfterMs(intervalMs),
          overlapMs: Math.max(0, speedOverMs - (intervalMs ?? 0)),
          // The log's own is that of its slowest sensor.
          basis: Math.max(intervalMs ?? Infinity, speedOverMs) <= SLOW_MS ? 'gust' : basis,
        },
      ]),
    )
  }

  get monitored(): Monitored {
    return this.watch.structures.monitored(this.watch.site.structures[0]?.id ?? '')
  }

  /** The structure that the crew work on. */
  get crewed(): Monitored {
    return this.watch.structures.monitored(this.watch.site.structures.at(-1)?.id ?? '')
  }

  private weatherConditions(): Condition[] {
    const view = this.reports?.view
    const context = {
      site: this.watch.site,
      nowMs: this.nowMs,
      inEvent: false,
      lightningHold: false,
      deadFeed: null,
      deafDetectors: [],
    }
    return view ? weatherConditions(view, context) : []
  }

  /** No timer runs between readings, so the start of a gap is ticked here. */
  passTo(atMs: number): void {
    if (atMs > this.silentAtMs && this.nowMs <= this.silentAtMs) {
      this.nowMs = this.silentAtMs
      this.watch.structures.input({ type: 'tick' })
    }
    this.nowMs = atMs
    const { reports } = this
    if (!reports || atMs < reports.dueMs) return
    const hadThunder = !!reports.view?.thunder
    this.watch.structures.input(reports.playTo(atMs))
    if (hadThunder !== !!reports.view?.thunder) this.onThunder()
  }

  read({ atMs, sensorId, gustMph, speedMph, directionDeg }: LogReading): void {
    const { structures, clock } = this.watch
    this.passTo(atMs)
    if (atMs > this.silentAtMs) structures.input({ type: 'tick' })
    const pace = this.paces.get(sensorId)
    const staleAtMs = atMs + (pace?.staleMs ?? 0)
    this.silentAtMs = this.silentAtMs === Infinity ? staleAtMs : Math.max(this.silentAtMs, staleAtMs)
    const input = {
      type: 'reading',
      sensorId,
      gustMph,
      speedMph,
      overlapMs: pace?.overlapMs,
      directionDeg,
      basis: pace?.basis,
    } as const
    // Only a dashboard needs the chart.
    if (this.isShown) structures.read(input, clock())
    else structures.readUncharted(input, clock())
    if (structures.state.structures === this.judged) return
    this.judged = structures.state.structures
    for (const { id, order } of this.judged) if (order && isEvacuation(order)) this.assumeAllClear(id)
  }

  /** Nobody is there to end an evacuation, so it ends as soon as the rules would let someone do it. */
  private assumeAllClear(structureId: string): void {
    const monitored = this.watch.structures.monitored(structureId)
    const status = allClearStatus(monitored, windOf(monitored))
    const who = { structureId, by: STAND_IN }
    if (status === 'needs-inspection')
      this.watch.structures.input({ type: 'inspection', note: 'Assumed', ...who })
    if (status === 'needs-inspection' || status === 'ready')
      this.watch.structures.input({ type: 'all-clear', ...who })
  }
}

/** Whether an event or alert is about that structure, or the whole site. */
export function concerns(about: object, { config }: Monitored): boolean {
  return !('structureId' in about) || (about.structureId ?? config.id) === config.id
}
