// The store is a queue on the thread that gives orders, and a disk on a thread of its own, so no order waits for a write.
import { messageOf } from '../../core/errors.ts'
import { SECOND_MS, type Clock } from '../../core/time.ts'
import { Thread } from '../../system/thread.ts'
import { failureText } from './database.ts'
import { Queue } from './queue.ts'
import type { StoreService } from './thread.ts'
import type { Store } from './types.ts'

/** A write that takes longer than this is told of as a failure, until it ends. */
const HUNG_MS = 30 * SECOND_MS

let waiting: Thread<StoreService> | undefined

/** Starts the thread that the next store will take, so that it loads while the caller does. It touches no file. */
export function prepareStore(): Thread<StoreService> {
  return (waiting ??= new Thread('store', { maxYoungGenerationSizeMb: 2 }))
}

class ThreadedStore extends Queue implements Store {
  private writing: Promise<void> | undefined
  private next: Promise<void> | undefined
  private closing: Promise<void> | undefined
  private trouble: string | null = null
  private troubles = 0

  constructor(
    private readonly thread: Thread<StoreService>,
    private readonly clock: Clock,
    private readonly hungMs: number,
  ) {
    super()
  }

  override get problem(): string | null {
    return this.trouble ? failureText(this.trouble) : super.problem
  }

  override get mishaps(): number {
    return super.mishaps + this.troubles
  }

  async open(dataDir: string): Promise<this> {
    try {
      // Both are sent at once, so that the thread does not wait on this one while it loads its libraries.
      const opened = this.thread.call('open', dataDir)
      const [, status] = await Promise.all([
        opened,
        this.thread.call('write', this.takeChanges(), this.clock(), false),
      ])
      this.hear(status)
      return this
    } catch (error) {
      await this.thread.end()
      throw error
    }
  }

  /** One write is out at a time, and all that comes meanwhile goes in the next. */
  flush(): Promise<void> {
    if (this.closing) return this.closing
    if (!this.writing) return (this.writing = this.write(false).finally(() => (this.writing = undefined)))
    return (this.next ??= this.writing.then(() => {
      this.next = undefined
      return this.flush()
    }))
  }

  async readingsAfter(id: number): ReturnType<Store['readingsAfter']> {
    return this.thread.call('readingsAfter', id)
  }

  async recent(sensorId: string, fromMs: number, bucketMs: number): ReturnType<Store['recent']> {
    return this.thread.call('recent', sensorId, fromMs, bucketMs)
  }

  close(): Promise<void> {
    return (this.closing ??= Promise.resolve(this.writing)
      .then(() => this.write(true))
      .then(() => this.thread.end()))
  }

  private async write(closing: boolean): Promise<void> {
    const hung = setTimeout(() => this.complain('the disk has stopped answering'), this.hungMs)
    try {
      this.hear(await this.thread.call('write', this.takeChanges(), this.clock(), closing))
      this.trouble = null
    } catch (error) {
      this.complain(`it has stopped until hwap is restarted (${messageOf(error)})`)
    } finally {
      clearTimeout(hung)
    }
  }

  private complain(trouble: string): void {
    if (!this.trouble) this.troubles++
    this.trouble = trouble
  }
}

/** Throws an InputError for a folder that cannot be one or is in use, or a store from a newer release. */
export function openStore(dataDir: string, clock: Clock, { hungMs = HUNG_MS } = {}): Promise<Store> {
  const thread = prepareStore()
  waiting = undefined
  return new ThreadedStore(thread, clock, hungMs).open(dataDir)
}
