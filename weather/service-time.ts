import type { Shelf } from '../core/shelf.ts'
import { MINUTE_MS, type Clock } from '../core/time.ts'

const LEAD_KEY = 'forecast/clock-lead'

/**
 * The time that forecasts and warnings are judged by. The computer's wall clock may be wrong or step, so this runs
 * on the monotonic clock and is set by the services' own. Once one of them has borne the computer's clock out, a
 * reply that is stale or misdated moves it no more.
 */
export class ServiceTime {
  private offsetMs: number
  /** The wall clock's lead on the monotonic one when a service last agreed with it. */
  private agreedMs = NaN
  /** How far the wall clock is ahead of this time. It is stored, or a restart with no internet would end warnings early. */
  private leadMs: number

  constructor(
    private readonly clock: Clock,
    private readonly shelf: Shelf,
  ) {
    const { wallMs, monoMs } = clock()
    this.leadMs = shelf.get<number>(LEAD_KEY) ?? 0
    this.offsetMs = wallMs - this.leadMs - monoMs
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
    this.saveLead()
  }

  /** A clock that is behind may be put right before the next start, so nothing is ever added to it. */
  saveLead(): void {
    const leadMs = Math.max(0, this.clock().wallMs - this.nowMs())
    if (Math.abs(leadMs - this.leadMs) > MINUTE_MS) this.shelf.put(LEAD_KEY, (this.leadMs = leadMs))
  }
}
