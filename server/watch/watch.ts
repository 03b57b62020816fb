import { EventEmitter } from 'node:events'
import {
  acknowledge,
  isSilenced,
  reconcile,
  silence,
  type Alert,
  type AlertBook,
  type AlertChange,
  type Condition,
} from '../../core/alerts.ts'
import type { RecordedEvent, SiteEvent } from '../../core/events.ts'
import type { StructureSlot } from '../../core/monitor/layout.ts'
import type { Restart } from '../../core/monitor/resume.ts'
import type { SiteState } from '../../core/monitor/state.ts'
import { operationsConditions } from '../../core/operations/conditions.ts'
import {
  operate,
  passOperationsTime,
  type OperationsAction,
  type OperationsChange,
} from '../../core/operations/operations.ts'
import { GOAL_POST_LISTS } from '../../core/operations/procedure.ts'
import { newOperations, type OperationsConfig, type OperationsState } from '../../core/operations/state.ts'
import { operationsView } from '../../core/operations/view.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import type { Clock, Time } from '../../core/time.ts'
import type { AlertView, SiteView } from '../../core/view.ts'
import { Structures } from './structures.ts'

export type SiteParts = Omit<SiteView, 'structures' | 'timeMs'>

/** What the rest of the server adds to the picture. */
interface Surroundings {
  conditions: () => Condition[]
  parts: () => Pick<SiteView, 'mode'> &
    Partial<Pick<SiteView, 'forecast' | 'drill' | 'replay' | 'recordingProblem'>>
}

interface WatchEvents {
  /** Something for the record. */
  event: [RecordedEvent]
  /** A reading or a person has moved these structures on. A tick is told of only by the `settled` that follows it. */
  moved: [structures: readonly StructureSlot[]]
  /** The alerts are in line with everything else. `eventful` is whether anything has happened since last time. */
  settled: [eventful: boolean]
}

function alertView(alert: Alert, time: Time): AlertView {
  const { id, kind, structureId, stage, headline, subject, detail, text, active, raisedAtMs, endedAtMs } =
    alert
  return {
    id,
    kind,
    structureId,
    stage,
    headline,
    subject,
    detail,
    instruction: alert.instruction || undefined,
    text,
    active,
    raisedAtMs,
    endedAtMs,
    acknowledgedBy: alert.acknowledgedBy,
    silenced: isSilenced(alert, time),
    quiet: alert.matter === null || undefined,
  }
}

function operationsConfigOf(site: SiteDescription, checksDueBy: string): OperationsConfig {
  return {
    lists: site.lists ?? GOAL_POST_LISTS,
    checksDueBy: checksDueBy.padStart(5, '0'),
    siteName: site.name,
    timeZone: site.timeZone,
    structures: site.structures.map(({ id, structure }) => ({ id, ...structure })),
  }
}

/** A site's whole working state, in memory: monitors, alerts and operations. It does no I/O, so a replay runs it too. */
export class Watch extends EventEmitter<WatchEvents> {
  readonly structures: Structures
  book: AlertBook = { alerts: [], nextId: 1 }
  operations: OperationsState = newOperations(null)
  private operationsConfig: OperationsConfig
  private readonly announced: Condition[] = []
  private eventful = false

  constructor(
    public site: SiteDescription,
    readonly clock: Clock,
    private readonly surroundings: Surroundings,
    checksDueBy = '10:00',
  ) {
    super()
    this.structures = new Structures(site, clock, ({ events, moved }, byTick) => {
      for (const event of events) this.record(event)
      if (!byTick) this.emit('moved', moved)
    })
    this.operationsConfig = operationsConfigOf(site, checksDueBy)
  }

  /** Takes up settings, and carries a state over to them. */
  resume(site: SiteDescription, checksDueBy: string, state: SiteState, how: Restart): void {
    this.site = site
    this.operationsConfig = operationsConfigOf(site, checksDueBy)
    this.structures.resume(site, state, how)
  }

  record(event: SiteEvent): void {
    this.emit('event', { ...event, atMs: Math.round(this.clock().wallMs) })
    if (this.eventful) return
    this.eventful = true
    // A front can move every structure at once; the alerts are then worked out once for all of them.
    setImmediate(() => this.eventful && this.settle())
  }

  tick(): void {
    this.structures.input({ type: 'tick' })
    this.applyOperations(passOperationsTime(this.operationsConfig, this.operations, this.clock()))
    this.settle()
  }

  /** Raises an alert of a kind that is told once. */
  announce(condition: Condition): void {
    this.announced.push(condition)
  }

  settle(): void {
    const time = this.clock()
    const keepClear = this.structures.state.structures.some(({ order }) => order?.stage === 'keep-clear')
    const conditions = [
      ...this.structures.conditions(time),
      ...operationsConditions(this.operationsConfig, this.operations, keepClear, time),
      ...this.surroundings.conditions(),
      ...this.announced.splice(0),
    ]
    this.applyAlerts(reconcile(this.book, conditions, time, { inEvent: this.operations.event !== null }))
    const { eventful } = this
    this.eventful = false
    this.emit('settled', eventful)
  }

  acknowledge(alertId: string, by: string): void {
    this.applyAlerts(acknowledge(this.book, alertId, by))
  }

  silence(alertId: string, by: string): void {
    this.applyAlerts(silence(this.book, alertId, by, this.clock()))
  }

  operate(action: OperationsAction): void {
    this.applyOperations(operate(this.operationsConfig, this.operations, action, this.clock()))
  }

  parts(): SiteParts {
    const time = this.clock()
    return {
      alerts: this.book.alerts.map((alert) => alertView(alert, time)),
      operations: operationsView(this.operationsConfig, this.operations, time),
      forecast: null,
      drill: null,
      replay: null,
      recordingProblem: null,
      ...this.surroundings.parts(),
    }
  }

  view(): SiteView {
    if (this.eventful) this.settle()
    const structures = this.structures.ids.map((id) => this.structures.view(id))
    return { timeMs: Math.round(this.clock().wallMs), structures, ...this.parts() }
  }

  private applyAlerts({ book, events }: AlertChange): void {
    this.book = book
    for (const event of events) this.record(event)
  }

  private applyOperations({ state, events }: OperationsChange): void {
    this.operations = state
    for (const event of events) this.record(event)
  }
}
