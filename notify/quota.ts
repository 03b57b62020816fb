import { isAtLeast } from '../core/plan.ts'
import { DAY_MS, type Clock } from '../core/time.ts'
import type { News } from './channel.ts'
import type { Ledger } from './ledger.ts'
import type { Route } from './routes.ts'

/** The share of a day's quota that may be gone before such a message is held back. */
function shareFor({ change, alert }: News): number {
  const isOrder = alert.kind === 'order' || isAtLeast(alert.stage, 'evacuate')
  if (change === 'raised') return isOrder ? Infinity : 0.8
  return change === 'drill' || change === 'answered' || (change === 'repeated' && isOrder) ? 0.8 : 0.5
}

/** Keeps the last of a service's daily quota for new orders. The day is UTC's. */
export class Quota {
  private readonly spent: Record<string, { day: number; sent: number }>

  constructor(
    private readonly ledger: Ledger,
    private readonly clock: Clock,
  ) {
    this.spent = ledger.open('quota', {})
  }

  allows(route: Route, news: News): boolean {
    return this.today(route).sent < shareFor(news) * (route.channel.perDay ?? Infinity)
  }

  spend(route: Route): void {
    if (route.channel.perDay === undefined) return
    const { day, sent } = this.today(route)
    this.spent[route.channelName] = { day, sent: sent + 1 }
    this.ledger.touch(this.spent)
  }

  private today({ channelName }: Route): { day: number; sent: number } {
    const day = Math.floor(this.clock().wallMs / DAY_MS)
    const known = this.spent[channelName]
    return known?.day === day ? known : { day, sent: 0 }
  }
}
