// The paperwork: who was responsible, the checklist, the daily checks and the holds.
import { clockText, count, localText } from '../../../core/display.ts'
import { groupBy } from '../../../core/group-by.ts'
import { markup, type Markup } from '../../../core/markup.ts'
import { GOAL_POST_LISTS, type Lists } from '../../../core/operations/procedure.ts'
import { DAY_MS, MINUTE_MS } from '../../../core/time.ts'
import { strikeText } from '../../../core/weather/words.ts'
import { beforePeriod, inPeriod } from '../period.ts'
import { ofType, type LoggedOf } from '../reader.ts'
import { flagged, lengthText, listing, noted, table, when } from './parts.ts'
import type { Cell, Context, Section } from './parts.ts'

const CHECKS_ACROSS = 4
const MAX_DAYS = 400
/** Strikes no further apart than this are one spell. */
const SPELL_MS = 30 * MINUTE_MS
const HOLDS = { earthquake: 'Earthquake', lightning: 'Lightning', other: 'Hold' }

/** Everyone who was responsible in the period, in turn. */
export function responsibleNames({ journal, period }: Context): string[] {
  const changes = ofType(journal, 'event-started', 'handover', 'event-ended')
  const before = period.event ? [] : changes.filter((event) => beforePeriod(period, event)).slice(-1)
  const names = [...before, ...changes.filter((event) => inPeriod(period, event))].flatMap((event) =>
    event.type === 'event-started' ? event.responsible : event.type === 'handover' ? event.to : [],
  )
  return [...new Set(names)]
}

function responsibility(context: Context): Markup {
  const changes = ofType(context.events, 'event-started', 'handover', 'event-ended')
  const describe = (event: (typeof changes)[number]): string => {
    if (event.type === 'event-started') return `${event.name} started, with ${event.responsible} responsible`
    if (event.type === 'event-ended') return `${event.name} ended`
    return `Handed over${event.from === null ? '' : ` from ${event.from}`} to ${event.to}`
  }
  const rows = listing(
    ['Time', 'What', 'Recorded by'],
    changes,
    (event) => [when(event.atMs, context), describe(event), event.by],
    'No event was started or handed over in this period.',
  )
  return markup`<h3>Who was responsible</h3>${rows}`
}

function listsOf({ setup }: Context): Lists {
  return setup.eras.at(-1)?.site.lists ?? GOAL_POST_LISTS
}

function checklist(context: Context): Section {
  const ticks = ofType(context.events, 'checklist')
  // Only a whole event can show that an item was never ticked.
  const missing = context.period.event
    ? listsOf(context).opening.filter(({ id }) => !ticks.some(({ itemId }) => itemId === id))
    : []
  const rows = [
    ...ticks.map(({ label, note, atMs, by, notApplicable }) => [
      noted(label, note),
      noted(when(atMs, context), notApplicable && 'as not applying'),
      by,
    ]),
    ...missing.map(({ label }) => [label, flagged('Not ticked'), '']),
  ]
  return {
    findings:
      missing.length > 0 ? [`${count(missing.length, 'item')} of the opening checklist went unticked.`] : [],
    body: markup`<h3>Opening checklist</h3>${table(['Item', 'Ticked', 'By'], rows, { empty: 'Nothing was ticked in this period.' })}`,
  }
}

function daysOf({ period, timeZone }: Context): string[] {
  if (!period.event) return []
  const dateMs = (atMs: number): number => Date.parse(localText(atMs, timeZone).slice(0, 10))
  const firstMs = dateMs(period.fromMs)
  const length = Math.min(MAX_DAYS, (dateMs(period.toMs) - firstMs) / DAY_MS + 1)
  return Array.from({ length }, (_, i) => new Date(firstMs + i * DAY_MS).toISOString().slice(0, 10))
}

