import { MINUTE_MS } from '../../core/time.ts'
import { Batch, columnsOf, type Summary } from '../store/batch.ts'
import { entryHash, FIRST_HASH, readHead, type JournalRow, type Seal } from '../store/chain.ts'
import { checksumOf, lineOf, pagesOf } from '../store/readings.ts'
import type { Reader } from './reader.ts'

export interface Verdict {
  /** A sentence that names the first thing wrong; null if there is none. */
  fault: string | null
  entries: number
  /** Null where only the journal was checked. */
  readings: number | null
  hash: string
  /** The entry that has the hash which was asked after. */
  anchor?: JournalRow
}

export interface VerifyOptions {
  /** Leaves out the readings, which take most of the time. */
  journalOnly?: boolean
  /** A hash from an earlier report, which must still be in the chain. */
  hash?: string
}

class Fault extends Error {}

function timeText(atMs: number): string {
  return Math.abs(atMs) <= 8e15 ? new Date(atMs).toISOString() : 'no valid time'
}

/** Checks batches of readings, in order, against their seals, and the summaries against the readings. */
class ReadingCheck {
  readings = 0
  private summaries = 0
  private checkedId = -Infinity

  constructor(private readonly reader: Reader) {}

  async batch(seal: Seal, summarised: boolean): Promise<void> {
    this.noneBefore(seal.firstId)
    const batch = new Batch()
    for (const page of pagesOf(this.reader.db, seal.firstId - 1, seal.lastId)) {
      for (const row of page) batch.add(row)
      await this.reader.pause()
    }
    if (batch.digest() !== seal.sha256) throw new Fault(this.locate(seal))
    if (summarised)
      for (const id of batch.sensorIds()) for (const each of batch.summaries(id)) this.summary(each)
    this.readings += batch.count
    this.checkedId = seal.lastId
  }

  finish(lastId: number, summaries: number): void {
    this.noneBefore(lastId + 1)
    if (summaries === this.summaries) return
    const sql = `SELECT minute FROM minutes m WHERE NOT EXISTS (SELECT 1 FROM readings
      WHERE id = first_id AND sensor = m.sensor AND at_ms / 60000 = minute)`
    const minute = this.reader.db.scalar<number | null>(sql)
    throw new Fault(
      `A summary of readings${minute === null ? '' : ` for ${timeText(minute * MINUTE_MS)}`} has been added.`,
    )
  }

  private noneBefore(id: number): void {
    const sql = 'SELECT id, at_ms FROM readings WHERE id > ? AND id < ? ORDER BY id LIMIT 1'
    const [stray] = this.reader.db.rows<{ id: number; atMs: number }>(['id', 'atMs'], sql, this.checkedId, id)
    if (stray)
      throw new Fault(`Reading ${stray.id} (${timeText(stray.atMs)}) has been added: no seal covers it.`)
  }

  private summary(summary: Summary): void {
    const { sensorId, minute, firstId } = summary
    const sql = `SELECT concat_ws(' ', last_id, count, late, peak, peak_ms, spans, lower(hex(seconds))) FROM minutes
      WHERE sensor = (SELECT id FROM sensors WHERE name = ?) AND minute = ? AND first_id = ?`
    const found = this.reader.db.scalar<string | null>(sql, sensorId, minute, firstId)
    this.summaries++
    if (found === columnsOf(summary).join(' ')) return
    const what = `The summary of sensor ${sensorId} for ${timeText(minute * MINUTE_MS)}`
    throw new Fault(`${what} ${found ? 'has been altered' : 'is missing'}.`)
  }

  private locate({ firstId, lastId }: Seal): string {
    const { db } = this.reader
    const sql = 'SELECT checksum FROM readings WHERE id BETWEEN ? AND ? ORDER BY id'
    const checksums = db.rows<{ checksum: number }>(['checksum'], sql, firstId, lastId)
    let nextId = firstId
    for (const row of [...pagesOf(db, firstId - 1, lastId)].flat()) {
      if (row[0] !== nextId) break
      if (checksumOf(lineOf(row)) !== checksums[nextId++ - firstId]?.checksum)
        return `Reading ${row[0]} (sensor ${row[1]}, ${timeText(row[2])}) has been altered.`
    }
    return nextId <= lastId
      ? `Reading ${nextId} is missing.`
      : `One of readings ${firstId} to ${lastId} has been altered: they do not match their seal.`
  }
}

export async function verify(
  reader: Reader,
  { journalOnly = false, hash }: VerifyOptions = {},
): Promise<Verdict> {
  const { db } = reader
  // In one transaction, or a running server's next flush would look like rows added past the end.
  db.run('BEGIN')
  const head = readHead(db)
  const lastEntryId = db.scalar<number | null>('SELECT max(id) FROM journal') ?? 0
  const lastReadingId = db.scalar<number | null>('SELECT max(id) FROM readings') ?? 0
  const summaries = journalOnly ? 0 : db.scalar<number>('SELECT count(*) FROM minutes')
  db.run('COMMIT')

  const readings = journalOnly ? null : new ReadingCheck(reader)
  const verdict: Verdict = { fault: null, entries: 0, readings: null, hash: FIRST_HASH }
  const name = ({ id, type, atMs }: JournalRow): string => `Journal entry ${id} (${type}, ${timeText(atMs)})`
  let indexed = 0
  try {
    for await (const page of reader.journal({ lastId: head.entryId })) {
      for (const entry of page) {
        if (entry.id < 1) throw new Fault(`${name(entry)} has been added.`)
        if (entry.id !== verdict.entries + 1)
          throw new Fault(`Journal entry ${verdict.entries + 1} is missing.`)
        verdict.hash = entryHash(verdict.hash, ++verdict.entries, entry)
        if (verdict.hash !== entry.hash) throw new Fault(`${name(entry)} has been altered or added.`)
        if (entry.hash === hash) verdict.anchor = entry
        if (entry.type !== 'seal') indexed++
        else if (readings) await readings.batch(JSON.parse(entry.body) as Seal, true)
      }
    }
    if (verdict.entries < head.entryId)
      throw new Fault(
        `Journal entry ${verdict.entries + 1} is missing: the journal should run to ${head.entryId}.`,
      )
    if (verdict.hash !== head.hash)
      throw new Fault('The journal has been rewritten: it ends in the wrong hash.')
    if (lastEntryId > head.entryId) throw new Fault(`Journal entry ${head.entryId + 1} has been added.`)
    const indexSql = "SELECT count(*) FROM journal INDEXED BY journal_events WHERE type <> 'seal' AND id <= ?"
    if (db.scalar(indexSql, head.entryId) !== indexed) throw new Fault("The journal's index is damaged.")
    if (head.digest !== null)
      await readings?.batch(
        { firstId: head.sealedId + 1, lastId: head.readingId, sha256: head.digest },
        false,
      )
    readings?.finish(lastReadingId, summaries)
    const sealedSql =
      "SELECT body ->> 'lastId' FROM journal WHERE type = 'seal' AND id <= ? ORDER BY id DESC LIMIT 1"
    if (head.sealedId < (db.scalar<number | null>(sealedSql, head.entryId) ?? 0))
      throw new Fault('The mark of where the record ends has been altered.')
    if (hash !== undefined && !verdict.anchor)
      throw new Fault(
        'No entry has that hash: the record has been cut short or rewritten, or is a different one.',
      )
    return { ...verdict, readings: readings?.readings ?? null }
  } catch (error) {
    if (error instanceof Fault) return { ...verdict, fault: error.message }
    throw error
  }
}
