import { sameCause, type Alert } from '../core/alerts.ts'
import { SECOND_MS } from '../core/time.ts'
import { DeliveryError, type News, type ReceiptStatus } from './channel.ts'
import type { Wiring } from './outbox.ts'
import type { Route } from './routes.ts'

/** Pushover allows no more often. */
const POLL_MS = 5 * SECOND_MS
const POLL_AFTER_FAILURE_MS = 20 * SECOND_MS

interface Receipt extends News {
  id: string
  routeId: string
  pollAtMs: number
  expiresAtMs: number
  cancelling: boolean
}

interface Parts extends Wiring {
  /** Whether an answer from this person is still wanted. */
  awaits(news: News, name: string): boolean
  answered(news: News, name: string): void
  undelivered(news: News, route: Route, reason: string): void
}

/** Follows accepted messages: learns of an answer or a failed delivery, and stops a service's own repeats. */
export class Receipts {
  private readonly state: { open: Receipt[] }
  private readonly asking = new Set<Receipt>()

  constructor(private readonly parts: Parts) {
    this.state = parts.ledger.open('receipts', { open: [] })
  }

  follow({ change, alert }: News, route: Route, id: string): void {
    const nowMs = this.parts.clock().monoMs
    const times = { pollAtMs: nowMs + POLL_MS, expiresAtMs: nowMs + (route.channel.receipts?.lifeMs ?? 0) }
    this.state.open.push({ change, alert, id, routeId: route.id, cancelling: false, ...times })
    this.parts.ledger.touch(this.state)
  }

  /** The service is repeating this alert by itself, so we need not. */
  isRepeating(route: Route, alert: Alert): boolean {
    if (!route.channel.receipts?.cancel) return false
    return this.state.open.some(
      (each) => each.routeId === route.id && sameCause(each.alert, alert) && !each.cancelling,
    )
  }

  tick(nowMs: number): void {
    for (const receipt of this.state.open) {
      if (this.asking.has(receipt)) continue
      const route = this.parts.routes.find(({ id }) => id === receipt.routeId)
      const service = route?.channel.receipts
      if (!route || !service || nowMs >= receipt.expiresAtMs) {
        this.close(receipt)
        continue
      }
      if (service.cancel && !receipt.cancelling && !this.parts.awaits(receipt, route.recipient.name)) {
        Object.assign(receipt, { cancelling: true, pollAtMs: nowMs })
      }
      if (nowMs < receipt.pollAtMs) continue
      this.asking.add(receipt)
      this.parts.calls.start<ReceiptStatus | void>(
        async (signal) =>
          receipt.cancelling ? service.cancel?.(receipt.id, signal) : service.poll(receipt.id, signal),
        (outcome) => this.learn(receipt, route, outcome),
      )
    }
  }

  private learn(receipt: Receipt, route: Route, outcome: ReceiptStatus | DeliveryError | void): void {
    const { health, clock } = this.parts
    const nowMs = clock().monoMs
    this.asking.delete(receipt)
    if (outcome instanceof DeliveryError) {
      receipt.pollAtMs = nowMs + Math.max(POLL_AFTER_FAILURE_MS, outcome.retryAfterMs)
      if (outcome.permanent) this.close(receipt)
      return
    }
    if (outcome === 'waiting') {
      receipt.pollAtMs = nowMs + POLL_MS
      // Some carriers never confirm a text. One that has not failed in all its life is taken to have arrived.
      if (receipt.pollAtMs >= receipt.expiresAtMs && !route.channel.receipts?.cancel)
        health.worked(route, 'delivered')
      return
    }
    this.close(receipt)
    if (outcome === 'acknowledged') this.parts.answered(receipt, route.recipient.name)
    if (outcome === 'finished') health.worked(route, 'delivered')
    if (typeof outcome !== 'object') return
    const mayAlert = receipt.alert.kind !== 'channel'
    health.failed(route, new DeliveryError(outcome.undelivered, true), nowMs, { mayAlert, undelivered: true })
    if (receipt.change !== 'restored') this.parts.undelivered(receipt, route, outcome.undelivered)
  }

  private close(receipt: Receipt): void {
    this.state.open = this.state.open.filter((other) => other !== receipt)
    this.parts.ledger.touch(this.state)
  }
}
