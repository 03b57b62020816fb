import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { SIGN_IN_PREFIX } from '../../core/shelf.ts'
import type { Entry } from './chain.ts'
import { Database } from './connection.ts'
import { isDamage } from './database.ts'
import { attempt, readShelf, salvage, type WorkingState } from './recovery.ts'

const VERSION = 1
const CONTEXT_KEY = '#context'

const isCopied = (key: string): boolean => !key.startsWith(SIGN_IN_PREFIX)

/** A second copy of the working state, so that damage to the record cannot end an evacuation. It never throws. */
export class Spare {
  private readonly path: string
  private db: Database | null = null
  private context: Entry[] | undefined

  constructor(dataDir: string) {
    this.path = join(dataDir, 'hwap.spare')
  }

  read(): Pick<WorkingState, 'documents' | 'context'> {
    const read = (db: Database): WorkingState['documents'] =>
      db.scalar('SELECT user_version FROM pragma_user_version') === VERSION ? readShelf(db).documents : []
    const documents = salvage(this.path, read) ?? []
    const context = documents.find(([key]) => key === CONTEXT_KEY)?.[1] as Entry[] | undefined
    return { documents: documents.filter(([key]) => key !== CONTEXT_KEY), context: context ?? [] }
  }

  /** Copies the keys that have changed; or all, at first and after a failure. */
  write(documents: Map<string, string>, changed: string[], context: Entry[]): void {
    if (this.db && changed.length === 0 && context === this.context) return
    try {
      const afresh = !this.db
      const db = (this.db ??= new Database(this.path))
      // It waits for no disk: after a power cut it may be a little behind, but it is whole.
      if (afresh) db.run('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL')
      db.run('BEGIN IMMEDIATE')
      if (afresh)
        db.run(`DROP TABLE IF EXISTS shelf; CREATE TABLE shelf (key TEXT PRIMARY KEY, value TEXT);
          PRAGMA user_version = ${VERSION}`)
      const keys = afresh ? [...documents.keys()] : changed
      const rows = keys.filter(isCopied).map((key) => [key, documents.get(key) ?? null])
      if (afresh || context !== this.context) rows.push([CONTEXT_KEY, JSON.stringify(context)])
      db.insert('INSERT OR REPLACE INTO shelf', rows)
      db.run('COMMIT')
      this.context = context
    } catch (error) {
      this.close()
      if (isDamage(error)) for (const end of ['', '-wal', '-shm']) attempt(() => rmSync(this.path + end))
    }
  }

  close(): void {
    attempt(() => this.db?.close())
    this.db = null
  }
}
