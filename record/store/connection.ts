import { createRequire } from 'node:module'
import type * as Sqlite from '@photostructure/sqlite'

const { DatabaseSync } = createRequire(import.meta.url)('@photostructure/sqlite') as typeof Sqlite

type Value = string | number | null

/**
 * A connection that is closed when `close` returns. The driver cannot finalise a prepared statement, so a connection
 * that has made one keeps its files, its locks and even its open transaction until the garbage collector comes. All
 * SQL therefore goes through `exec`, with values passed in and out by two SQL functions, and many rows at once as JSON.
 */
export class Database {
  private readonly db: Sqlite.DatabaseSyncInstance
  private values: Value[] = []
  private results: Value[] = []

  constructor(path: string, options: Sqlite.DatabaseSyncOptions = {}) {
    this.db = new DatabaseSync(path, options)
    this.db.function(
      'argument',
      { deterministic: true, directOnly: true },
      (i: number) => this.values[i] ?? null,
    )
    this.db.function('result', { directOnly: true }, (value: Value) => this.results.push(value))
  }

  /** One or more statements, with a value for each `?`. */
  run(sql: string, ...values: Value[]): void {
    let i = 0
    this.values = values
    this.results = []
    this.db.exec(sql.replaceAll('?', () => `argument(${i++})`))
  }

  /** The one column of the first row; null where there is no row. */
  scalar<T>(sql: string, ...values: Value[]): T {
    this.run(`SELECT result((${sql}))`, ...values)
    return this.results[0] as T
  }

  /** Each row as an object, with `names` for its columns in turn. */
  rows<T>(names: (keyof T & string)[], sql: string, ...values: Value[]): T[] {
    const columns = names.map((name) => `"${name}"`)
    const pairs = names.map((name) => `'${name}', "${name}"`)
    const all = `WITH found (${columns.join()}) AS (${sql}) SELECT json_group_array(json_object(${pairs.join()})) FROM found`
    return JSON.parse(this.scalar(all, ...values)) as T[]
  }

  /** Runs an INSERT up to its values, such as `INSERT INTO t`, for many rows. A blob is given in hex. */
  insert(start: string, rows: Value[][], blobColumn = -1): void {
    const columns = rows[0]?.map((_, i) => (i === blobColumn ? `unhex(value ->> ${i})` : `value ->> ${i}`))
    if (columns) this.run(`${start} SELECT ${columns.join()} FROM jsonb_each(?)`, JSON.stringify(rows))
  }

  close(): void {
    this.db.close()
  }
}
