import { InputError } from '../../core/errors.ts'
import { DAY_MS, MINUTE_MS } from '../../core/time.ts'
import type { Summary } from '../store/batch.ts'
import { ofType, type Logged, type Reader } from './reader.ts'
import { within, type Span } from './spans.ts'

/** With none of these: the latest event, or the whole record if there has been none. */
export interface PeriodQuery {
  fromMs?: number
  toMs?: number
  /** An event's name. The latest of that name is taken. */
  event?: string
  /** The journal entry that began an event. */
  eventId?: number
  all?: boolean
}

interface Event extends Span {
  name: string
  running: boolean
  firstEntryId: number
  lastEntryId: number
}

export interface Period extends Span {
  /** Set where the period is one event. */
  event?: Event
}

const IDS_A_QUERY = 20_000

/** An event's entries go by their place in the journal, which a clock that steps cannot upset. */
export function inPeriod(period: Period, { entryId, atMs }: Pick<Logged, 'entryId' | 'atMs'>): boolean {
  const { event } = period
  return event ? entryId >= event.firstEntryId && entryId <= event.lastEntryId : within(period, atMs)
}

export function beforePeriod(period: Period, { entryId, atMs }: Logged): boolean {
  return period.event ? entryId < period.event.firstEntryId : atMs < period.fromMs
}

export async function listEvents(reader: Reader, nowMs: number): Promise<Event[]> {
  const marks = ofType(await reader.events(['event-started', 'event-ended']), 'event-started', 'event-ended')
  return marks.flatMap(({ type, name, atMs, entryId }, i) => {
    if (type !== 'event-started') return []
    const end = marks[i + 1]
    const toMs = end?.atMs ?? nowMs
    const span = { fromMs: Math.min(atMs, toMs), toMs: Math.max(atMs, toMs) }
    return {
      name,
      ...span,
      running: !end,
      firstEntryId: entryId,
      lastEntryId: end?.entryId ?? reader.head.entryId,
    }
  })
}

/** Widens a span to the times of a run of journal entries, as far as `limit`. */
async function widened(
  reader: Reader,
  span: Span,
  [firstId, lastId]: [number, number],
  limit: Span,
): Promise<Span> {
  const sql = `SELECT min(at_ms), max(at_ms) FROM journal
    WHERE id BETWEEN ? AND ? AND at_ms NOT BETWEEN ? AND ? AND at_ms BETWEEN ? AND ? HAVING count(*) > 0`
  for (let id = firstId; id <= lastId; id += IDS_A_QUERY) {
    const ids = [id, Math.min(id + IDS_A_QUERY - 1, lastId)]
    span = around([
      span,
      ...reader.db.rows<Span>(
        ['fromMs', 'toMs'],
        sql,
        ...ids,
        span.fromMs,
        span.toMs,
        limit.fromMs,
        limit.toMs,
      ),
    ])
    await reader.pause()
  }
  return span
}

function around(spans: Span[]): Span {
  return spans.reduce(
    (all, { fromMs, toMs }) => ({ fromMs: Math.min(all.fromMs, fromMs), toMs: Math.max(all.toMs, toMs) }),
    { fromMs: Infinity, toMs: -Infinity },
  )
}

async function wholeRecord(reader: Reader, nowMs: number): Promise<Span> {
  const end = (which: string): string => `SELECT minute, spans FROM sensors s CROSS JOIN minutes
    ON sensor = s.id AND minute = (SELECT ${which}(minute) FROM minutes WHERE sensor = s.id)`
  const unsealed = await reader.unsealedBatch()
  const ends: Pick<Summary, 'minute' | 'spans'>[] = [
    ...reader.db
      .rows<{ minute: number; spans: string }>(['minute', 'spans'], `${end('min')} UNION ALL ${end('max')}`)
      .map(({ minute, spans }) => ({ minute, spans: spans.split(',').map(Number) })),
    ...unsealed.sensorIds().flatMap((id) => unsealed.summaries(id)),
  ]
  const readings = ends.map(({ minute, spans }) => ({
    fromMs: minute * MINUTE_MS + (spans[0] ?? 0),
    toMs: minute * MINUTE_MS + (spans.at(-1) ?? 0),
  }))
  const always = { fromMs: -Infinity, toMs: Infinity }
  const span = await widened(reader, around(readings), [1, reader.head.entryId], always)
  return span.fromMs <= span.toMs ? span : { fromMs: nowMs, toMs: nowMs }
}

export async function choosePeriod(reader: Reader, query: PeriodQuery, nowMs: number): Promise<Period> {
  const { fromMs, toMs, event: name, eventId } = query
  if (fromMs !== undefined && toMs !== undefined) return { fromMs: Math.ceil(fromMs), toMs: Math.floor(toMs) }
  if (query.all || fromMs !== undefined || toMs !== undefined) {
    const whole = await wholeRecord(reader, nowMs)
    return {
      fromMs: Math.ceil(fromMs ?? Math.min(whole.fromMs, toMs ?? Infinity)),
      toMs: Math.floor(toMs ?? Math.max(whole.toMs, fromMs ?? -Infinity)),
    }
  }

  const events = await listEvents(reader, nowMs)
  const event = events.findLast(
    (each) =>
      (eventId ?? each.firstEntryId) === each.firstEntryId &&
      (name ?? each.name).toLowerCase() === each.name.toLowerCase(),
  )
  if (event) {
    // A clock that was set back must not push the event's own readings out of its period.
    const limit = { fromMs: event.fromMs - DAY_MS, toMs: event.toMs + DAY_MS }
    return { ...(await widened(reader, event, [event.firstEntryId, event.lastEntryId], limit)), event }
  }
  if (eventId !== undefined) throw new InputError('The record has no such event.')
  if (name === undefined) return wholeRecord(reader, nowMs)
  const known = [...new Set(events.map((each) => `"${each.name}"`))].join(', ')
  throw new InputError(`No event is named "${name}". The record has ${known || 'none'}.`)
}
