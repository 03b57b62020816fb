// The fourth step: whether a condition is new, answered or ended. alert-kinds.ts says how each kind behaves.
import { ruleFor, type AlertKind } from './alert-kinds.ts'
import { Refusal } from './errors.ts'
import { STAGES, type Stage } from './plan.ts'
import { MINUTE_MS, type Time } from './time.ts'

export const SILENCE_MS = MINUTE_MS

/** Something that is true now and that a person must hear of. */
export interface Condition {
  /** The same for as long as it is the same matter. */
  key: string
  /** The keys of matters that this one overtakes, as an order does the advice that foresaw it. */
  replaces?: string | string[]
  kind: AlertKind
  structureId: string | null
  /** How urgent it is, as the stage it ranks with. It is set against each recipient's lowest stage. */
  stage: Stage
  /** A rise alerts again; a fall does not. */
  severity: number
  /** Rises each time that the same matter happens anew. */
  episode?: number
  /** What to do, or what is wrong: `LOWER SCREEN TO 25 FT`. */
  headline: string
  /** Where: a structure's or the site's name. The one part that a short message may cut. */
  subject: string
  /** `gust 32.0 mph at 14:05`. */
  detail: string
  /** What to do about it, in full. */
  instruction?: string
  /** The roles or names that owe that work. They are told at once, whoever else has answered. */
  owners?: string[]
  /** For a rationed kind: the matter that it counts as. Null while it is too unlikely for a phone or a siren. */
  matter?: string | null
}

/**
 * The life cycle follows ISA-18.2: unacknowledged, acknowledged, ended but unacknowledged. An alert that has both ended
 * and been acknowledged is closed, and leaves the list. So is one that ends while too unlikely to ask for an answer.
 */
export interface Alert extends Condition {
  id: string
  /** All its words as one line. */
  text: string
  active: boolean
  raisedAtMs: number
  endedAtMs: number | null
  acknowledgedBy: string | null
  /** On the monotonic clock. */
  silencedUntilMs: number | null
  /** On the monotonic clock: when it last ended, or came back within its off delay. */
  flippedMs?: number
  /** On the monotonic clock, where its answer will run out. */
  answeredMs?: number
  /** It was answered while too unlikely to sound, which is no answer to it once it is likely. */
  answeredUnlikely?: true
}

export interface AlertBook {
  alerts: Alert[]
  nextId: number
  /** Closed, but within their off delay: one that comes back now is the same alert. */
  resting?: Alert[]
}

export interface AlertEvent {
  type: 'alert'
  change: 'raised' | 'eased' | 'returned' | 'superseded' | 'ended' | 'acknowledged' | 'silenced'
  alertId: string
  kind: AlertKind
  stage: Stage
  structureId: string | null
  text: string
  by?: string
}

export interface AlertChange {
  book: AlertBook
  events: AlertEvent[]
}

function eventOf(change: AlertEvent['change'], alert: Alert, by?: string): AlertEvent {
  const { id: alertId, kind, stage, structureId, text } = alert
  return { type: 'alert', change, alertId, kind, stage, structureId, text, ...(by ? { by } : {}) }
}

function worded(condition: Condition): Condition & { text: string } {
  const { headline, subject, detail, instruction } = condition
  return { ...condition, text: `${headline}: ${subject}, ${detail}${instruction ? `. ${instruction}` : ''}` }
}

/** Active before ended, then the most urgent; at one stage the order itself leads, then the latest. */
function byUrgency(a: Alert, b: Alert): number {
  return (
    Number(b.active) - Number(a.active) ||
    STAGES.indexOf(b.stage) - STAGES.indexOf(a.stage) ||
    Number(b.kind === 'order') - Number(a.kind === 'order') ||
    Number(b.id) - Number(a.id)
  )
}

function bookOf(all: Alert[], nextId: number): AlertBook {
  const isOpen = (alert: Alert): boolean =>
    alert.active || (alert.acknowledgedBy === null && alert.matter !== null)
  const resting = all.filter((alert) => !isOpen(alert) && ruleFor(alert).onMs > 0)
  return { alerts: all.filter(isOpen).sort(byUrgency), nextId, ...(resting.length > 0 && { resting }) }
}

export function areAkin(a: Alert, b: Alert): boolean {
  return (ruleFor(a).cause ?? a.kind) === (ruleFor(b).cause ?? b.kind)
}

/** One gust, or one sensor's silence, raises an alert for each of its structures at the same moment. */
export function sameCause(a: Alert, b: Alert): boolean {
  return (
    a.id === b.id ||
    (areAkin(a, b) && a.raisedAtMs === b.raisedAtMs && a.structureId !== null && b.structureId !== null)
  )
}

export function overtakes(condition: Condition, { key }: Condition): boolean {
  return [condition.replaces].flat().includes(key)
}

function isResting(alert: Alert, time: Time): boolean {
  const { onMs, offMs } = ruleFor(alert)
  return onMs > 0 && !alert.active && time.monoMs - (alert.flippedMs ?? -Infinity) < offMs
}

