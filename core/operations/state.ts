import type { HoldKind, Tick } from '../view.ts'

export interface Item {
  id: string
  label: string
}

/** Done once, before each installation. */
export const CHECKLIST: Item[] = [
  { id: 'responsible', label: 'A responsible person is named and will be present throughout' },
  { id: 'meeting', label: 'The plan has been gone through with the promoter, owner or stage manager' },
  { id: 'cancellation', label: 'It is agreed how the event is cancelled' },
  { id: 'authorities', label: 'The police or fire service has a copy of the plan' },
  { id: 'rigging', label: 'All truss and rigging has been inspected' },
  { id: 'guys', label: 'Guy wires went on as soon as the system reached trim' },
  { id: 'ground', label: 'The ground is level and bears what the engineer requires' },
  { id: 'anemometer', label: 'The anemometer is at tower-top height, within 50 yards (note where)' },
]

export const DAILY_CHECKS: Item[] = [
  { id: 'weather', label: 'Weather forecast read' },
  { id: 'bases', label: 'Tower bases level and plumb' },
  { id: 'guys', label: 'Guy wires taut, ballast unmoved' },
]

export interface OperationsConfig {
  siteName: string
  timeZone: string
  checks: Item[]
  /** `10:00`, local time. */
  checksDueBy: string
  structures: { id: string; name: string; maxDaysInPlace: number | null }[]
}

export interface Hold {
  kind: HoldKind
  reason: string
  by: string
  sinceMs: number
  /** On the monotonic clock. Null for a hold that only a person ends. */
  untilMs: number | null
}

/** Plain data, stored as it is, and never changed in place. */
export interface OperationsState {
  event: { name: string; startedAtMs: number } | null
  responsible: string | null
  checklist: Record<string, Tick>
  /** The latest result of each daily check, with its local date. */
  checks: Record<string, Tick & { passed: boolean; day: string }>
  /** The latest local date on which each check fell overdue, until it is next done. */
  overdue: Record<string, string>
  holds: Hold[]
}

export const NO_PAPERWORK = { event: null, checklist: {}, checks: {}, overdue: {} }

export function newOperations(responsible: string | null): OperationsState {
  return { ...NO_PAPERWORK, responsible, holds: [] }
}
