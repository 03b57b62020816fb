import { localText } from '../display.ts'
import { InputError, Refusal } from '../errors.ts'
import type { OperationsEvent } from '../events.ts'
import type { HoldKind } from '../view.ts'
import { HOUR_MS, MINUTE_MS, type Time } from '../time.ts'
import { GOAL_POST_LISTS, isComparison, type Item, type Lists } from './procedure.ts'
import { NO_PAPERWORK, type OperationsConfig, type OperationsState } from './state.ts'

const LIGHTNING_HOLD_MS = 30 * MINUTE_MS
/** A build that starts after the day's deadline gets this long for its first checks. */
const FIRST_CHECKS_MS = HOUR_MS

export type OperationsAction = { by: string } & (
  | { type: 'start'; name: string; responsible: string }
  | { type: 'end' }
  | { type: 'handover'; to: string }
  | { type: 'checklist'; itemId: string; note: string; notApplicable?: true; sensor?: string; meter?: string }
  | { type: 'check'; checkId: string; passed: boolean; note: string; notApplicable?: true }
  | { type: 'hold'; kind: HoldKind; reason: string }
  | { type: 'end-hold'; kind: HoldKind; note: string }
)

export interface OperationsChange {
  state: OperationsState
  events: OperationsEvent[]
}

export function localDay(config: OperationsConfig, time: Time): string {
  return localText(time.wallMs, config.timeZone).slice(0, 10)
}

/** The daily checks, with any that has failed and has since left the list: only a pass ends a failure. */
export function dailyChecks({ lists }: OperationsConfig, { checks }: OperationsState): Item[] {
  const left = Object.entries(checks).filter(
    ([id, { passed }]) => !passed && !lists.daily.some((item) => item.id === id),
  )
  const labelled = left.map(
    ([id, { note }]) => GOAL_POST_LISTS.daily.find((item) => item.id === id) ?? { id, label: note },
  )
  return [...lists.daily, ...labelled]
}

function labelOf(items: Item[], list: keyof Lists, id: string): string {
  const item = [...items, ...GOAL_POST_LISTS[list]].find((each) => each.id === id)
  if (!item)
    throw new InputError(
      `There is no such item. Expected one of: ${items.map((each) => each.id).join(', ')}.`,
    )
  return item.label
}

/** A comparison's note begins with its two figures. */
function noteOf(action: Extract<OperationsAction, { type: 'checklist' }>): string {
  const { itemId, note, notApplicable, sensor = '', meter = '' } = action
  if (!isComparison(itemId) && (sensor || meter))
    throw new InputError('Only a comparison with a meter takes figures.')
  if (!isComparison(itemId) || notApplicable) return note
  if (![sensor, meter].every((figure) => /^\d/.test(figure)))
    throw new InputError('Give both figures, the sensor’s and the meter’s, such as 12 mph.')
  return `Sensor ${sensor}, hand-held meter ${meter}. ${note}`.trim()
}

