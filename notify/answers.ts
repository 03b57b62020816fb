import { sameCause, type Alert } from '../core/alerts.ts'
import { SECOND_MS, type Clock } from '../core/time.ts'
import type { Answer } from './channel.ts'
import { isDrillId, type Drill } from './drill.ts'
import type { Escalation } from './escalation.ts'
import type { Outbox } from './outbox.ts'
import type { Roster } from './roster.ts'
import type { Route } from './routes.ts'
import { answerAlert, pairedAlert, type Site } from './wording.ts'

/** Words older than this that answer nothing were not meant for us. */
const STALE_ANSWER_MS = 300 * SECOND_MS

interface Parts {
  clock: Clock
  roster: Roster
  drills: Drill
  escalation: Escalation
  outbox: Outbox
  site: () => Site
  /** The open ones. */
  alerts: () => Alert[]
  acknowledge: (alertId: string, name: string) => void
  /** Sends whatever an answer has made due. */
  work: () => void
}

/** Works out which alerts a person's tap or reply settles. */
export class Answers {
  constructor(private readonly parts: Parts) {}

  /** The alert may have closed since: that is for the alert book to say. */
  verifyLink(token: string): { alertId: string; name: string } | undefined {
    return this.parts.roster.links.verify(token, this.parts.alerts())
  }

  isUnanswered({ id }: Alert): boolean {
    return this.parts.alerts().some((alert) => alert.id === id && alert.acknowledgedBy === null)
  }

  /** One answer covers all that came in the same message. Gives the alerts that it settled. */
  answer(alertId: string, name: string, givenAtMs = Infinity): Alert[] {
    const { alerts, drills, acknowledge } = this.parts
    const named = [...alerts(), drills.alert].find((alert) => alert?.id === alertId)
    if (this.answerDrill(alertId, name)) return named ? [named] : []
    const covered = alerts().filter(
      (alert) =>
        named &&
        (alert === named
          ? this.isUnanswered(alert)
          : sameCause(alert, named) && this.isOwed(alert, name, givenAtMs)),
    )
    for (const { id } of covered) acknowledge(id, name)
    return covered
  }

  /** False where the id is a real alert's. An answer to an earlier drill counts for nothing. */
  answerDrill(alertId: string, name: string): boolean {
    if (!isDrillId(alertId)) return false
    this.parts.drills.answer(alertId, name, this.parts.clock().wallMs)
    this.parts.work()
    return true
  }

  /** Typed words answer all that the person had been told when they typed them. */
  hear(answer: Answer, routes: Route[]): void {
    const { site, clock, alerts, drills, escalation, outbox, work } = this.parts
    const { token, sender, text = '', ageMs = 0 } = answer
    const { wallMs } = clock()
    const paired = routes.find(({ channel }) => channel.replies?.pair?.(answer))
    if (paired)
      outbox.add(paired, { change: 'restored', alert: pairedAlert(site(), paired.recipient.name, wallMs) })
    const signed = token === undefined ? undefined : this.verifyLink(token)
    const route = routes.find(({ recipient, channel }) =>
      token === undefined
        ? channel.replies?.isFrom?.(sender)
        : recipient.name === signed?.name && (channel.replies?.isFrom?.(sender) ?? true),
    )
    if (route && (signed ?? /^(?!\/)\S/.test(text))) {
      const { name } = route.recipient
      const givenAtMs = answer.ageMs === undefined ? Infinity : wallMs - ageMs
      const owed = (byMs: number): Alert[] =>
        [...alerts(), drills.alert ?? []].flat().filter((alert) => this.isOwed(alert, name, byMs))
      const meant = (alert: Alert): boolean =>
        alert.active && (signed ? alert.id === signed.alertId : escalation.wasTold(alert, name, givenAtMs))
      const answered = alerts().filter((alert) => alert.acknowledgedBy !== null && meant(alert))
      const ids = signed ? [signed.alertId] : owed(givenAtMs).map(({ id }) => id)
      const settled = [...new Set(ids.flatMap((id) => this.answer(id, name, givenAtMs)))]
      const isWaiting = owed(Infinity).some((alert) => !settled.includes(alert))
      if (settled.length > 0 || ageMs < STALE_ANSWER_MS) {
        const alert = answerAlert(site(), { settled, answered, isWaiting }, wallMs)
        outbox.add(route, { change: 'answered', alert })
      }
    }
    work()
  }

  private isOwed(alert: Alert, name: string, byMs: number): boolean {
    const { drills, escalation } = this.parts
    if (drills.awaits(alert.id, name)) return alert.raisedAtMs <= byMs
    return this.isUnanswered(alert) && escalation.wasTold(alert, name, byMs)
  }
}
