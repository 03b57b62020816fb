// Follows each order through the journal: who acknowledged it, and when the screen was confirmed down.
import { stepFor } from '../../../core/plan.ts'
import type { Position } from '../../../core/structures/types.ts'
import { beforePeriod, inPeriod, type Period } from '../period.ts'
import type { Logged, LoggedOf } from '../reader.ts'
import { eraAt, type StructureEra } from '../setup.ts'

export interface Order {
  step: LoggedOf<'step'>
  /** It was given before the period, and still stood when the period began. */
  carriedIn: boolean
  acknowledged?: LoggedOf<'alert'>
  /** A worse order took its place before anyone acknowledged it. */
  overtaken: boolean
  /** Whether the screen was, or had to be assumed to be, above the height ordered. */
  tooHigh: boolean
  lowered?: LoggedOf<'height'>
  allClear?: LoggedOf<'all-clear'>
}

function above(position: Position, { requiredHeightFt }: LoggedOf<'step'>): boolean {
  return position !== 'none' && position > (requiredHeightFt ?? Infinity)
}

/** `events` are all of one structure's and any restores, in the journal's order. An answer that came after the period still counts. */
export function ordersOf(events: Logged[], eras: StructureEra[], period: Period): Order[] {
  const orders: Order[] = []
  const byAlert = new Map<string, Order>()
  let awaitingScreen: Order[] = []
  let confirmed: Position | undefined
  let allClear: LoggedOf<'all-clear'> | undefined

  for (const event of events) {
    if (event.type === 'all-clear') allClear = event
    if (event.type === 'record-restored' || event.type === 'height-lapsed') confirmed = undefined
    if (event.type === 'height') {
      confirmed = event.position
      for (const order of awaitingScreen) if (!above(event.position, order.step)) order.lowered = event
      awaitingScreen = awaitingScreen.filter(({ lowered }) => !lowered)
    }
    if (event.type === 'step') {
      const era = eraAt(eras, event.atMs)
      const position = confirmed ?? (era && stepFor(era.structure.plan, 0).requiredHeightFt) ?? 'none'
      const tooHigh = above(position, event)
      const order = {
        step: event,
        carriedIn: beforePeriod(period, event),
        overtaken: false,
        tooHigh,
        allClear,
      }
      // Once the order has eased past the screen, a later confirmation answers nothing.
      awaitingScreen = tooHigh ? [...awaitingScreen, order] : []
      allClear = undefined
      orders.push(order)
    }
    if (event.type === 'alert' && event.kind === 'order') {
      const latest = orders.at(-1)
      if (event.change === 'raised' && latest) byAlert.set(event.alertId, latest)
      const order = byAlert.get(event.alertId)
      if (order && event.change === 'acknowledged') order.acknowledged ??= event
      if (order && event.change === 'superseded') order.overtaken = true
    }
  }

  const standing = orders.findLast(({ carriedIn }) => carriedIn)
  const given = orders.filter(({ step }) => inPeriod(period, step))
  return standing && standing.step.stage !== 'normal' ? [standing, ...given] : given
}
