import type { HoldKind, Tick } from '../view.ts'
import type { Lists } from './procedure.ts'

export interface OperationsConfig {
  siteName: string
  timeZone: string
  lists: Lists
  /** `10:00`, local time. */
  checksDueBy: string
  structures: { id: string; name: string; maxDaysInPlace: number | null }[]
}

interface Hold {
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
