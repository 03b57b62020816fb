import type { AlertBook, Condition } from '../../core/alerts.ts'
import type { SiteState } from '../../core/monitor/state.ts'
import type { OperationsState } from '../../core/operations/state.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import type { StructureView } from '../../core/view.ts'
import type { Store } from '../../record/store/types.ts'
import { RECENT_BUCKET_MS, RECENT_MS } from './recent-wind.ts'
import { putStructure, takeState } from './stored-state.ts'
import type { Watch } from './watch.ts'

const CHECKPOINT_MS = 10 * SECOND_MS
/** An alert goes out before it is on disk. After a crash this many ids are passed over, so that none is used twice. */
const UNWRITTEN_ALERTS = 10_000
/** A large site's checkpoint is spread over several flushes, so that no live reading waits on all of it. */
const MONITORS_A_FLUSH = 40

/** The last that the wind is known to have been watched. */
interface Watched {
  wallMs: number
  /** Missing from what the first release stored. */
  monoMs?: number
}

/** Every monitor on the shelf has seen the readings up to this one. */
interface Checkpoint extends Watched {
  readingId: number
}

/** Keeps a watch's events and state in the store, and brings the state back after a restart. */
export class Recorder {
  private readonly eventful = new Set<string>()
  private readonly sensorNotes = new Map<string, string>()
  private readonly meanMinutes = new Map<string, number>()
  private mishapsTold = 0
  private severity = 0
  private checkpointMs = -Infinity
  /** The checkpoint under way, and the monitors that have yet to be saved for it. */
  private round: { checkpoint: Checkpoint; left: string[] } | undefined
  private saved: { book?: AlertBook; operations?: OperationsState } = {}
  /** Unset until the stored state is back whole. */
  private resumedFrom: Watched | undefined

  constructor(
    private readonly watch: Watch,
    private readonly store: Store,
    private readonly saveClock: () => void,
  ) {}

  /**
   * Records all that follows, and has `resume` carry on from the stored state after that long unwatched.
   * Gives the last time at which an earlier run is known to have watched.
   */
  async start(resume: (stored: SiteState, offMs: number) => void): Promise<number | undefined> {
    const { watch, store } = this
    watch.on('event', (event) => {
      store.addEvent(event)
      const id = 'structureId' in event ? event.structureId : null
      if (id !== null && watch.structures.layout.hasStructure(id)) this.eventful.add(id)
      // A restart would bring a spike or a missed gust back if its reading still lay after the checkpoint.
      if (event.type === 'set-aside' || event.type === 'inspection') this.beginRound()
    })
    const book = store.get<AlertBook>('alerts') ?? watch.book
    watch.book = store.cutShort ? { ...book, nextId: book.nextId + UNWRITTEN_ALERTS } : book
    watch.operations = store.get<OperationsState>('operations') ?? watch.operations
    const checkpoint = store.get<Checkpoint>('checkpoint')
    const { wallMs, monoMs } = watch.clock()
    // Across a power cut only the wall clock can tell, and on a machine with no clock only the uptime.
    const offMs = Math.max(wallMs - (checkpoint?.wallMs ?? wallMs), monoMs - (checkpoint?.monoMs ?? monoMs))
    resume(takeState(store), offMs)
    for (const id of watch.structures.ids) putStructure(store, watch.structures.monitored(id))
    if (checkpoint) await this.catchUp(checkpoint)
    this.resumedFrom = checkpoint ?? { wallMs, monoMs }
    return checkpoint?.wallMs
  }

