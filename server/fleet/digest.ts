import { STAGES, type Stage } from '../../core/plan.ts'
import type { SiteSummary } from '../../core/site-summary.ts'
import { FLEET_LIMITS } from './limits.ts'

/** What the fleet keeps of a summary: its worst parts first, cut to a bounded size. */
export interface Digest extends Omit<SiteSummary, 'version' | 'timeZone'> {
  /** The worst order in force: a structure's, a hold's or a weather warning's. Null where the site has had no reading. */
  stage: Stage | null
  order: string | null
  /** How many structures there are, and how many of them have no wind data. Some may not be listed. */
  structureCount: number
  withoutWind: number
  /** Counts the alerts that are not listed too. */
  unanswered: number
}

/** Higher is worse. Doubt ranks under an order to act and over standby, and breaks a tie. */
export function urgency(stage: Stage | null, inDoubt: boolean): number {
  const rank = STAGES.indexOf(stage ?? 'normal')
  return inDoubt ? Math.max(rank, STAGES.indexOf('standby')) + 0.5 : rank
}

function worstFirst<T>(items: T[], rank: (item: T) => number): T[] {
  return items.toSorted((a, b) => rank(b) - rank(a))
}

export function digestOf(summary: SiteSummary): Digest {
  const { name, timeMs, units, responsible, recording, structures } = summary
  const alerts = summary.alerts.filter(({ active }) => active)
  // Lightning or a tornado warning is no calm, though every structure's wind may be.
  const holds = alerts
    .filter(({ kind }) => kind === 'hold' || kind === 'weather')
    .map(({ stage, text }) => ({ stage, order: text }))
  const [worst] = worstFirst([...structures, ...holds], ({ stage }) => (stage ? urgency(stage, false) : -1))
  const digest: Digest = {
    name,
    timeMs,
    units,
    responsible,
    recording,
    stage: worst?.stage ?? null,
    order: worst?.order ?? null,
    structureCount: structures.length,
    withoutWind: structures.filter(({ live }) => !live).length,
    unanswered: alerts.filter(({ acknowledgedBy, quiet }) => acknowledgedBy === null && !quiet).length,
    structures: worstFirst(structures, ({ stage, live }) => urgency(stage, !live)).slice(
      0,
      FLEET_LIMITS.structures,
    ),
    alerts: alerts.slice(0, FLEET_LIMITS.alerts),
  }
  const cut = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? value.slice(0, FLEET_LIMITS.textCharacters) : value
  return JSON.parse(JSON.stringify(digest, cut)) as Digest
}
