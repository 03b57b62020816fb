import { MINUTE_MS, type Clock } from '../core/time.ts'

/**
 * The time that forecasts and warnings are judged by. The computer's wall clock may be wrong or step, so this runs
 * on the monotonic clock and is set by the services' own. Once one of them has borne the computer's clock out, a
 * reply that is stale or misdated moves it no more.
 */
export class ServiceTime {
  private readonly clock: Clock
  private offsetMs: number
  /** The wall clock's lead on the monotonic one when a service last agreed with it. */
  private agreedMs = NaN

  constructor(clock: Clock) {
    const { wallMs, monoMs } = clock()
    this.clock = clock
    this.offsetMs = wallMs - monoMs
  }

  nowMs(): number {
    return this.clock().monoMs + this.offsetMs
  }

  /** What the time would be after hearing a service's. Small differences are only delay and rounding. */
  corrected(serviceMs: number): number {
    const { wallMs, monoMs } = this.clock()
    const trueMs = Math.abs(wallMs - monoMs - this.agreedMs) <= MINUTE_MS ? wallMs : serviceMs
    return Math.abs(trueMs - this.nowMs()) > MINUTE_MS ? trueMs : this.nowMs()
  }

  set(nowMs: number, serviceMs = NaN): void {
    const { wallMs, monoMs } = this.clock()
    this.offsetMs = nowMs - monoMs
    if (Math.abs(serviceMs - wallMs) <= MINUTE_MS) this.agreedMs = wallMs - monoMs
  }
}
