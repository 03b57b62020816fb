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

/** The ids of the actions that are confirmed, though no level in force has them. */
function earlyAnswers({ config, state }: Known): string[] {
  const steps = planSteps(config.structure.plan)
  const orderRank = state.order?.rank ?? 0
  return Object.keys(state.done).filter(
    (doneId) =>
      !steps.some(({ rank, actions }) => rank <= orderRank && actions.some(({ id }) => id === doneId)),
  )
}

function lapsesAtMs({ state }: Known, id: string): number {
  return (state.done[id]?.monoMs ?? -Infinity) + FRESH_MS
}

/**
 * A confirmation stands while its level is in force. Outside it, the work may be undone at any time, so one that is
 * given ahead of the order lasts only a minute, and one that the order has eased past goes at once.
 */
export function lapseActions(known: Known, time: Time, eased = false): void {
  const { state } = known
  const lapsed = earlyAnswers(known).filter((id) => eased || time.monoMs >= lapsesAtMs(known, id))
  if (lapsed.length > 0)
    state.done = Object.fromEntries(Object.entries(state.done).filter(([id]) => !lapsed.includes(id)))
}

/** When time alone will next end a confirmation. */
export function nextLapseMs(known: Known): number {
  return earlyAnswers(known).reduce((ms, id) => Math.min(ms, lapsesAtMs(known, id)), Infinity)
}

/** Starts the time of each action that has come to stand. A worse order gives one that is overdue a new time as well. */
export function askActions(known: Known, worse: boolean, time: Time, events: MonitorEvent[]): void {
  const { state } = known
  if (!known.config.structure.plan.levels) return
  const late = worse ? overdueActions(known, time).map(({ action }) => action.id) : []
  const standing = standingActions(known)
  const wasAsked = standing.every(({ id }) => state.asked[id])
  if (late.length === 0 && wasAsked && standing.length === Object.keys(state.asked).length) return
  const asked = standing.map(({ id: actionId, who, what, withinMs }) => {
    const before = state.asked[actionId]
    const doneBy = state.done[actionId]?.by
    if (!before)
      events.push({ type: 'action-asked', structureId: state.id, actionId, who, what, withinMs, doneBy })
    const again = late.includes(actionId) && { againMs: time.monoMs }
    return [actionId, { sinceMs: time.monoMs, ...before, ...again }] as const
  })
  state.asked = Object.fromEntries(asked)
}
