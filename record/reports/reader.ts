import { statSync } from 'node:fs'
import { InputError } from '../../core/errors.ts'
import type { RecordedEvent } from '../../core/events.ts'
import { MINUTE_MS } from '../../core/time.ts'
import { Batch, minuteOf, type Summary } from '../store/batch.ts'
import { JOURNAL_COLUMNS, readHead, type Head, type JournalRow, type StoreEvent } from '../store/chain.ts'
import { Database } from '../store/connection.ts'
import { Damage, storePath } from '../store/database.ts'
import { pagesOf, readRows } from '../store/readings.ts'
import { versionOf } from '../store/schema.ts'
import type { Row } from '../store/types.ts'
import type { Span } from './spans.ts'
import type { Turns } from './turns.ts'

export type Logged = (RecordedEvent | StoreEvent) & { entryId: number }
export type LoggedOf<T extends Logged['type']> = Extract<Logged, { type: T }>

const JOURNAL_PAGE = 500
const SUMMARY_PAGE = 1500
const SCAN_IDS = 10_000
const NO_SECONDS = new Uint8Array()

export function ofType<T extends Logged['type']>(events: Logged[], ...types: T[]): LoggedOf<T>[] {
  return events.filter((event): event is LoggedOf<T> => (types as string[]).includes(event.type))
}

export function loggedOf({ id, atMs, type, body }: JournalRow): Logged {
  try {
    return { ...(JSON.parse(body) as object), type, atMs, entryId: id } as Logged
  } catch {
    throw new Damage(`journal entry ${id} is garbled`)
  }
}

/** The store in a data folder, or a backup given by its own name. */
export function connectToRecord(location: string): Database {
  const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false
  const path = [location, storePath(location)].find(isFile)
  if (!path)
    throw new InputError(`There is no record at ${location}. Name the server's data folder with --data.`)
  const db = new Database(path, { readOnly: true, timeout: 20 })
  try {
    if (versionOf(db, path) === 0) throw new Damage('it is empty, or is not an hwap record')
    return db
  } catch (error) {
    db.close()
    throw error
  }
}

/**
 * The record as it stood at one moment. Nothing in it is ever rewritten, so its head marks that moment, and no
 * transaction stays open to stop the server from emptying its write-ahead log.
 */
export class Reader {
  readonly head: Head
  private unsealed: Batch | undefined

  constructor(
    readonly db: Database,
    private readonly turns: Turns,
  ) {
    this.head = readHead(db)
  }

  pause(): Promise<void> {
    return this.turns.pause()
  }

  sensorIds(): string[] {
    return this.db.rows<{ name: string }>(['name'], 'SELECT name FROM sensors').map(({ name }) => name)
  }

  /** Pages of the journal, in order. */
  async *journal({
    type,
    lastId = this.head.entryId,
  }: { type?: string; lastId?: number } = {}): AsyncGenerator<JournalRow[]> {
    const one = type === undefined ? [] : [type]
    const sql = `SELECT * FROM journal WHERE id > ? AND id <= ?
      ${one.length > 0 ? "AND type = ? AND type <> 'seal'" : ''} ORDER BY id LIMIT ${JOURNAL_PAGE}`
    for (let afterId = -Infinity; afterId < lastId;) {
      const page = this.db.rows<JournalRow>(JOURNAL_COLUMNS, sql, afterId, lastId, ...one)
      yield page
      afterId = page[JOURNAL_PAGE - 1]?.id ?? Infinity
      await this.pause()
    }
  }

  /** In the order they were written: those of some types, or with no types all but the seals. */
  async events(types?: Logged['type'][], keep: (event: Logged) => boolean = () => true): Promise<Logged[]> {
    const events: Logged[] = []
    const sources = types?.map((type) => this.journal({ type }))
    for (const source of sources ?? [this.journal()])
      for await (const page of source)
        events.push(
          ...page
            .filter(({ type }) => type !== 'seal')
            .map(loggedOf)
            .filter(keep),
        )
    return events.sort((a, b) => a.entryId - b.entryId)
  }