function dailyChecks(context: Context): Section {
  const entries = ofType(context.events, 'check', 'check-overdue')
  const { daily } = listsOf(context)
  const eventDays = daysOf(context)
  const days = [...new Set([...eventDays, ...entries.map(({ day }) => day)])].sort()
  const named = entries.map(({ checkId, label }) => ({ id: checkId, label }))
  const checks = [...new Map([...daily, ...named].map(({ id, label }) => [id, label]))]
  const byCell = groupBy(entries, ({ day, checkId }) => `${day} ${checkId}`)
  const tally = { done: 0, failed: 0, late: 0, missed: 0 }

  const cell = (day: string, id: string): Cell => {
    const all = byCell.get(`${day} ${id}`) ?? []
    const made = ofType(all, 'check')
    const overdue = all.length > made.length
    if (made.length === 0) {
      const earlier = ofType(entries, 'check').findLast((each) => each.checkId === id && each.day < day)
      if (earlier?.notApplicable) return noted('', 'does not apply')
      // With the server off nothing falls overdue, yet a whole day of the event has gone unchecked.
      const wholeDay = eventDays.slice(1, -1).includes(day) && daily.some((check) => check.id === id)
      if (!overdue && !wholeDay) return noted('', 'no entry')
      tally.missed++
      return flagged('Missed')
    }
    tally.done++
    tally.late += Number(overdue)
    tally.failed += Number(made.some(({ passed }) => !passed))
    return markup`${made.map(
      ({ passed, atMs, by, note, notApplicable }, i) =>
        markup`<div>${noted(
          markup`${notApplicable ? 'Does not apply' : passed ? 'Passed' : flagged('Failed')} ${clockText(atMs, context.timeZone)}${overdue && i === 0 && markup`, ${flagged('late')}`}`,
          `${by}${note && `: ${note}`}`,
        )}</div>`,
    )}`
  }
  const tables = []
  for (let i = 0; i < checks.length && days.length > 0; i += CHECKS_ACROSS) {
    const across = checks.slice(i, i + CHECKS_ACROSS)
    const rows = days.map((day) => [markup`<time>${day}</time>`, ...across.map(([id]) => cell(day, id))])
    tables.push(table(['Day', ...across.map(([, label]) => label)], rows))
  }
  const { done, late, failed, missed } = tally
  const totals = `${done} done (${late} late, ${failed} failed), ${missed} missed.`
  return {
    findings: late + failed + missed > 0 ? [`Daily checks: ${totals}`] : [],
    body: markup`<h3>Daily checks</h3>${tables}<p class="note">${totals}</p>`,
  }
}

interface Hold {
  calls: [LoggedOf<'hold'>, ...LoggedOf<'hold'>[]]
  end?: LoggedOf<'hold-ended'>
}

export function holdTitle({ calls }: Hold): string {
  return `${HOLDS[calls[0].kind]}${calls.length > 1 ? `, called ${calls.length} times` : ''}`
}

/** Those that stood at any time in the period. */
export function holdsOf(context: Context): Hold[] {
  const all: Hold[] = []
  for (const event of ofType(context.journal, 'hold', 'hold-ended')) {
    const standing = all.findLast(({ calls, end }) => !end && calls[0].kind === event.kind)
    if (event.type === 'hold' && !standing) all.push({ calls: [event] })
    else if (event.type === 'hold') standing?.calls.push(event)
    else if (standing) standing.end = event
  }
  const { period } = context
  return all.filter(
    ({ calls: [first], end }) =>
      inPeriod(period, first) || (beforePeriod(period, first) && !(end && beforePeriod(period, end))),
  )
}

function holds(context: Context): Markup {
  const rows = listing(['From', 'Hold', 'Called by', 'Ended'], holdsOf(context), ({ calls, end }) => [
    when(calls[0].atMs, context),
    noted(holdTitle({ calls }), [...new Set(calls.map(({ reason }) => reason))].filter(Boolean).join('; ')),
    [...new Set(calls.map(({ by }) => by))].join(', '),
    end
      ? noted(
          `after ${lengthText(end.atMs - calls[0].atMs)}`,
          end.by ? `${end.by}${end.note && `: ${end.note}`}` : 'its time ran out',
        )
      : flagged('Not ended'),
  ])
  return markup`<h3>Holds</h3>${rows}`
}

function lightning(context: Context): Markup | false {
  type Strike = LoggedOf<'lightning'>
  const spells: { first: Strike; last: Strike; nearest: Strike; strikes: number }[] = []
  for (const strike of ofType(context.events, 'lightning')) {
    const spell = spells.at(-1)
    if (!spell || strike.atMs - spell.last.atMs > SPELL_MS)
      spells.push({ first: strike, last: strike, nearest: strike, strikes: 1 })
    else {
      spell.last = strike
      spell.strikes++
      if (strike.distanceKm < spell.nearest.distanceKm) spell.nearest = strike
    }
  }
  const rows = listing(
    ['From', 'Until', 'Reported', 'Nearest'],
    spells,
    ({ first, last, nearest, strikes }) => [
      when(first.atMs, context),
      when(last.atMs, context),
      count(strikes, 'strike'),
      noted(strikeText(nearest, context), `sensor ${context.setup.sensorName(nearest)}`),
    ],
  )
  return spells.length > 0 && markup`<h3>Lightning</h3>${rows}`
}

export function operationsSection(context: Context): Section {
  const opening = checklist(context)
  const daily = dailyChecks(context)
  return {
    findings: [...opening.findings, ...daily.findings],
    body: markup`<section><h2>Operations</h2>${responsibility(context)}${opening.body}${daily.body}${holds(context)}${lightning(context)}</section>`,
  }
}
