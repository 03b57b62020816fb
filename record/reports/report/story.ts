import { SPAN_BREAK_MS } from '../../store/batch.ts'
// The first page: what a licensing officer asks about an event, across all of its structures.
import { clockText, count, localText } from '../../../core/display.ts'
import { groupBy } from '../../../core/group-by.ts'
import { markup, type Markup } from '../../../core/markup.ts'
import { isEvacuation } from '../../../core/plan.ts'
import { describeChanges } from '../../../core/site-changes.ts'
import { SECOND_MS } from '../../../core/time.ts'
import { causeText, headlineOf } from '../history.ts'
import { inPeriod } from '../period.ts'
import { ofType } from '../reader.ts'
import type { StructureEra } from '../setup.ts'
import { longest, SpanSet, type Span } from '../spans.ts'
import { holdsOf, holdTitle } from './operations.ts'
import type { Order } from './orders.ts'
import { flagged, lengthText, table, when, type Cell, type Context } from './parts.ts'
import { isLate, type Work } from './work.ts'

/** Of actions and of gaps. The appendices list the rest. */
const MOST_ROWS = 10

export interface Tale {
  name: string
  eras: StructureEra[]
  orders: Order[]
  work: Work[]
  /** The times for which it had no wind data, or the crew were shown none. */
  unwatched: Span[]
}

interface Stop {
  fromMs: number
  what: string
  why: string
  end?: { atMs: number; how: string }
}

/** Within one day, the date would only be in the way. */
function at(atMs: number, context: Context): Cell {
  const { period, timeZone } = context
  const days = [period.fromMs, period.toMs, atMs].map((ms) => localText(ms, timeZone).slice(0, 10))
  return new Set(days).size > 1 ? when(atMs, context) : clockText(atMs, timeZone)
}

function evacuationsOf({ name, eras, orders }: Tale, { units }: Context, named: boolean): Stop[] {
  const stops: Stop[] = []
  for (const { step, allClear } of orders) {
    const standing = stops.findLast(({ end }) => !end)
    const headline = headlineOf(step, eras, units)
    if (isEvacuation(step) && !standing)
      stops.push({
        fromMs: step.atMs,
        what: named ? `${name}: ${headline}` : headline,
        why: causeText(step, units),
      })
    else if (standing && !isEvacuation(step))
      standing.end = {
        atMs: step.atMs,
        how: allClear ? `all-clear by ${allClear.by}` : 'no all-clear is recorded',
      }
    else if (standing && !standing.what.endsWith(headline)) standing.what += `, then ${headline}`
  }
  return stops
}

function stopsOf(context: Context, tales: Tale[]): Stop[] {
  const holds = holdsOf(context).map((hold): Stop => ({
    fromMs: hold.calls[0].atMs,
    what: holdTitle(hold),
    why: [hold.calls[0].reason, `called by ${hold.calls[0].by}`].filter(Boolean).join(', '),
    end: hold.end && { atMs: hold.end.atMs, how: hold.end.by ? `by ${hold.end.by}` : 'its time ran out' },
  }))
  const evacuations = tales.flatMap((tale) => evacuationsOf(tale, context, tales.length > 1))
  return [...evacuations, ...holds].sort((a, b) => a.fromMs - b.fromMs)
}

export function workTable(context: Context, work: Work[], total = work.length): Markup {
  const rows = work.map((each) => {
    const { atMs, what, who, allowedMs, done } = each
    const took = !done ? 'Not confirmed' : done.tookMs === 0 ? 'done already' : lengthText(done.tookMs)
    const late = isLate(each) && flagged(done ? `${took}, late` : took)
    return [at(atMs, context), who ? `${what} (${who})` : what, lengthText(allowedMs), late || took, done?.by]
  })
  const more = total - work.length
  return markup`${table(['Asked', 'Action', 'Allowed', 'Took', 'Confirmed by'], rows, { empty: 'The plan asked for none.' })}
${more > 0 && markup`<p class="note">The late ones are shown first. The appendices have the other ${more}.</p>`}`
}

/** From each stop of the server to its next start. A crash leaves no stop, but it does leave a gap in the wind. */
function timesOff({ journal, period }: Context): Span[] {
  const runs = ofType(journal, 'started', 'stopped')
  return runs.flatMap((event, i) => {
    const before = runs[i - 1]
    if (event.type !== 'started' || !before || !inPeriod(period, event)) return []
    return {
      fromMs: before.type === 'stopped' ? Math.max(before.atMs, period.fromMs) : event.atMs,
      toMs: event.atMs,
    }
  })
}

