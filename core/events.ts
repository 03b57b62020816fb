import type { AlertEvent } from './alerts.ts'
import type { Basis } from './messages.ts'
import type { Stage } from './plan.ts'
import type { PrivateSettings } from './site-changes.ts'
import type { SiteDescription } from './site-description.ts'
import type { Position } from './structures/types.ts'
import type { HoldKind, OutlookSource } from './view.ts'

export type MonitorEvent = { structureId: string } & (
  | {
      type: 'step'
      /** Its place in the plan. Missing from what the first release recorded. */
      rank?: number
      level?: string | null
      stage: Stage
      requiredHeightFt: number | null
      /** The governing gust, and where it came from. */
      gustMph: number
      /** Where it was the mean that brought it on. */
      meanMph?: number
      cause: 'measured' | OutlookSource
      worse: boolean
      /** The step stood already, and the wind has come back to an evacuation. */
      again?: true
    }
  /** The outlook began to call for a worse step than the one in force, or (with a null stage) ceased to. */
  | {
      type: 'advice'
      rank?: number | null
      stage: Stage | null
      fromMph: number | null
      source: OutlookSource | null
    }
  | { type: 'feed'; live: boolean }
  | { type: 'spike'; sensorId: string; gustMph: number }
  | { type: 'set-aside'; sensorId: string; gustMph: number; note: string; by: string }
  | { type: 'height'; position: Position; by: string }
  | { type: 'height-lapsed'; position: Position }
  | {
      type: 'action-asked'
      actionId: string
      who: string | null
      what: string
      withinMs: number | null
      doneBy?: string
    }
  | { type: 'action-done'; actionId: string; what: string; by: string }
  | { type: 'action-not-done'; actionId: string; what: string; by: string }
  | { type: 'inspection'; note: string; by: string }
  | { type: 'all-clear'; by: string }
  | { type: 'declared'; gustMph: number; untilMs: number; by: string }
  /** With no `by`, its time ran out. */
  | { type: 'declaration-ended'; by?: string }
)

export type OperationsEvent =
  | { type: 'event-started'; name: string; responsible: string; by: string }
  | { type: 'event-ended'; name: string; by: string }
  | { type: 'handover'; from: string | null; to: string; by: string }
  | { type: 'checklist'; itemId: string; label: string; note: string; notApplicable?: true; by: string }
  /** `day` is the site's local date, as 2026-06-13. */
  | {
      type: 'check'
      checkId: string
      label: string
      day: string
      passed: boolean
      notApplicable?: true
      note: string
      by: string
    }
  | { type: 'check-overdue'; checkId: string; label: string; day: string }
  | { type: 'hold'; kind: HoldKind; reason: string; by: string }
  | { type: 'hold-ended'; kind: HoldKind; note: string; by?: string }

export interface DeliveryEvent {
  type: 'delivery'
  alertId: string
  recipient: string
  channel: string
  /** `accepted` is the service's word that it has the message; only a person acknowledges. */
  outcome: 'accepted' | 'retrying' | 'failed' | 'dropped'
  detail: string
}

type ServerEvent =
  | { type: 'started'; version: string }
  | { type: 'stopped' }
  /** The wall clock was set, forward or back. */
  | { type: 'clock-step'; byMs: number }
  /** Written whenever the settings differ from the last that were recorded. With no `by`, the files were read at a start. */
  | {
      type: 'site'
      sha256: string
      site: SiteDescription
      others?: PrivateSettings
      /** During an event, the parts of the change that need a reason. */
      looser?: string[]
      /** The structures that keep their old plans until their orders end. */
      waiting?: string[]
      by?: string
      reason?: string
      confirmedBy?: string
    }
  /** Each minute, for the charts, where a structure's plan has a limit on the mean. */
  | { type: 'mean'; structureId: string; meanMph: number }
  | { type: 'sign-in'; role: string; by: string }
  | { type: 'sign-in-revoked'; name: string; by: string }
  /** A strike that a weather station reported. `struckAtMs` is by the station's clock. */
  | { type: 'lightning'; sensorId: string; distanceKm: number; struckAtMs: number }
  /** What is known of a sensor's quality changed. `warnings` are sentences. */
  | { type: 'sensor'; sensorId: string; intervalMs: number | null; basis: Basis | null; warnings: string[] }

export type SiteEvent = MonitorEvent | AlertEvent | OperationsEvent | DeliveryEvent | ServerEvent

export type RecordedEvent = SiteEvent & { atMs: number }
