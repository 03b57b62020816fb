import { wallTimeOf, type Time } from '../time.ts'
import type { OperationsView } from '../view.ts'
import { dailyChecks, localDay } from './operations.ts'
import type { OperationsConfig, OperationsState } from './state.ts'

export function operationsView(config: OperationsConfig, state: OperationsState, time: Time): OperationsView {
  const { event, responsible } = state
  const today = event && localDay(config, time)
  const checks = (event ? dailyChecks(config, state) : []).map(
    ({ id, label }): OperationsView['checks'][number] => {
      const result = state.checks[id]
      const last = result ? { by: result.by, atMs: result.atMs, note: result.note } : null
      // A failure stands, whatever the day, until the check is passed.
      if (result?.passed === false) return { id, label, last, status: 'failed' }
      if (result?.notApplicable) return { id, label, last, status: 'not-applicable' }
      if (result?.day === today) return { id, label, last, status: 'passed' }
      return { id, label, last, status: state.overdue[id] ? 'overdue' : 'due' }
    },
  )
  return {
    event,
    responsible,
    checklist: event
      ? config.lists.opening.map((item) => ({ ...item, done: state.checklist[item.id] ?? null }))
      : [],
    checks,
    checksDueBy: config.checksDueBy,
    holds: state.holds.map(({ untilMs, ...hold }) => ({
      ...hold,
      endsAtMs: untilMs === null ? null : wallTimeOf(untilMs, time),
    })),
  }
}
