import { setImmediate } from 'node:timers/promises'

const SLICE_MS = 5

/** Shares the record's thread: a chart gets a look in after each slice of a long report or download. */
export class Turns {
  private queue: Promise<void> = Promise.resolve()
  private sliceEndsMs = 0

  /** Await this between small pieces of work. */
  async pause(): Promise<void> {
    if (performance.now() < this.sliceEndsMs) return
    await (this.queue = this.queue.then(() => setImmediate()))
    this.sliceEndsMs = performance.now() + SLICE_MS
  }
}
