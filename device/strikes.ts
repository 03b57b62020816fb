import type { DeviceMessage } from '../core/messages.ts'
import { MINUTE_MS } from '../core/time.ts'
import type { Strike } from './protocols/index.ts'

/** A station goes on reporting its last strike for days. */
const NEWS_MS = 30 * MINUTE_MS
const MAX_KEPT = 50

/** Keeps each new lightning strike until it can be sent. */
export class Strikes {
  private seenMs: number[] = []
  private waiting: Strike[] = []

  hear(strike: Strike, wallMs: number): void {
    if (wallMs - strike.timeMs > NEWS_MS || this.seenMs.includes(strike.timeMs)) return
    this.seenMs = [...this.seenMs, strike.timeMs].slice(-MAX_KEPT)
    this.waiting = [...this.waiting, strike].slice(-MAX_KEPT)
  }

  take(): DeviceMessage['strikes'] {
    return this.waiting.length > 0 ? this.waiting.splice(0) : undefined
  }
}
