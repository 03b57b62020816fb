import type { DeviceMessage } from '../core/messages.ts'
import { MINUTE_MS } from '../core/time.ts'
import type { Strike } from './protocols/index.ts'
import { zonelessAgeMs } from './stamps.ts'

/** A station goes on reporting its last strike for days. */
const NEWS_MS = 30 * MINUTE_MS
const MAX_KEPT = 50

/** Keeps each new lightning strike until it can be sent. */
export class Strikes {
  private seenMs: number[] = []
  private waiting: Strike[] = []
  private lastZonelessMs: number | undefined

  hear(strike: Strike, wallMs: number): void {
    if (strike.zoneless) return this.hearZoneless(strike, wallMs)
    if (wallMs - strike.timeMs > NEWS_MS || this.seenMs.includes(strike.timeMs)) return
    this.seenMs = [...this.seenMs, strike.timeMs].slice(-MAX_KEPT)
    this.waiting = [...this.waiting, strike].slice(-MAX_KEPT)
  }

  /** A changed time is a strike just now, whatever the station's zone. Only the first has to be judged by its clock. */
  private hearZoneless({ timeMs, distanceKm }: Strike, wallMs: number): void {
    const { lastZonelessMs } = this
    this.lastZonelessMs = timeMs
    const ageMs = lastZonelessMs === undefined ? zonelessAgeMs(timeMs, wallMs) : 0
    if (timeMs !== lastZonelessMs && ageMs > -NEWS_MS)
      this.hear({ timeMs: Math.round(wallMs - Math.max(0, ageMs)), distanceKm }, wallMs)
  }

  take(): DeviceMessage['strikes'] {
    return this.waiting.length > 0 ? this.waiting.splice(0) : undefined
  }
}
