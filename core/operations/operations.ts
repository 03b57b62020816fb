import { localText } from '../display.ts'
import { InputError, Refusal } from '../errors.ts'
import type { OperationsEvent } from '../events.ts'
import type { HoldKind } from '../view.ts'
import { HOUR_MS, MINUTE_MS, type Time } from '../time.ts'
import { CHECKLIST, NO_PAPERWORK, type Item, type OperationsConfig, type OperationsState } from './state.ts'

const LIGHTNING_HOLD_MS = 30 * MINUTE_MS
/** A build that starts after the day's deadline gets this long for its first checks. */
const FIRST_CHECKS_MS = HOUR_MS

export type OperationsAction = { by: string } & (
  | { type: 'start'; name: string; responsible: string }
  | { type: 'end' }
  | { type: 'handover'; to: string }
  | { type: 'checklist'; itemId: string; note: string }
  | { type: 'check'; checkId: string; passed: boolean; note: string }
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

function labelOf(items: Item[], id: string): string {
  const item = items.find((each) => each.id === id)
  if (!item)
    throw new InputError(
      `There is no such item. Expected one of: ${items.map((each) => each.id).join(', ')}.`,
    )
  return item.label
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
      const { itemId, note } = action
      const label = labelOf(CHECKLIST, itemId)
      const checklist = { ...state.checklist, [itemId]: { by, note, atMs: time.wallMs } }
      return change({ checklist }, { type: 'checklist', itemId, label, note, by })
    }

    case 'check': {
      running()
      const { checkId, passed, note } = action
      const label = labelOf(config.checks, checkId)
      if (!passed && !note) throw new InputError('Say in the note what is wrong.')
      const day = localDay(config, time)
      const checks = { ...state.checks, [checkId]: { by, note, atMs: time.wallMs, passed, day } }
      const overdue = Object.fromEntries(Object.entries(state.overdue).filter(([id]) => id !== checkId))
      return change({ checks, overdue }, { type: 'check', checkId, label, day, passed, note, by })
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
    for (const { id, label } of clock >= config.checksDueBy ? config.checks : []) {
      if (state.checks[id]?.day === day || overdue[id] === day) continue
      overdue[id] = day
      events.push({ type: 'check-overdue', checkId: id, label, day })
    }
  }
  if (events.length === 0) return { state, events }
  return { state: { ...state, overdue, holds: state.holds.filter((hold) => !ended.includes(hold)) }, events }
}