  /** Has what has changed written, and does not wait. No state reaches the disk ahead of the events that led to it. */
  flush(monitors = MONITORS_A_FLUSH): void {
    const { watch, store } = this
    if (!this.round && watch.clock().monoMs - this.checkpointMs >= CHECKPOINT_MS) this.beginRound()
    const share = this.round?.left.splice(0, monitors) ?? []
    for (const id of share) this.note(watch.structures.view(id))
    if (this.round?.left.length === 0) {
      store.put('checkpoint', this.round.checkpoint)
      this.round = undefined
    }
    const ids = [...share, ...this.eventful]
    for (const id of ids) putStructure(store, watch.structures.monitored(id))
    const { book, operations } = watch
    const changed = book !== this.saved.book || operations !== this.saved.operations
    if (book !== this.saved.book) store.put('alerts', book)
    if (operations !== this.saved.operations) store.put('operations', operations)
    if (changed || ids.length > 0) this.saveClock()
    this.saved = { book, operations }
    this.eventful.clear()
    void store.flush()
  }

  /** After a change of settings. What the site no longer has leaves the shelf. */
  restock(): void {
    this.eventful.clear()
    takeState(this.store)
    this.beginRound()
    this.flush(Infinity)
  }

  /** Writes the whole state before the store is closed. After a start that failed, the time unwatched runs on. */
  finish(hasWatched: boolean): void {
    if (!this.resumedFrom) return
    this.beginRound(hasWatched ? this.watch.clock() : this.resumedFrom)
    this.flush(Infinity)
  }

  conditions(): Condition[] {
    const { problem, mishaps } = this.store
    if (problem === null) return []
    // A replaced record's alert stands until a restart, and must not hide the next failure from those who answered it.
    if (mishaps > this.mishapsTold) {
      const standing = this.watch.book.alerts.find(({ key, active }) => key === 'store' && active)
      this.severity = standing ? standing.severity + 1 : 0
      this.mishapsTold = mishaps
    }
    const wording = { headline: 'RECORDING HAS FAILED', subject: this.watch.site.name, detail: problem }
    const { severity } = this
    return [{ key: 'store', kind: 'store', structureId: null, stage: 'lower', severity, ...wording }]
  }

  private beginRound({ wallMs, monoMs }: Watched = this.watch.clock()): void {
    this.checkpointMs = this.watch.clock().monoMs
    this.round = {
      checkpoint: { readingId: this.store.lastReadingId, wallMs, monoMs },
      left: this.watch.structures.ids,
    }
  }

  /** Runs the readings stored since the last checkpoint through the monitors, and refills the charts. */
  private async catchUp(checkpoint: Checkpoint): Promise<void> {
    const { watch, store } = this
    const time = watch.clock()
    const readings = await store.readingsAfter(checkpoint.readingId)
    for (const { sensorId, gustMph, speedMph, atMs, late } of readings) {
      // The time that the server was off had no data, so it adds nothing to a reading's age.
      const ageMs = late ? Math.max(0, checkpoint.wallMs - atMs) : 0
      watch.structures.read(
        { type: 'reading', sensorId, gustMph, speedMph, ageMs, late: true },
        { ...time, wallMs: atMs + ageMs },
      )
    }
    for (const { id } of watch.site.sensors) {
      const { points } = await store.recent(id, time.wallMs - RECENT_MS, RECENT_BUCKET_MS)
      for (const [atMs, gustMph] of points) watch.structures.chart(id, atMs, gustMph)
    }
  }

  /** Journals the mean each minute, and each change in what is known of a sensor's quality, for the report. */
  private note({ id: structureId, meanMph, sensors }: StructureView): void {
    const minute = Math.floor(this.watch.clock().monoMs / MINUTE_MS)
    if (meanMph !== null && this.meanMinutes.get(structureId) !== minute) {
      this.meanMinutes.set(structureId, minute)
      this.watch.record({ type: 'mean', structureId, meanMph })
    }
    for (const { id, intervalMs, basis, warnings } of sensors) {
      const [key, note] = [`${structureId}/${id}`, JSON.stringify([basis, warnings])]
      if (intervalMs === null || note === this.sensorNotes.get(key)) continue
      this.sensorNotes.set(key, note)
      this.watch.record({ type: 'sensor', sensorId: id, intervalMs, basis, warnings })
    }
  }
}
