import type { AlertEvent } from './alerts.ts'
import type { DisplayUnits } from './display.ts'
import type { Basis } from './messages.ts'
import type { Stage } from './plan.ts'
import type { Structure } from './structures/index.ts'
import type { Position } from './structures/types.ts'

/** Who says that a gust is coming: the site's own wind, a weather service, or the responsible person. */
export type OutlookSource = 'site' | 'forecast' | 'declared'
export type HoldKind = 'earthquake' | 'lightning' | 'other'

export type MonitorEvent = { structureId: string } & (
  | {
      type: 'step'
      stage: Stage
      requiredHeightFt: number | null
      /** The governing gust, and where it came from. */
      gustMph: number
      cause: 'measured' | OutlookSource
      worse: boolean
    }
  /** The outlook began to call for a worse step than the one in force, or (with a null stage) ceased to. */
  | { type: 'advice'; stage: Stage | null; fromMph: number | null; source: OutlookSource | null }
  | { type: 'feed'; live: boolean }
  | { type: 'spike'; sensorId: string; gustMph: number }
  | { type: 'set-aside'; sensorId: string; gustMph: number; note: string; by: string }
  | { type: 'height'; position: Position; by: string }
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
  | { type: 'checklist'; itemId: string; label: string; note: string; by: string }
  /** `day` is the site's local date, as 2026-06-13. */
  | { type: 'check'; checkId: string; label: string; day: string; passed: boolean; note: string; by: string }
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

export interface SensorDescription {
  id: string
  /** Multiplies each reading, for a sensor too slow to catch a gust. Stored readings are as the sensor gave them. */
  gustFactor: number
  heightFt: number | null
  distanceFt: number | null
  intervalMs: number | null
}

/** All of a site file that anyone may see: no contact details and no secrets. */
export interface SiteDescription {
  id: string
  name: string
  timeZone: string
  units: DisplayUnits
  holdMs: number
  loweringMs: number
  bindingOutlook: boolean
  sensors: SensorDescription[]
  structures: { id: string; sensorIds: string[]; structure: Structure }[]
}

export type ServerEvent =
  | { type: 'started'; version: string }
  | { type: 'stopped' }
  /** Written whenever the site file or a structure file differs from the last one recorded. */
  | { type: 'site'; sha256: string; site: SiteDescription }
  | { type: 'sign-in'; role: string; by: string }
  | { type: 'sign-in-revoked'; name: string; by: string }
  /** What is known of a sensor's quality changed. `warnings` are sentences. */
  | { type: 'sensor'; sensorId: string; intervalMs: number | null; basis: Basis | null; warnings: string[] }

export type SiteEvent = MonitorEvent | AlertEvent | OperationsEvent | DeliveryEvent | ServerEvent

export type RecordedEvent = SiteEvent & { atMs: number }