  async unsealedBatch(): Promise<Batch> {
    if (this.unsealed) return this.unsealed
    const batch = new Batch()
    for (const page of pagesOf(this.db, this.head.sealedId, this.head.readingId)) {
      for (const row of page) batch.add(row)
      await this.pause()
    }
    return (this.unsealed = batch)
  }

  /** Pages of the readings in a run of ids that fall in a span of time. */
  async *readings(firstId: number, lastId: number, span: Span, sensorId?: string): AsyncGenerator<Row[]> {
    const one = sensorId === undefined ? [] : [sensorId]
    const condition = `r.id BETWEEN ? AND ? AND at_ms BETWEEN ? AND ?
      ${one.length > 0 ? 'AND sensor = (SELECT id FROM sensors WHERE name = ?)' : ''} ORDER BY r.id`
    const step = one.length > 0 ? SCAN_IDS : SCAN_IDS / 4
    for (let id = firstId; id <= lastId; id += step) {
      yield readRows(this.db, condition, id, Math.min(id + step - 1, lastId), span.fromMs, span.toMs, ...one)
      await this.pause()
    }
  }

  /**
   * Pages of one sensor's summaries, cut exactly to a span. Unless `inFull`, only their peaks and spans can be relied
   * on: that is all that a chart of many weeks needs, and is much quicker to read.
   */
  async *summaries(sensorId: string, span: Span, inFull: boolean): AsyncGenerator<Summary[]> {
    const rest = inFull ? `, printf(',%d,%d,%d,"%s"', count, late, peak_ms, hex(seconds))` : ''
    const sql = `SELECT '[' || coalesce(group_concat(line), '') || ']' FROM (
      SELECT concat('[', minute, ',', first_id, ',', last_id, ',', peak, ',[', spans, ']'${rest}, ']') AS line
      FROM minutes WHERE sensor = (SELECT id FROM sensors WHERE name = ?) AND (minute, first_id) > (?, ?)
        AND minute <= ? AND first_id <= ? ORDER BY minute, first_id LIMIT ${SUMMARY_PAGE})`
    type Line = [number, number, number, number, number[], number?, number?, number?, string?]
    let after: [minute: number, firstId: number] | undefined = [minuteOf(span.fromMs), 0]
    while (after) {
      const text: string = this.db.scalar(sql, sensorId, ...after, minuteOf(span.toMs), this.head.sealedId)
      const page = (JSON.parse(text) as Line[]).map(
        ([minute, firstId, lastId, peak, spans, count = 0, late = 0, peakMs = 0, hex]): Summary => {
          const seconds = hex ? Buffer.from(hex, 'hex') : NO_SECONDS
          return { sensorId, minute, firstId, lastId, count, late, peak, peakMs, spans, seconds }
        },
      )
      const last = page[SUMMARY_PAGE - 1]
      after = last && [last.minute, last.firstId]
      yield await this.cut(page, span)
      await this.pause()
    }
    yield await this.cut((await this.unsealedBatch()).summaries(sensorId), span)
  }

  /** A summary that straddles an end of the span is made again from its readings. */
  private async cut(summaries: Summary[], span: Span): Promise<Summary[]> {
    const kept: Summary[] = []
    for (const summary of summaries) {
      const { sensorId, minute, firstId, lastId, spans } = summary
      const firstMs = minute * MINUTE_MS + (spans[0] ?? 0)
      const lastMs = minute * MINUTE_MS + (spans.at(-1) ?? 0)
      if (firstMs >= span.fromMs && lastMs <= span.toMs) kept.push(summary)
      else if (firstMs <= span.toMs && lastMs >= span.fromMs) {
        const part = { fromMs: Math.max(firstMs, span.fromMs), toMs: Math.min(lastMs, span.toMs) }
        const batch = new Batch()
        for await (const page of this.readings(firstId, lastId, part, sensorId))
          for (const row of page) batch.add(row, '')
        kept.push(...batch.summaries(sensorId))
      }
    }
    return kept
  }
}
