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
export const FILE_READINGS = 240
/** While the disk refuses them, readings wait in memory: an hour's at most. */
const MAX_UNSAVED_FILES = 60
const MAX_RECEIPTS = 100

interface Part extends SpoolFile {
  /** What the server has yet to store, by `seq`. Undefined while that is only on disk. */
  waiting?: Map<number, Entry>
  /** Some of it failed to reach the disk. */
  unsaved?: boolean
}

export interface Waiting {
  stream: string
  entry: Entry
}

/** Every reading that the server has not yet said is on its own disk. No failure here is ever thrown. */
export class Spool {
  /** Why readings are not reaching the disk, as a system error code. */
  diskError: string | null = null
  /** Files given up, oldest first, to keep within the bound. */
  droppedFiles = 0
  private parts: Part[] = []
  private current: Part | undefined
  private written = 0
  private nextOrder = 0
  private readonly unsynced = new Set<Part>()
  private syncing = false
  private readonly receipts = new Map<string, StoredMessage['ranges']>()

  constructor(
    private readonly dir: string,
    private readonly stream: string,
    private readonly maxReadings: number,
  ) {}

  /** Finds what earlier runs left. Their files are read only as they come to be sent. */
  open(): this {
    this.onDisk(() => (this.parts = listFiles(this.dir)))
    this.nextOrder = (this.parts.at(-1)?.order ?? -1) + 1
    return this
  }

  get isEmpty(): boolean {
    return this.parts.every(({ waiting }) => waiting?.size === 0)
  }

  add(entry: Entry): void {
    const part = this.current && this.written < FILE_READINGS ? this.current : this.startPart()
    this.written++
    part.waiting?.set(entry.seq, entry)
    const entries = part.unsaved ? [...(part.waiting?.values() ?? [])] : [entry]
    part.unsaved = !this.onDisk(() => appendEntries(this.dir, part, entries, this.diskError !== null))
    this.unsynced.add(part)
  }

  /** Call every second or so: a power cut can lose what has been added since. */
  async sync(): Promise<void> {
    if (this.syncing) return
    this.syncing = true
    const parts = [...this.unsynced]
    this.unsynced.clear()
    for (const part of parts) await syncFile(this.dir, part)
    this.syncing = false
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

  /** The newest file first, since the last half hour sets the held peak. */
  *newestFirst(): Generator<Waiting[]> {
    for (const part of this.parts.toReversed()) {
      if (!part.waiting) this.load(part)
      yield [...(part.waiting?.values() ?? [])].map((entry) => ({ stream: part.stream, entry }))
    }
  }

  close(): void {
    const { current } = this
    this.current = undefined
    if (current) this.settle(current)
  }

  private startPart(): Part {
    this.close()
    for (const part of this.parts) if (!part.unsaved) part.waiting = undefined
    const unsaved = this.parts.filter((part) => part.unsaved)
    const excess = Math.max(0, this.parts.length - Math.ceil(this.maxReadings / FILE_READINGS))
    for (const part of new Set([...this.parts.slice(0, excess), ...unsaved.slice(0, -MAX_UNSAVED_FILES)])) {
      this.remove(part)
      this.droppedFiles++
    }
    this.written = 0
    this.current = { order: this.nextOrder++, stream: this.stream, waiting: new Map() }
    this.parts.push(this.current)
    return this.current
  }

  private load(part: Part): void {
    try {
      part.waiting = new Map(readEntries(this.dir, part).map((entry) => [entry.seq, entry]))
      this.settle(part)
    } catch {
      // Unreadable for now: it stays on disk for the next run to try.
      this.parts = this.parts.filter((other) => other !== part)
    }
  }

  private settle(part: Part): void {
    const ranges = this.receipts.get(part.stream) ?? []
    for (const seq of part.waiting?.keys() ?? [])
      if (ranges.some(([first, last]) => seq >= first && seq <= last)) part.waiting?.delete(seq)
    if (part.waiting?.size === 0 && part !== this.current) this.remove(part)
  }

  private remove(part: Part): void {
    this.parts = this.parts.filter((other) => other !== part)
    removeFile(this.dir, part)
  }

  private onDisk(action: () => unknown): boolean {
    try {
      action()
      this.diskError = null
    } catch (error) {
      this.diskError = (error as NodeJS.ErrnoException).code ?? 'unknown error'
    }
    return this.diskError === null
  }
}