/** It has come back within its off delay, and has yet to last long enough to be heard again. */
export function isQuiet({ active, flippedMs }: Alert): boolean {
  return active && flippedMs !== undefined
}

function isNew(condition: Condition, known: Alert, time: Time, inEvent: boolean): boolean {
  const { newWith, onMs, remindMs } = ruleFor(condition)
  const hasLasted = (sinceMs = Infinity, forMs: number): boolean => time.monoMs - sinceMs >= forMs
  return (
    newWith.some((field) => (condition[field] ?? 0) > (known[field] ?? 0)) ||
    (known.answeredUnlikely && condition.matter !== null) ||
    (isQuiet(known) && hasLasted(known.flippedMs, onMs)) ||
    (inEvent && hasLasted(known.answeredMs, remindMs))
  )
}

function raised(condition: Condition, id: number, time: Time): Alert {
  const unanswered = { endedAtMs: null, acknowledgedBy: null, silencedUntilMs: null }
  return { ...worded(condition), id: String(id), active: true, raisedAtMs: time.wallMs, ...unanswered }
}

/** The same alert, as things are now. */
function continued(condition: Condition, known: Alert, time: Time): Alert {
  const alert = { ...known, ...worded(condition), active: true, endedAtMs: null }
  if (!known.active) alert.flippedMs = isResting(known, time) ? time.monoMs : undefined
  if (known.acknowledgedBy !== null && ruleFor(known).remindMs < Infinity) alert.answeredMs ??= time.monoMs
  return alert
}

/** Brings the alerts into line with all that is true now. The same book comes back where nothing changed. */
export function reconcile(
  book: AlertBook,
  conditions: Condition[],
  time: Time,
  { inEvent = false } = {},
): AlertChange {
  const resting = book.resting?.filter((alert) => isResting(alert, time)) ?? []
  const unmatched = new Map([...resting, ...book.alerts].map((alert) => [alert.key, alert]))
  const alerts: Alert[] = []
  const events: AlertEvent[] = []
  const fresh: Alert[] = []
  let { nextId } = book
  let changed = resting.length !== (book.resting?.length ?? 0)

  for (const condition of conditions) {
    const known = unmatched.get(condition.key)
    unmatched.delete(condition.key)
    if (!known || isNew(condition, known, time, inEvent)) {
      // It gets a new id, so that a tap meant for the old one cannot acknowledge it.
      if (known) events.push(eventOf('superseded', known))
      const alert = raised(condition, nextId++, time)
      fresh.push(alert)
      events.push(eventOf('raised', alert))
      continue
    }
    const alert = continued(condition, known, time)
    if (!known.active) events.push(eventOf('returned', alert))
    else if (condition.severity < known.severity) events.push(eventOf('eased', alert))
    changed ||= (['text', 'stage', 'matter', 'answeredMs'] as const).some(
      (field) => alert[field] !== known[field],
    )
    alerts.push(alert)
  }

  for (const alert of unmatched.values()) {
    if (fresh.some((other) => overtakes(other, alert))) events.push(eventOf('superseded', alert))
    else if (!alert.active || (ruleFor(alert).once && alert.acknowledgedBy === null)) alerts.push(alert)
    else {
      events.push(eventOf('ended', alert))
      alerts.push({ ...alert, active: false, endedAtMs: time.wallMs, flippedMs: time.monoMs })
    }
  }
  return { book: changed || events.length > 0 ? bookOf([...fresh, ...alerts], nextId) : book, events }
}

function amend(book: AlertBook, alert: Alert, changes: Partial<Alert>): AlertBook {
  const alerts = book.alerts.map((each) => (each === alert ? { ...alert, ...changes } : each))
  return bookOf([...alerts, ...(book.resting ?? [])], book.nextId)
}

function find(book: AlertBook, id: string): Alert {
  const alert = book.alerts.find((each) => each.id === id)
  if (!alert) throw new Refusal('That alert is closed, or a later one has taken its place.')
  return alert
}

/** The first name stands. */
export function acknowledge(book: AlertBook, id: string, by: string): AlertChange {
  const alert = find(book, id)
  if (alert.acknowledgedBy !== null) return { book, events: [] }
  const answer = { acknowledgedBy: by, ...(alert.matter === null && { answeredUnlikely: true as const }) }
  return { book: amend(book, alert, answer), events: [eventOf('acknowledged', alert, by)] }
}

/** Quiets tablets and sirens for a minute. The alert stays unacknowledged, and messages go on. */
export function silence(book: AlertBook, id: string, by: string, time: Time): AlertChange {
  const alert = find(book, id)
  const silencedUntilMs = time.monoMs + SILENCE_MS
  return { book: amend(book, alert, { silencedUntilMs }), events: [eventOf('silenced', alert, by)] }
}

export function isSilenced(alert: Alert, time: Time): boolean {
  return isQuiet(alert) || time.monoMs < (alert.silencedUntilMs ?? -Infinity)
}
