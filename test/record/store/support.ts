import { onTestFinished } from 'vitest'
import { Database } from '../../../record/store/connection.ts'
import { storePath } from '../../../record/store/database.ts'
import { Disk } from '../../../record/store/disk.ts'
import { Queue } from '../../../record/store/queue.ts'
import { fakeClock } from '../../support/clock.ts'
import { scratchDir } from '../../support/scratch.ts'

export const T0 = Date.parse('2026-06-13T19:00:00Z')

/** The store's two halves with no thread between them, so that each write is done when its call returns. */
class Joined extends Queue {
  closed = false

  constructor(dir, clock) {
    super()
    Object.assign(this, { disk: new Disk(dir), clock })
    this.flush()
  }

  flush(closing = false) {
    if (!this.closed) this.hear(this.disk.write(this.takeChanges(), this.clock(), closing))
    this.closed ||= closing
  }

  close = () => this.flush(true)
  readingsAfter = (id) => this.disk.readingsAfter(id)
  recent = (...query) => this.disk.recent(...query)
}

export function opened(dir = scratchDir(), clock = fakeClock()) {
  const store = new Joined(dir, clock)
  onTestFinished(() => store.close())
  return { store, dir, clock }
}

export const reading = (afterMs: number, gustMph: number, more = {}) => ({
  sensorId: 'tower',
  atMs: T0 + afterMs,
  gustMph,
  speedMph: null,
  directionDeg: null,
  late: false,
  ...more,
})

/** Runs one statement on a connection of its own, as another program would. */
export function query(dir: string, sql: string) {
  const db = new Database(storePath(dir))
  try {
    if (!sql.startsWith('SELECT')) return db.run(sql)
    db.run(`CREATE TEMP VIEW asked AS ${sql}`)
    const names = db.rows(['name'], "SELECT name FROM pragma_table_info('asked')").map(({ name }) => name)
    return db.rows(names, sql)
  } finally {
    db.close()
  }
}
