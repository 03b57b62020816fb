import { sensorTopic, type StoredMessage } from '../../core/messages.ts'
import type { Store } from '../../record/store/types.ts'
import type { Link } from './link.ts'

/** Each is a write to a socket, so on a large site they take turns. Every device still hears within 8 ticks. */
const LEAST_A_TICK = 50
const MOST_TICKS = 8

/** Tells each device what is on disk, which lets it clear its spool. */
export class Receipts {
  /** Longest waiting first. A stream's later receipt says all that its earlier one did, and takes its place. */
  private readonly waiting = new Map<string, StoredMessage & { sensorId: string }>()

  constructor(
    private readonly siteId: string,
    private readonly store: Store,
  ) {}

  send(link: Link): void {
    for (const receipt of this.store.takeReceipts())
      this.waiting.set(`${receipt.sensorId}/${receipt.stream}`, receipt)
    let left = Math.max(LEAST_A_TICK, this.waiting.size / MOST_TICKS)
    for (const [key, { sensorId, ...receipt }] of this.waiting) {
      if (left-- <= 0) return
      this.waiting.delete(key)
      // A lost receipt costs only a repeat.
      link.publish(sensorTopic(this.siteId, 'stored', sensorId), JSON.stringify(receipt)).catch(() => {})
    }
  }
}
