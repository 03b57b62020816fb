// The actions of a plan's levels: which stand, which are confirmed, and which are overdue. They lapse as heights do.
import { InputError } from '../errors.ts'
import type { MonitorEvent } from '../events.ts'
import { actionsAt, planSteps, type Action } from '../plan.ts'
import type { Time } from '../time.ts'
import { FRESH_MS, isAbove, positionOf } from './height.ts'
import type { Monitored } from './state.ts'

type Known = Pick<Monitored, 'config' | 'state'>

/** Whether a level has been carried out: its height, and its timed actions or, with none of those, all of them. */
export function isDoneIn({ config, state }: Known): (levelName: string) => boolean {
  return (levelName) => {
    const step = planSteps(config.structure.plan).find(({ name }) => name === levelName)
    if (!step || isAbove(positionOf(config, state), step.requiredHeightFt)) return false
    const timed = step.actions.filter(({ withinMs }) => withinMs !== null)
    return (timed.length > 0 ? timed : step.actions).every(({ id }) => state.done[id])
  }
}

export function standingActions(known: Known): Action[] {
  const { plan } = known.config.structure
  const step = plan.levels && planSteps(plan)[known.state.order?.rank ?? 0]
  return step ? actionsAt(plan, step, isDoneIn(known)) : []
}

/** Each standing action that is past its time, with the latest deadline that it has passed. */
export function overdueActions(known: Known, time: Time): { action: Action; dueMs: number }[] {
  return standingActions(known).flatMap((action) => {
    const { sinceMs, againMs } = known.state.asked[action.id] ?? {}
    const dueMs = [againMs, sinceMs]
      .map((fromMs) => (fromMs ?? Infinity) + (action.withinMs ?? Infinity))
      .find((ms) => ms <= time.monoMs)
    return dueMs === undefined || known.state.done[action.id] ? [] : { action, dueMs }
  })
}

export function confirmAction(
  { config, state }: Known,
  { actionId, by, type }: { type: 'done' | 'not-done'; actionId: string; by: string },
  time: Time,
): MonitorEvent {
  const actions = planSteps(config.structure.plan).flatMap((step) => step.actions)
  const action = actions.find(({ id }) => id === actionId)
  if (!action) throw new NoSuchAction("This structure's plan has no action with that id.")
  const { [actionId]: first, ...others } = state.done
  const mark = { by, atMs: time.wallMs, ...first, monoMs: time.monoMs }
  state.done = type === 'done' ? { ...others, [actionId]: mark } : others
  return { type: `action-${type}`, structureId: state.id, actionId, what: action.what, by }
}

export class NoSuchAction extends InputError {}

/**
 * A confirmation stands while its level is in force. Outside it, the work may be undone at any time, so one that is
 * given ahead of the order lasts only a minute, and one that the order has eased past goes at once.
 */
export function lapseActions({ config, state }: Known, time: Time, eased = false): void {
  if (Object.keys(state.done).length === 0) return
  const inForce = planSteps(config.structure.plan)
    .slice(0, (state.order?.rank ?? 0) + 1)
    .flatMap(({ actions }) => actions.map(({ id }) => id))
  state.done = Object.fromEntries(
    Object.entries(state.done).filter(
      ([id, { monoMs }]) => inForce.includes(id) || (!eased && time.monoMs - monoMs < FRESH_MS),
    ),
  )
}

/** Whether an action has been confirmed that no level has asked for yet. */
export function hasEarlyAnswer({ state }: Known): boolean {
  return Object.keys(state.done).some((id) => !state.asked[id])
}

/** Starts the time of each action that has come to stand. A worse order gives one that is overdue a new time as well. */
export function askActions(known: Known, worse: boolean, time: Time, events: MonitorEvent[]): void {
  const { state } = known
  if (!known.config.structure.plan.levels) return
  const late = worse ? overdueActions(known, time).map(({ action }) => action.id) : []
  const asked = standingActions(known).map(({ id: actionId, who, what, withinMs }) => {
    const before = state.asked[actionId]
    const doneBy = state.done[actionId]?.by
    if (!before)
      events.push({ type: 'action-asked', structureId: state.id, actionId, who, what, withinMs, doneBy })
    const again = late.includes(actionId) && { againMs: time.monoMs }
    return [actionId, { sinceMs: time.monoMs, ...before, ...again }] as const
  })
  state.asked = Object.fromEntries(asked)
}
