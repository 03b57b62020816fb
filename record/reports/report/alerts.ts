// Alerts other than orders, and the messages that were sent about all of them.
import { count } from '../../../core/display.ts'
import { groupBy } from '../../../core/group-by.ts'
import { markup } from '../../../core/markup.ts'
import { inPeriod } from '../period.ts'
import { ofType, type LoggedOf } from '../reader.ts'
import { flagged, lengthText, listing, noted, table, when } from './parts.ts'
import type { Cell, Context, Section } from './parts.ts'

interface Raised {
  raised: LoggedOf<'alert'>
  acknowledged?: LoggedOf<'alert'>
  superseded?: true
}

const OUTCOMES = ['accepted', 'retrying', 'failed', 'dropped'] as const

export function alertsSection(context: Context): Section {
  const { period } = context
  const byId = new Map<string, Raised>()
  const alerts: Raised[] = []
  const deliveries: (LoggedOf<'delivery'> & { about?: string })[] = []
  for (const event of ofType(context.journal, 'alert', 'delivery')) {
    const known = byId.get(event.alertId)
    if (event.type === 'delivery') {
      if (inPeriod(period, event)) deliveries.push({ ...event, about: known?.raised.text })
    } else if (event.change === 'raised') {
      const alert = { raised: event }
      byId.set(event.alertId, alert)
      if (event.kind !== 'order' && inPeriod(period, event)) alerts.push(alert)
    } else if (known && event.change === 'acknowledged') known.acknowledged ??= event
    else if (known && event.change === 'superseded') known.superseded = true
  }

  const routes = [...groupBy(deliveries, ({ recipient, channel }) => `${recipient}\n${channel}`).values()]
  const totals = routes.map((all): Cell[] => [
    all[0]?.recipient,
    all[0]?.channel,
    ...OUTCOMES.map((outcome) => {
      const times = all.filter((each) => each.outcome === outcome).length
      return outcome === 'failed' && times > 0 ? flagged(times) : times
    }),
  ])
  const failed = deliveries.filter(({ outcome }) => outcome === 'failed').length
  const settled = deliveries.filter(({ outcome }) => outcome !== 'retrying')
  // One row for each message, whoever it went to.
  const messages = [
    ...groupBy(settled, ({ alertId, detail }) => `${alertId} ${detail.split(':')[0]}`).values(),
  ]
  const unanswered = alerts.filter(({ acknowledged, superseded }) => !acknowledged && !superseded).length
  return {
    findings: [
      ...(unanswered > 0 ? [`Apart from orders, ${count(unanswered, 'alert')} went unacknowledged.`] : []),
      ...(failed > 0 ? [`${count(failed, 'message')} could not be delivered.`] : []),
    ],
    body: markup`<section><h2>Alerts and deliveries</h2>
<h3>Alerts other than orders</h3>
${listing(['Time', 'Alert', 'Acknowledged'], alerts, ({ raised, acknowledged, superseded }) => [
  when(raised.atMs, context),
  raised.text,
  acknowledged
    ? noted(acknowledged.by, `after ${lengthText(acknowledged.atMs - raised.atMs)}`)
    : superseded
      ? noted('', 'overtaken')
      : flagged('No'),
])}
<h3>Deliveries</h3>
${table(['Recipient', 'Channel', 'Accepted', 'Retried', 'Failed', 'Dropped'], totals, { empty: 'No messages were sent.' })}
${
  settled.length > 0 &&
  markup`<p class="note">Accepted means that the service took the message, not that anyone read it.</p>
${listing(['Time', 'About', 'To'], messages, (all) => [
  all[0] && when(all[0].atMs, context),
  noted(all[0]?.about, all[0]?.outcome === 'accepted' && all[0].detail),
  markup`${all.map(({ recipient, channel, outcome, detail }) => {
    const fault =
      outcome !== 'accepted' &&
      markup`: ${outcome === 'failed' ? flagged(outcome) : outcome}${detail && `, ${detail}`}`
    return markup`<div>${recipient} (${channel})${fault}</div>`
  })}`,
])}`
}</section>`,
  }
}
