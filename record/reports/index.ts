import { Readable } from 'node:stream'
import { InputError, messageOf, Refusal } from '../../core/errors.ts'
import type { EventList } from '../../core/settings-view.ts'
import { MINUTE_MS, type Clock } from '../../core/time.ts'
import type { HistoryView } from '../../core/view.ts'
import type { Database } from '../store/connection.ts'
import { Damage } from '../store/database.ts'
import type { CsvOptions } from './csv.ts'
import type { Period, PeriodQuery } from './period.ts'
import type { Reader } from './reader.ts'
import { Turns } from './turns.ts'
import type { Verdict, VerifyOptions } from './verify.ts'

/** How many of each may run at once. Each kind has its own, so that downloads cannot shut out the chart. */
const MOST = { chart: 32, report: 3, download: 4 }
const STALL_MS = 5 * MINUTE_MS
const DEFAULT_POINTS = 1000
const MAX_POINTS = 10_000

/** Each throws InputError for a bad query, and Refusal when it is too busy or the record cannot be read. */
export interface EventRecord {
  history(query: PeriodQuery & { structureId: string; points?: number }): Promise<HistoryView>
  events(): Promise<EventList>
  report(query?: PeriodQuery): Promise<string>
  readingsCsv(query?: PeriodQuery & CsvOptions): Readable
  eventsCsv(query?: PeriodQuery & CsvOptions): Readable
  verify(options?: VerifyOptions): Promise<Verdict>
  close(): void
}

function checkQuery({ fromMs, toMs }: PeriodQuery): void {
  if ([fromMs, toMs].some((ms) => ms !== undefined && !(Math.abs(ms) <= 8e15)))
    throw new InputError('A time must be in milliseconds since 1970.')
  if ((fromMs ?? -Infinity) > (toMs ?? Infinity)) throw new InputError('The period ends before it starts.')
}

/** A failure of the file becomes a sentence; any other error is left as it is. */
export function explained(error: unknown): unknown {
  const ofFile = error instanceof Damage || error instanceof SyntaxError || 'errcode' in Object(error)
  return ofFile ? new Refusal(`The record cannot be read: ${messageOf(error)}.`) : error
}

/** Reads the record in a data folder, or a backup. It opens and loads nothing until it is asked for something. */
export function openRecord(location: string, clock?: Clock, { stallMs = STALL_MS } = {}): EventRecord {
  const turns = new Turns()
  const running = { chart: 0, report: 0, download: 0 }
  const connections = new Set<Database>()
  const downloads = new Set<Readable>()
  const nowMs = (): number => Math.round(clock?.().wallMs ?? Date.now())
  let closed = false

  function admit(kind: keyof typeof MOST, query: PeriodQuery): () => void {
    checkQuery(query)
    if (running[kind] >= MOST[kind]) throw new Refusal(`Too many ${kind}s are being made. Try again shortly.`)
    running[kind]++
    return () => running[kind]--
  }

  /** A connection for each job, so that a store which has been replaced is followed. */
  async function* reading<T>(work: (reader: Reader) => AsyncIterable<T>): AsyncGenerator<T> {
    const { connectToRecord, Reader } = await import('./reader.ts')
    await turns.pause()
    let db: Database | undefined
    try {
      if (closed) throw new Error('closed')
      connections.add((db = connectToRecord(location)))
      yield* work(new Reader(db, turns))
    } catch (error) {
      throw closed ? new Refusal('The server is stopping.') : explained(error)
    } finally {
      if (db && connections.delete(db)) db.close()
    }
  }

  async function periodOf(reader: Reader, query: PeriodQuery): Promise<Period> {
    return (await import('./period.ts')).choosePeriod(reader, query, nowMs())
  }

  async function job<T>(
    kind: keyof typeof MOST,
    query: PeriodQuery,
    work: (reader: Reader) => Promise<T>,
  ): Promise<T> {
    const release = admit(kind, query)
    const steps = reading(async function* (reader) {
      yield work(reader)
    })
    try {
      return (await steps.next()).value as T
    } finally {
      release()
      await steps.return(undefined)
    }
  }

  function download(kind: 'readingsCsv' | 'eventsCsv', query: PeriodQuery & CsvOptions): Readable {
    const release = admit('download', query)
    const stall = setTimeout(() => stream.destroy(), stallMs).unref()
    const chunks = reading(async function* (reader) {
      const csv = await import('./csv.ts')
      for await (const chunk of csv[kind](reader, await periodOf(reader, query), query)) {
        stall.refresh()
        yield chunk
      }
    })
    const stream = Readable.from(chunks, { objectMode: false })
    downloads.add(stream)
    return stream.once('close', () => {
      clearTimeout(stall)
      downloads.delete(stream)
      release()
    })
  }

  return {
    history: ({ structureId, points = DEFAULT_POINTS, ...query }) =>
      job('chart', query, async (reader) => {
        if (!(points >= 1)) throw new InputError('The chart needs at least one point.')
        const { history } = await import('./history.ts')
        return history(reader, await periodOf(reader, query), structureId, Math.min(points, MAX_POINTS))
      }),
    events: () =>
      job('chart', {}, async (reader) => {
        const events = await (await import('./period.ts')).listEvents(reader, nowMs())
        return events
          .reverse()
          .map(({ firstEntryId: id, name, fromMs, toMs, running }) => ({ id, name, fromMs, toMs, running }))
      }),
    report: (query = {}) =>
      job('report', query, async (reader) => {
        const { reportPage } = await import('./report/page.ts')
        return reportPage(reader, await periodOf(reader, query), nowMs())
      }),
    readingsCsv: (query = {}) => download('readingsCsv', query),
    eventsCsv: (query = {}) => download('eventsCsv', query),
    verify: (options) =>
      job('report', {}, async (reader) => (await import('./verify.ts')).verify(reader, options)),
    close() {
      closed = true
      for (const stream of downloads) stream.destroy()
      for (const db of connections) db.close()
      connections.clear()
    },
  }
}
