// Counts the readings that the device accepted against the rows of the record.
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Database } from '../../record/store/connection.ts'
import type { Reading } from './trace.ts'

/** A row has no sequence number, but its direction and gust all but name it. Two alike are counted as two. */
function keyOf({ directionDeg, gustMph }: Pick<Reading, 'directionDeg' | 'gustMph'>): string {
  const hundredths = Math.round(gustMph * 100)
  // The record may take a hundredth off a gust that lies halfway between two tenths.
  return `${(hundredths - Number(hundredths % 10 === 5)) / 100} mph from ${directionDeg}°`
}

export function rowsOf(path: string): string[] {
  const db = new Database(path, { readOnly: true, timeout: 5000 })
  try {
    return db
      .rows<Reading>(['directionDeg', 'gustMph'], 'SELECT direction, gust / 100.0 FROM readings')
      .map(keyOf)
  } finally {
    db.close()
  }
}

/** What is left of `keys` once each of `others` has cancelled one. */
function less(keys: string[], others: string[]): string[] {
  const counts = new Map<string, number>()
  for (const key of others) counts.set(key, (counts.get(key) ?? 0) + 1)
  return keys.filter((key) => (counts.set(key, (counts.get(key) ?? 0) - 1).get(key) ?? 0) < 0)
}

export class Ledger {
  /** Rows that were in a record when it was damaged. */
  readonly beforeDamage: string[] = []
  /** Rows of damaged files that a new record may be given again, the note of having had them being lost too. */
  readonly mayRepeat: string[] = []
  /** Readings that reached the server between damage and its notice, and so may have gone into the damaged file. */
  private readonly atRisk = new Map<string, Reading>()
  private readonly readings = new Map<string, Reading>()
  private readonly linesRead = new Map<string, number>()

  constructor(
    private readonly spoolDir: string,
    private readonly copiesDir: string,
    private readonly recordPath: string,
  ) {
    mkdirSync(copiesDir)
  }

  accept(reading: Reading): void {
    this.readings.set(`${reading.stream}/${reading.seq}`, reading)
  }

  risk(reading: Reading): void {
    this.atRisk.set(`${reading.stream}/${reading.seq}`, reading)
  }

  /** A second name for each spool file keeps its lines after the device has deleted it. Call often. */
  keepSpool(): void {
    for (const name of existsSync(this.spoolDir) ? readdirSync(this.spoolDir) : []) {
      if (this.linesRead.has(name)) continue
      try {
        linkSync(join(this.spoolDir, name), join(this.copiesDir, name))
        this.linesRead.set(name, 0)
      } catch {
        // Deleted since it was listed, so it has been sent, and was seen on the cable.
      }
    }
  }

  /** All that the device has spooled or sent so far. */
  accepted(): Reading[] {
    this.keepSpool()
    for (const [name, read] of this.linesRead) {
      const stream = /(\w+)\.jsonl$/.exec(name)?.[1] ?? ''
      const lines = readFileSync(join(this.copiesDir, name), 'utf8').split('\n').slice(0, -1)
      for (const line of lines.slice(read).filter((each) => each.endsWith('}}'))) {
        const { seq, wind } = JSON.parse(line) as { seq: number; wind: Reading }
        this.accept({ ...wind, stream, seq })
      }
      this.linesRead.set(name, lines.length)
    }
    return [...this.readings.values()]
  }

  /** `lost` went into a file that was already damaged. `missing` and `extra` have no excuse. */
  count(due: Reading[]): { missing: string[]; lost: string[]; extra: string[] } {
    const current = rowsOf(this.recordPath)
    const rows = [...this.beforeDamage, ...current]
    const absent = less(due.map(keyOf), rows)
    const missing = less(absent, [...this.atRisk.values()].map(keyOf))
    const accepted = this.accepted().map(keyOf)
    const extra = [...less(current, accepted), ...less(less(rows, accepted), this.mayRepeat)]
    return { missing, lost: less(absent, missing), extra }
  }
}
