// Each piece of work that the plan asked for, and how long it took against the time allowed.
import { heightText } from '../../../core/display.ts'
import { planSteps } from '../../../core/plan.ts'
import { planAt, stepOf } from '../history.ts'
import { inPeriod } from '../period.ts'
import type { Logged } from '../reader.ts'
import { eraAt, type StructureEra } from '../setup.ts'
import type { Order } from './orders.ts'
import type { Context } from './parts.ts'

export interface Work {
  atMs: number
  what: string
  who: string | null
  allowedMs: number
  /** With no time taken, it had been done before it was asked for. */
  done?: { tookMs: number; by: string }
}

export function isLate({ done, allowedMs }: Work): boolean {
  return !done || done.tookMs > allowedMs
}

function actionsOf({ period }: Context, journal: Logged[], eras: StructureEra[]): Work[] {
  const all: Work[] = []
  const open = new Map<string, Work>()
  for (const event of journal) {
    if (event.type === 'action-asked' && event.withinMs !== null) {
      const { atMs, what, who, withinMs: allowedMs, doneBy } = event
      const work = {
        atMs,
        what,
        who,
        allowedMs,
        done: doneBy === undefined ? undefined : { tookMs: 0, by: doneBy },
      }
      open.set(event.actionId, work)
      if (inPeriod(period, event)) all.push(work)
    } else if (event.type === 'action-done' || event.type === 'action-not-done') {
      const work = open.get(event.actionId)
      if (work && event.type === 'action-not-done') work.done = undefined
      else if (work) work.done ??= { tookMs: event.atMs - work.atMs, by: event.by }
    } else if (event.type === 'step' && !event.worse) {
      // Once the order has eased past an action, a later confirmation answers nothing.
      const plan = planAt(eras, event.atMs)
      const steps = plan ? planSteps(plan).slice(0, (stepOf(event, plan)?.rank ?? 0) + 1) : []
      for (const id of open.keys())
        if (!steps.some(({ actions }) => actions.some((each) => each.id === id))) open.delete(id)
    }
  }
  return all
}

function loweringsOf({ setup, units }: Context, orders: Order[], eras: StructureEra[]): Work[] {
  return orders.flatMap(({ step, tooHigh, lowered }, i): Work | Work[] => {
    const before = orders[i - 1]
    const isRepeat =
      before?.tooHigh && before.step.requiredHeightFt === step.requiredHeightFt && before.lowered === lowered
    // From keep-clear on, nobody may go to the structure.
    if (!tooHigh || !step.worse || isRepeat || step.stage === 'keep-clear') return []
    const era = eraAt(setup.eras, step.atMs)
    return {
      atMs: step.atMs,
      what: `Lower to ${heightText(step.requiredHeightFt ?? 0, units)}`,
      who: planAt(eras, step.atMs)?.loweredBy ?? null,
      allowedMs: era?.site.loweringMs ?? 0,
      done: lowered && { tookMs: lowered.atMs - step.atMs, by: lowered.by },
    }
  })
}

/** `journal` is all of one structure's events. */
export function workOf(context: Context, journal: Logged[], eras: StructureEra[], orders: Order[]): Work[] {
  return [...actionsOf(context, journal, eras), ...loweringsOf(context, orders, eras)]
}
