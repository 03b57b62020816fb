import { ruleFor } from '../core/alert-kinds.ts'
import { isSilenced, type Alert } from '../core/alerts.ts'
import { SECOND_MS, type Time } from '../core/time.ts'
import type { Outbox } from './outbox.ts'
import { hears, type Route } from './routes.ts'
import { testAlert } from './wording.ts'

/** A relay that has lost power or its connection has forgotten its state, so the state is said again and again. */
const SAY_AGAIN_MS = { on: 5 * SECOND_MS, off: 30 * SECOND_MS }
const AT_REST = testAlert('relay', { headline: '', subject: '', detail: '' }, 0)

function calls(alert: Alert, route: Route, time: Time): boolean {
  if (!alert.active || !ruleFor(alert).sounds || alert.matter === null || !hears(route, alert)) return false
  return route.channel.onUntil === 'ended' || (alert.acknowledgedBy === null && !isSilenced(alert, time))
}

/** Keeps each siren or beacon on for as long as an alert calls for it. */
export class Relays {
  private readonly said = new Map<Route, { cause: Alert | undefined; atMs: number }>()

  constructor(
    private readonly routes: Route[],
    private readonly outbox: Outbox,
  ) {}

  sync(alerts: Alert[], drill: Alert | undefined, time: Time): void {
    for (const route of this.routes) {
      const cause = drill ?? alerts.find((alert) => calls(alert, route, time))
      const last = this.said.get(route)
      const changed = cause?.id !== last?.cause?.id
      if (last && !changed) {
        const due = time.monoMs - last.atMs >= SAY_AGAIN_MS[cause ? 'on' : 'off']
        if (!due || this.outbox.waitingFor(route).some((job) => !job.routine)) continue
      }
      this.said.set(route, { cause, atMs: time.monoMs })
      this.outbox.drop('the relay was switched again', (job) => job.routeId === route.id)
      const change = !cause ? 'ended' : cause === drill ? 'drill' : 'raised'
      this.outbox.add(route, { change, alert: cause ?? last?.cause ?? AT_REST }, { routine: !changed })
    }
  }
}