function gapsTable(context: Context, tales: Tale[]): Markup {
  const off = timesOff(context)
  const each = tales.flatMap(({ name, eras, unwatched }) => {
    const spans = new SpanSet()
    // The time before a structure was added, or after it was removed, is no gap in the watch.
    const whileListed = unwatched.flatMap((gap) => {
      const fromMs = Math.max(gap.fromMs, eras[0]?.fromMs ?? -Infinity)
      const toMs = Math.min(gap.toMs, eras.at(-1)?.toMs ?? Infinity)
      // What is left may be only the wait for the next reading.
      return toMs - fromMs >= Math.min(SPAN_BREAK_MS, gap.toMs - gap.fromMs) ? { fromMs, toMs } : []
    })
    for (const { fromMs, toMs } of [...whileListed, ...off]) if (toMs > fromMs) spans.add(fromMs, toMs)
    return spans.merged().map((span) => ({ ...span, name }))
  })
  const shared = groupBy(each, ({ fromMs, toMs }) =>
    [fromMs, toMs].map((ms) => Math.round(ms / SECOND_MS)).join(),
  )
  const gaps = [...shared.values()].flatMap((all) =>
    all[0] ? { ...all[0], names: all.map(({ name }) => name) } : [],
  )
  const rows = longest(gaps, MOST_ROWS).map(({ fromMs, toMs, names }) => [
    at(fromMs, context),
    lengthText(toMs - fromMs),
    off.some((span) => span.toMs >= fromMs && span.toMs <= toMs)
      ? 'The monitor was not running'
      : `No wind data to rely on${names.length < tales.length ? ` for ${names.join(', ')}` : ''}`,
  ])
  const more = gaps.length - rows.length
  return markup`${table(['From', 'For', 'What'], rows)}${more > 0 && markup`<p class="note">The appendices have ${count(more, 'shorter gap')}.</p>`}`
}

function changesTable(context: Context, stops: Stop[]): Markup {
  const sites = ofType(context.journal, 'site')
  const rows = sites.flatMap((event, i) => {
    const before = sites[i - 1]
    if (!before || !inPeriod(context.period, event)) return []
    const { by, reason, confirmedBy, looser = [], waiting = [] } = event
    const changes = [...describeChanges(before, event), ...looser.map((text) => `Looser: ${text}.`)]
    // A change that waits alters nothing yet, but who made it and why is known only now.
    if (changes.length > 0 || by)
      changes.push(...waiting.map((name) => `${name} keeps its old plan until its order ends.`))
    const stop = stops.find(
      ({ fromMs, end }) => fromMs <= event.atMs && event.atMs <= (end?.atMs ?? Infinity),
    )
    const words = markup`${stop && markup`<div>${flagged(`While this stood: ${stop.what}`)}</div>`}${changes.map((text) => markup`<div>${text}</div>`)}`
    const who = [
      by ? `By ${by}` : !reason && 'In the files, at a start',
      confirmedBy && `Plan checked by ${confirmedBy}`,
      reason && `Why: ${reason}`,
    ]
    const unexplained =
      looser.length > 0 &&
      !reason &&
      markup`<div>${flagged('Looser settings came in with no reason given')}</div>`
    const signed = markup`${words}${unexplained}<div><i>${who.filter(Boolean).join('. ')}</i></div>`
    return changes.length > 0 ? [[at(event.atMs, context), signed]] : []
  })
  return table(['Time', 'What changed'], rows)
}

export function story(context: Context, tales: Tale[]): Markup {
  const stops = stopsOf(context, tales)
  const work = tales
    .flatMap(({ name, work }) =>
      work.map((each) => (tales.length > 1 ? { ...each, what: `${name}: ${each.what}` } : each)),
    )
    .sort((a, b) => a.atMs - b.atMs)
  const first = new Set(work.toSorted((a, b) => Number(isLate(b)) - Number(isLate(a))).slice(0, MOST_ROWS))
  const stopRows = stops.map(({ fromMs, what, why, end }) => [
    at(fromMs, context),
    markup`<b>${what}</b>`,
    why,
    end ? `after ${lengthText(end.atMs - fromMs)}, ${end.how}` : flagged('Not ended'),
  ])
  return markup`<div class="story"><h3>Stops and evacuations</h3>${table(['From', 'What', 'Why', 'Ended'], stopRows)}
<h3>Actions, against the time allowed</h3>${workTable(
    context,
    work.filter((each) => first.has(each)),
    work.length,
  )}
<div class="pair"><div><h3>Gaps in the watch</h3>${gapsTable(context, tales)}</div>
<div><h3>Changes of settings</h3>${changesTable(context, stops)}</div></div></div>`
}
