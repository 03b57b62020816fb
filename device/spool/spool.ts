import type { StoredMessage } from '../../core/messages.ts'
import {
  appendEntries,
  listFiles,
  readEntries,
  removeFile,
  syncFile,
  type Entry,
  type SpoolFile,
} from './files.ts'

/** A minute's readings at the highest rate. */
const FILE_READINGS = 240
/** While the disk refuses them or hangs, readings wait in memory: an hour's at most. */
const MAX_UNSAVED_FILES = 60
const MAX_RECEIPTS = 100

/** Runs jobs one after another. */
function lane(): (job: () => Promise<void>) => Promise<void> {
  let last = Promise.resolve()
  return (job) => (last = last.then(job))
}

// All of a process's spools share two lanes. Node has four threads for files, and looks up a phone service's name on them too.
const [inWriteLane, inSyncLane] = [lane(), lane()]

interface Part extends SpoolFile {
  /** What the server has yet to store, by `seq`. Undefined while that is only on disk. */
  waiting?: Map<number, Entry>
  /** What has yet to be appended to its file. */
  unsaved: Entry[]
}

export interface Waiting {
  stream: string
  entry: Entry
}

/** Every reading that the server has not yet said is on its own disk. Nothing here waits for the disk, or throws. */
export class Spool {
  /** Why readings are not reaching the disk, as a system error code. */
  diskError: string | null = null
  /** Files given up, oldest first, to keep within the bound. */
  droppedFiles = 0
  /** Whether earlier runs left any files, once that is known. */
  readonly hadFiles: Promise<boolean>
  private parts: Part[] = []
  private current: Part | undefined
  private written = 0
  private nextOrder = 0
  private wanted: Part | undefined
  private readonly finished: Part[] = []
  private readonly unsynced = new Set<Part>()
  private nextWork: Promise<void> | undefined
  private nextSync: Promise<void> | undefined
  private readonly receipts = new Map<string, StoredMessage['ranges']>()

  constructor(
    private readonly dir: string,
    private readonly stream: string,
    private readonly maxReadings: number,
  ) {
    this.hadFiles = inWriteLane(() => this.onDisk(() => this.findEarlier())).then(() =>
      this.parts.some((part) => part.stream !== stream),
    )
  }

  add(entry: Entry): void {
    const part = this.current && this.written < FILE_READINGS ? this.current : this.startPart()
    this.written++
    part.waiting?.set(entry.seq, entry)
    part.unsaved.push(entry)
    void this.work()
  }

  /** Has the files brought into line with memory. */
  work(): Promise<void> {
    return (this.nextWork ??= inWriteLane(async () => {
      this.nextWork = undefined
      for (const part of this.parts.filter(({ unsaved }) => unsaved.length > 0))
        await this.onDisk(() => this.save(part))
      if (this.wanted) await this.load(this.wanted)
      for (const part of this.finished.splice(0)) await removeFile(this.dir, part)
    }))
  }

  /** Call every second or so: a power cut can lose what has been added since. */
  sync(): Promise<void> {
    return (this.nextSync ??= inSyncLane(async () => {
      await this.work()
      this.nextSync = undefined
      for (const part of [...this.unsynced]) if (this.unsynced.delete(part)) await syncFile(this.dir, part)
    }))
  }

  /** The server's receipt: the only thing, but for the bound, that lets a reading go. */
  stored({ stream, ranges }: StoredMessage): void {
    const parts = this.parts.filter((part) => part.stream === stream)
    if (parts.length === 0) return
    if (this.receipts.size >= MAX_RECEIPTS) this.receipts.clear()
    this.receipts.set(stream, ranges)
    for (const part of parts) if (part.waiting) this.settle(part)
  }

  isWaiting({ stream, entry }: Waiting): boolean {
    return this.parts.some((part) => part.waiting?.has(entry.seq) && part.stream === stream)
  }

  /** The newest file first, since the last half hour sets the held peak. It stops at one that has yet to be read. */
  *newestFirst(): Generator<Waiting[]> {
    for (const part of this.parts.toReversed()) {
      if (!part.waiting) {
        this.wanted = part
        return void this.work()
      }
      yield [...part.waiting.values()].map((entry) => ({ stream: part.stream, entry }))
    }
  }

  close(): void {
    const { current } = this
    this.current = undefined
    if (current) this.settle(current)
  }

  /** This run's files are numbered after theirs. None has been written yet. */
  private async findEarlier(): Promise<void> {
    const earlier = await listFiles(this.dir)
    const first = (earlier.at(-1)?.order ?? -1) + 1
    for (const part of this.parts) part.order += first
    this.nextOrder += first
    this.parts = [...earlier.map((file) => ({ ...file, unsaved: [] })), ...this.parts]
  }

  private startPart(): Part {
    this.close()
    const unsaved = this.parts.filter((part) => part.unsaved.length > 0)
    // The last file's last readings may still be on their way to it, so that one leaves memory next time.
    for (const part of this.parts) if (part.unsaved.length === 0) part.waiting = undefined
    const excess = Math.max(0, this.parts.length - Math.ceil(this.maxReadings / FILE_READINGS))
    for (const part of new Set([...this.parts.slice(0, excess), ...unsaved.slice(0, -MAX_UNSAVED_FILES)])) {
      this.remove(part)
      this.droppedFiles++
    }
    this.written = 0
    this.current = { order: this.nextOrder++, stream: this.stream, waiting: new Map(), unsaved: [] }
    this.parts.push(this.current)
    return this.current
  }

  private async save(part: Part): Promise<void> {
    const entries = [...part.unsaved]
    await appendEntries(this.dir, part, entries, this.diskError !== null)
    part.unsaved.splice(0, entries.length)
    this.unsynced.add(part)
  }

  private async load(part: Part): Promise<void> {
    try {
      const entries = await readEntries(this.dir, part)
      part.waiting = new Map(entries.map((entry) => [entry.seq, entry]))
      this.settle(part)
    } catch {
      // Unreadable for now: it stays on disk for the next run to try.
      this.parts = this.parts.filter((other) => other !== part)
    }
    if (this.wanted === part) this.wanted = undefined
  }

  private settle(part: Part): void {
    const ranges = this.receipts.get(part.stream) ?? []
    for (const seq of part.waiting?.keys() ?? [])
      if (ranges.some(([first, last]) => seq >= first && seq <= last)) part.waiting?.delete(seq)
    if (part.waiting?.size === 0 && part !== this.current) this.remove(part)
  }

  private remove(part: Part): void {
    this.parts = this.parts.filter((other) => other !== part)
    part.waiting = undefined
    part.unsaved = []
    this.finished.push(part)
    void this.work()
  }

  private async onDisk(action: () => Promise<void>): Promise<void> {
    try {
      await action()
      this.diskError = null
    } catch (error) {
      this.diskError = (error as NodeJS.ErrnoException).code ?? 'unknown error'
    }
  }
}
