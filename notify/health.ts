import type { Condition } from '../core/alerts.ts'
import { MINUTE_MS } from '../core/time.ts'
import type { DeliveryError } from './channel.ts'
import type { Ledger } from './ledger.ts'
import type { Route } from './routes.ts'

const FAILURES_TO_ALERT = 3
const WAIT_TO_ALERT_MS = MINUTE_MS
const TRIAL_AFTER_MS = { passing: 2 * MINUTE_MS, permanent: 15 * MINUTE_MS }

interface Trouble {
  failures: number
  reason: string
  alerting: boolean
  /** The service takes messages and then fails to deliver them, so its taking another proves nothing. */
  undelivered: boolean
  trialAtMs: number
}

/** Which routes are failing, and why. */
export class Health {
  private readonly troubles: Record<string, Trouble>

  constructor(
    private readonly ledger: Ledger,
    private readonly routes: Route[],
  ) {
    this.troubles = ledger.open('health', {})
    for (const [id, trouble] of Object.entries(this.troubles)) {
      if (!routes.some((route) => route.id === id)) delete this.troubles[id]
      // A restart is how corrected settings take effect.
      trouble.trialAtMs = 0
    }
  }

  /** A message about a failing channel never raises such an alert itself (`mayAlert`): that could go on for ever. */
  failed(route: Route, error: DeliveryError, nowMs: number, { mayAlert = true, undelivered = false }): void {
    const before = this.troubles[route.id]
    const failures = (before?.failures ?? 0) + 1
    const lasting = error.permanent || failures >= FAILURES_TO_ALERT || error.retryAfterMs > WAIT_TO_ALERT_MS
    this.troubles[route.id] = {
      failures,
      reason: error.message,
      alerting: before?.alerting || (mayAlert && lasting),
      undelivered,
      trialAtMs: nowMs + TRIAL_AFTER_MS[error.permanent ? 'permanent' : 'passing'],
    }
    this.ledger.touch(this.troubles)
  }

  worked(route: Route, proof: 'accepted' | 'delivered'): void {
    const trouble = this.troubles[route.id]
    if (!trouble || trouble.undelivered !== (proof === 'delivered')) return
    delete this.troubles[route.id]
    this.ledger.touch(this.troubles)
  }

  /** Its settings have changed or gone, so what is known of it no longer holds. */
  forget(route: Route): void {
    delete this.troubles[route.id]
    this.ledger.touch(this.troubles)
  }

  /** Why its last try failed; null where none has. */
  problem(route: Route): string | null {
    return this.troubles[route.id]?.reason ?? null
  }

  /** It is failing, or its last try failed a moment ago. */
  isDown(route: Route, nowMs: number): boolean {
    const trouble = this.troubles[route.id]
    return trouble !== undefined && (trouble.alerting || nowMs < trouble.trialAtMs)
  }

  isAlerting(route: Route): boolean {
    return this.troubles[route.id]?.alerting ?? false
  }

  /** A channel's failure is not told over a failing route, nor over that channel in the moment after it recovers. */
  canTell(route: Route, { key }: Condition): boolean {
    if (this.isAlerting(route)) return false
    const alike = this.routes.filter(({ channelName }) => channelName === route.channelName)
    return key !== `channel:${route.channelName}` || alike.some((other) => this.isAlerting(other))
  }

  /** True once each time that a failing route is due to be tried again. */
  takeTrial(route: Route, nowMs: number): boolean {
    const trouble = this.troubles[route.id]
    if (!trouble?.alerting || nowMs < trouble.trialAtMs) return false
    trouble.trialAtMs = nowMs + TRIAL_AFTER_MS.permanent
    return true
  }

  /** One for each kind of channel, so that losing the internet does not bury the order under a dozen alerts. */
  conditions(siteName: string): Condition[] {
    const failing = this.routes.filter((route) => this.isAlerting(route))
    return [...new Set(failing.map((route) => route.channelName))].map((name) => {
      const routes = failing.filter((route) => route.channelName === name)
      const names = routes.map((route) => route.recipient.name).join(', ')
      const reasons = new Set(routes.map((route) => this.troubles[route.id]?.reason))
      return {
        key: `channel:${name}`,
        kind: 'channel',
        structureId: null,
        stage: 'standby',
        severity: routes.length,
        headline: `${name.toUpperCase()} ALERTS ARE FAILING`,
        subject: siteName,
        detail: `not reaching ${names}: ${[...reasons].join('; ')}`,
      }
    })
  }
}
