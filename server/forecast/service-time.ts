import { MINUTE_MS, type Clock } from '../../core/time.ts'

/**
 * The time that forecasts and warnings are judged by. The computer's wall clock may be wrong or step, so this runs
 * on the monotonic clock and is set by the services' own.
 */
export class ServiceTime {
  private readonly clock: Clock
  private offsetMs: number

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
    return Math.abs(serviceMs - this.nowMs()) > MINUTE_MS ? serviceMs : this.nowMs()
  }

  set(nowMs: number): void {
    this.offsetMs = nowMs - this.clock().monoMs
  }
}
