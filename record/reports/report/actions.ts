// The tables of what was ordered, and of what people did about a structure.
import { count, gustText } from '../../../core/display.ts'
import { markup } from '../../../core/markup.ts'
import { causeText, headlineOf, positionText } from '../history.ts'
import { ofType, type Logged } from '../reader.ts'
import type { StructureEra } from '../setup.ts'
import type { Order } from './orders.ts'
import { flagged, lengthText, listing, noted, table, when } from './parts.ts'
import type { Cell, Context, Section } from './parts.ts'

function acknowledgement({ step, acknowledged, overtaken, allClear }: Order): Cell {
  if (acknowledged) return noted(acknowledged.by, `after ${lengthText(acknowledged.atMs - step.atMs)}`)
  if (allClear) return noted('', `all-clear by ${allClear.by}`)
  if (!step.worse) return noted('', step.stage !== 'normal' && 'not needed: the order eased')
  return noted(flagged('No'), overtaken && 'a worse order followed')
}

function lowering({ step, tooHigh, lowered }: Order, { units }: Context): Cell {
  if (lowered)
    return noted(
      `after ${lengthText(lowered.atMs - step.atMs)}`,
      `${positionText(lowered.position, units)}, by ${lowered.by}`,
    )
  return tooHigh
    ? flagged('Not confirmed')
    : noted('', step.worse && step.requiredHeightFt !== null && 'no lowering needed')
}

export async function ordersSection(
  context: Context,
  orders: Order[],
  eras: StructureEra[],
): Promise<Section> {
  const { units } = context
  const rows: Cell[][] = []
  const lowers = eras.some(({ structure }) => structure.plan.heights.length > 0)
  for (const order of orders) {
    const { step } = order
    const headline = markup`<b class="stage ${step.stage}">${headlineOf(step, eras, units)}</b>`
    rows.push([
      noted(when(step.atMs, context), order.carriedIn && 'in force at the start'),
      noted(headline, causeText(step, units)),
      acknowledgement(order),
      ...(lowers ? [lowering(order, context)] : []),
    ])
    await context.reader.pause()
  }
  const worse = orders.filter(({ step }) => step.worse)
  const unheard = worse.filter(({ acknowledged, overtaken }) => !acknowledged && !overtaken).length
  const unconfirmed = worse.filter(({ tooHigh, lowered }) => tooHigh && !lowered).length
  return {
    findings: [
      ...(unheard > 0 ? [`${count(unheard, 'order was', 'orders were')} never acknowledged.`] : []),
      ...(unconfirmed > 0 ? [`The lowering was not confirmed after ${count(unconfirmed, 'order')}.`] : []),
    ],
    body: markup`<h3>Orders</h3>${table(['Time', 'Order', 'Acknowledged', ...(lowers ? ['Confirmed down'] : [])], rows)}`,
  }
}

/** `events` are the structure's, in the period. */
export function decisionsSection(context: Context, events: Logged[]): Section {
  const { setup, units } = context
  const decisions = ofType(
    events,
    'height',
    'height-lapsed',
    'action-done',
    'action-not-done',
    'inspection',
    'all-clear',
    'declared',
    'declaration-ended',
    'spike',
    'set-aside',
  )
  const describe = (event: (typeof decisions)[number]): Cell => {
    switch (event.type) {
      case 'height':
        return `Confirmed ${positionText(event.position, units)}`
      case 'height-lapsed':
        return `The confirmation ${positionText(event.position, units)} lapsed: the tallest is assumed`
      case 'action-done':
        return `Done: ${event.what}`
      case 'action-not-done':
        return `Taken back as not done: ${event.what}`
      case 'inspection':
        return noted('Structure inspected', event.note)
      case 'all-clear':
        return 'All-clear given'
      case 'declared':
        return markup`Planned for a gust of ${gustText(event.gustMph, units)}, until ${when(event.untilMs, context)}`
      case 'declaration-ended':
        return event.by ? 'Plan for a gust withdrawn' : 'Plan for a gust ran out'
      case 'spike':
        return `Sensor ${setup.sensorName(event)} gave an isolated spike of ${gustText(event.gustMph, units)}`
      case 'set-aside':
        return noted(
          flagged(`${gustText(event.gustMph, units)} from sensor ${setup.sensorName(event)} set aside`),
          event.note,
        )
    }
  }
  const setAside = ofType(events, 'set-aside').length
  const rows = listing(['Time', 'What', 'By'], decisions, (event) => [
    when(event.atMs, context),
    describe(event),
    'by' in event && event.by,
  ])
  return {
    findings:
      setAside > 0
        ? [
            `${count(setAside, 'gust was', 'gusts were')} set aside as doubtful. This report's figures still count them.`,
          ]
        : [],
    body: markup`<h3>Confirmations and decisions</h3>${rows}`,
  }
}
