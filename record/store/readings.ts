import type { Database } from './connection.ts'
import type { Row, StoredReading } from './types.ts'

/** Speeds are stored as whole hundredths of a mph. */
export const PER_MPH = 100

function whole(value: number | null, scale: number): number | null {
  return value !== null && Number.isFinite(value) ? Math.round(value * scale) : null
}

/** A gust of 30.046 is 30.0 to the plan, and must not become 30.05 and so 30.1 when the record is replayed. */
function storedGust(mph: number): number {
  const gust = Math.round(mph * PER_MPH)
  return gust % 10 === 5 && Math.round(mph * 10) * 10 < gust ? gust - 1 : gust
}

export function rowOf(id: number, reading: StoredReading): Row {
  const { sensorId, atMs, gustMph, speedMph, directionDeg, late } = reading
  const speed = whole(speedMph, PER_MPH)
  return [id, sensorId, Math.round(atMs), storedGust(gustMph), speed, whole(directionDeg, 1), Number(late)]
}

export function readingOf(row: Row): StoredReading & { id: number } {
  const [id, sensorId, atMs, gust, speed, directionDeg, late] = row
  const speedMph = speed === null ? null : speed / PER_MPH
  return { id, sensorId, atMs, gustMph: gust / PER_MPH, speedMph, directionDeg, late: late === 1 }
}

/** The text that a seal's digest is taken over. */
export function lineOf(row: Row): string {
  return `${row[0]},${row[1]},${row[2]},${row[3]},${row[4] ?? ''},${row[5] ?? ''},${row[6]}\n`
}

/** FNV-1a in 15 bits. It proves nothing: once a seal has failed, it points to the reading that changed. */
export function checksumOf(line: string): number {
  let hash = 0x811c9dc5
  for (let i = 0; i < line.length; i++) hash = Math.imul(hash ^ line.charCodeAt(i), 0x01000193)
  return (hash ^ (hash >>> 15)) & 0x7fff
}

export function readRows(db: Database, condition: string, ...values: (string | number)[]): Row[] {
  const sql = `SELECT json_group_array(json_array(id, name, at_ms, gust, speed, direction, late)) FROM (
    SELECT r.*, coalesce(s.name, '') AS name FROM readings r LEFT JOIN sensors s ON s.id = r.sensor WHERE ${condition})`
  return JSON.parse(db.scalar(sql, ...values)) as Row[]
}

/** In order, a few milliseconds' worth at a time, with no query left open between pages. */
export function* pagesOf(db: Database, afterId: number, lastId: number): Generator<Row[]> {
  while (afterId < lastId) {
    const page = readRows(db, 'r.id > ? AND r.id <= ? ORDER BY r.id LIMIT 2000', afterId, lastId)
    if (page.length > 0) yield page
    afterId = page.at(-1)?.[0] ?? lastId
  }
}
