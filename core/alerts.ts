import { Refusal } from './errors.ts'
import { STAGES, type Stage } from './plan.ts'
import { MINUTE_MS, type Time } from './time.ts'

export const SILENCE_MS = MINUTE_MS

export type AlertKind =
  | 'order'
  | 'not-lowered'
  | 'low-factor'
  | 'no-data'
  | 'sensor'
  | 'outlook'
  | 'weather'
  | 'hold'
  | 'check'
  | 'overstay'
  | 'channel'
  | 'store'
  | 'drill'

/** Something that is true now and that a person must hear of. */
export interface Condition {
  /** The same for as long as it is the same matter. */
  key: string
  /** The key of a matter that this one overtakes, as an order does the advice that foresaw it. */
  replaces?: string
  kind: AlertKind
  structureId: string | null
  /** How urgent it is, as the stage it ranks with. It is set against each recipient's lowest stage. */
  stage: Stage
  /** A rise alerts again; a fall does not. */
  severity: number
  /** What to do, or what is wrong: `LOWER SCREEN TO 25 FT`. */
  headline: string
  /** Where: a structure's or the site's name. The one part that a short message may cut. */
  subject: string
  /** `gust 32.0 mph at 14:05`. */
  detail: string
}

/**
 * The life cycle follows ISA-18.2: unacknowledged, acknowledged, ended but unacknowledged. An alert that has both ended
 * and been acknowledged is closed, and leaves the list.
 */
export interface Alert extends Condition {
  id: string
  /** Headline, subject and detail as one line. */
  text: string
  active: boolean
  raisedAtMs: number
  endedAtMs: number | null
  acknowledgedBy: string | null
  /** On the monotonic clock. */
  silencedUntilMs: number | null
}

export interface AlertBook {
  alerts: Alert[]
  nextId: number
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
  return { ...condition, text: `${condition.headline}: ${condition.subject}, ${condition.detail}` }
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

function open(alerts: Alert[]): Alert[] {
  return alerts.filter((alert) => alert.active || alert.acknowledgedBy === null).sort(byUrgency)
}

/** Brings the alerts into line with all that is true now. The same book comes back where nothing changed. */
export function reconcile(book: AlertBook, conditions: Condition[], time: Time): AlertChange {
  const unmatched = new Map(book.alerts.map((alert) => [alert.key, alert]))
  const alerts: Alert[] = []
  const events: AlertEvent[] = []
  let { nextId } = book
  const replaced = new Set<string | undefined>()
  let reworded = false

  for (const condition of conditions) {
    const known = unmatched.get(condition.key)
    unmatched.delete(condition.key)
    const now = worded(condition)
    if (!known || condition.severity > known.severity) {
      // A worse order gets a new id, so that a tap meant for the old one cannot acknowledge it.
      if (known) events.push(eventOf('superseded', known))
      const alert: Alert = {
        ...now,
        id: String(nextId++),
        active: true,
        raisedAtMs: time.wallMs,
        endedAtMs: null,
        acknowledgedBy: null,
        silencedUntilMs: null,
      }
      replaced.add(condition.replaces)
      alerts.push(alert)
      events.push(eventOf('raised', alert))
      continue
    }
    const alert = { ...known, ...now, active: true, endedAtMs: null }
    if (!known.active) events.push(eventOf('returned', alert))
    else if (condition.severity < known.severity) events.push(eventOf('eased', alert))
    reworded ||= now.text !== known.text || now.stage !== known.stage
    alerts.push(alert)
  }

  for (const alert of unmatched.values()) {
    if (replaced.has(alert.key)) {
      events.push(eventOf('superseded', alert))
      continue
    }
    if (alert.active) events.push(eventOf('ended', alert))
    alerts.push(alert.active ? { ...alert, active: false, endedAtMs: time.wallMs } : alert)
  }
  return { book: events.length > 0 || reworded ? { alerts: open(alerts), nextId } : book, events }
}

function amend(book: AlertBook, alert: Alert, changes: Partial<Alert>): AlertBook {
  return {
    ...book,
    alerts: open(book.alerts.map((each) => (each === alert ? { ...alert, ...changes } : each))),
  }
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
  return { book: amend(book, alert, { acknowledgedBy: by }), events: [eventOf('acknowledged', alert, by)] }
}

/** Quiets tablets and sirens for a minute. The alert stays unacknowledged, and messages go on. */
export function silence(book: AlertBook, id: string, by: string, time: Time): AlertChange {
  const alert = find(book, id)
  const silencedUntilMs = time.monoMs + SILENCE_MS
  return { book: amend(book, alert, { silencedUntilMs }), events: [eventOf('silenced', alert, by)] }
}

export function isSilenced(alert: Alert, time: Time): boolean {
  return time.monoMs < (alert.silencedUntilMs ?? -Infinity)
}
