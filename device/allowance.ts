import { SECOND_MS, type Clock } from '../core/time.ts'
import type { Decoded } from './protocols/index.ts'

/** About three times what a serial line carries at 115200 baud. */
const BYTES_A_SECOND = 32_768
const LEAST_MESSAGE_BYTES = 64
const DOUBT_MS = 3000

/** Bounds the work that one source can cause, so that a flood cannot delay the other sensors or the server. */
export class Allowance {
  private second = { fromMs: -Infinity, bytes: 0 }
  private floodedMs = -Infinity

  constructor(
    private readonly clock: Clock,
    private readonly bytesASecond = BYTES_A_SECOND,
  ) {}

  /** False for what must be dropped unread. */
  take(bytes: number, leastBytes = LEAST_MESSAGE_BYTES): boolean {
    const nowMs = this.clock().monoMs
    if (nowMs - this.second.fromMs >= SECOND_MS) this.second = { fromMs: nowMs, bytes: 0 }
    this.second.bytes += Math.max(bytes, leastBytes)
    if (this.second.bytes <= this.bytesASecond) return true
    this.floodedMs = nowMs
    return false
  }

  /** The gust may be in what was dropped, so what was read is not the wind now. */
  judge(decoded: Decoded[]): Decoded[] {
    return this.problem() ? decoded.map((one) => ({ ...one, late: true })) : decoded
  }

  problem(): string | null {
    return this.clock().monoMs - this.floodedMs < DOUBT_MS
      ? 'Far more arrives than any sensor sends, so some is dropped. Check the source.'
      : null
  }
}