/** Applies what a person did. It throws InputError or Refusal where the rules do not allow it. */
export function operate(
  config: OperationsConfig,
  state: OperationsState,
  action: OperationsAction,
  time: Time,
): OperationsChange {
  const { by } = action
  const change = (changes: Partial<OperationsState>, event: OperationsEvent): OperationsChange => ({
    state: { ...state, ...changes },
    events: [event],
  })
  const running = (): string => {
    if (!state.event) throw new Refusal('No event is running. Start one first.')
    return state.event.name
  }

  switch (action.type) {
    case 'start': {
      const { name, responsible } = action
      if (state.event) throw new Refusal('An event is running already. End it first.')
      const event = { name, startedAtMs: time.wallMs }
      return change({ ...NO_PAPERWORK, event, responsible }, { type: 'event-started', name, responsible, by })
    }

    case 'end':
      return change({ ...NO_PAPERWORK, responsible: null }, { type: 'event-ended', name: running(), by })

    case 'handover':
      return change(
        { responsible: action.to },
        { type: 'handover', from: state.responsible, to: action.to, by },
      )

    case 'checklist': {
      running()
      const { itemId, notApplicable } = action
      const label = labelOf(config.lists.opening, 'opening', itemId)
      const note = noteOf(action)
      const checklist = { ...state.checklist, [itemId]: { by, note, atMs: time.wallMs, notApplicable } }
      return change({ checklist }, { type: 'checklist', itemId, label, note, notApplicable, by })
    }

    case 'check': {
      running()
      const { checkId, passed, note, notApplicable } = action
      const label = labelOf(dailyChecks(config, state), 'daily', checkId)
      if (!passed && !note) throw new InputError('Say in the note what is wrong.')
      if (notApplicable && state.checks[checkId]?.passed === false)
        throw new Refusal('This check has failed, so it does apply. Pass it once the fault is put right.')
      const day = localDay(config, time)
      const checks = {
        ...state.checks,
        [checkId]: { by, note, atMs: time.wallMs, passed, day, notApplicable },
      }
      const overdue = Object.fromEntries(Object.entries(state.overdue).filter(([id]) => id !== checkId))
      return change(
        { checks, overdue },
        { type: 'check', checkId, label, day, passed, note, notApplicable, by },
      )
    }

    case 'hold': {
      const { kind } = action
      if (kind === 'other' && !action.reason) throw new InputError('Give the reason for the hold.')
      const standing = state.holds.find((hold) => hold.kind === kind)
      // A second stated reason joins the first, so that ending the hold means answering for both.
      const reasons = kind === 'other' && standing ? [standing.reason, action.reason] : [action.reason]
      const reason = [...new Set(reasons)].join('; ').slice(-1000)
      const untilMs = kind === 'lightning' ? time.monoMs + LIGHTNING_HOLD_MS : null
      const hold = { kind, reason, by, sinceMs: standing?.sinceMs ?? time.wallMs, untilMs }
      const holds = [...state.holds.filter((each) => each !== standing), hold]
      return change({ holds }, { type: 'hold', kind, reason: action.reason, by })
    }

    case 'end-hold': {
      const { kind, note } = action
      if (!state.holds.some((hold) => hold.kind === kind)) throw new Refusal('There is no such hold.')
      if (kind === 'lightning')
        throw new Refusal('A lightning hold ends by itself, 30 minutes after the last strike.')
      if (kind === 'earthquake' && !note) {
        throw new Refusal(
          'An earthquake hold ends only with an inspection: note who made it and what they found.',
        )
      }
      return change(
        { holds: state.holds.filter((hold) => hold.kind !== kind) },
        { type: 'hold-ended', kind, note, by },
      )
    }
  }
}

/** Ends the holds whose time is up and marks the checks that have fallen overdue. */
export function passOperationsTime(
  config: OperationsConfig,
  state: OperationsState,
  time: Time,
): OperationsChange {
  const ended = state.holds.filter(({ untilMs }) => untilMs !== null && time.monoMs >= untilMs)
  const events: OperationsEvent[] = ended.map(({ kind }) => ({ type: 'hold-ended', kind, note: '' }))
  const overdue = { ...state.overdue }

  if (state.event && time.wallMs - state.event.startedAtMs >= FIRST_CHECKS_MS) {
    const [day = '', clock = ''] = localText(time.wallMs, config.timeZone).split(' ')
    for (const { id, label } of clock >= config.checksDueBy ? config.lists.daily : []) {
      if (state.checks[id]?.day === day || state.checks[id]?.notApplicable || overdue[id] === day) continue
      overdue[id] = day
      events.push({ type: 'check-overdue', checkId: id, label, day })
    }
  }
  if (events.length === 0) return { state, events }
  return { state: { ...state, overdue, holds: state.holds.filter((hold) => !ended.includes(hold)) }, events }
}
