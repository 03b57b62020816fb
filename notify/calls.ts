import { SECOND_MS, type Clock } from '../core/time.ts'
import { DeliveryError } from './channel.ts'

const TIMEOUT_MS = 10 * SECOND_MS

/** The calls to services that are under way. Each ends in time, even if its channel ignores the signal. */
export class Calls {
  private readonly open = new Map<Promise<void>, { deadlineMs: number; abort: () => void }>()
  private abandoned = false

  constructor(
    private readonly clock: Clock,
    /** Runs after each outcome has been handled. */
    private readonly after: () => void,
  ) {}

  start<T>(work: (signal: AbortSignal) => Promise<T>, done: (outcome: T | DeliveryError) => void): void {
    const controller = new AbortController()
    const finished = new Promise<T>((resolve, reject) => {
      controller.signal.onabort = () => reject(new DeliveryError(`no answer in ${TIMEOUT_MS / SECOND_MS} s`))
      work(controller.signal).then(resolve, reject)
    })
      .catch((error: unknown) =>
        error instanceof DeliveryError ? error : new DeliveryError('a fault in hwap'),
      )
      .then((outcome) => {
        this.open.delete(finished)
        if (this.abandoned) return
        done(outcome)
        this.after()
      })
    this.open.set(finished, { deadlineMs: this.clock().monoMs + TIMEOUT_MS, abort: () => controller.abort() })
  }

  timeOut(nowMs: number): void {
    for (const call of this.open.values()) if (nowMs >= call.deadlineMs) call.abort()
  }

  async settled(): Promise<void> {
    while (this.open.size > 0) await Promise.all(this.open.keys())
  }

  /** Outcomes are no longer handled, so what was being sent stays in the outbox for the next start. */
  abandon(): void {
    this.abandoned = true
    this.timeOut(Infinity)
  }
}
