import { MINUTE_MS, SECOND_MS, type Clock } from '../../core/time.ts'

const TIME_OUT_MS = 10 * SECOND_MS

/** Fetches an address each minute, so that a service outside notices when the fetches stop. */
export class Heartbeat {
  private dueMs = -Infinity
  private failing = false

  constructor(
    private readonly url: string,
    private readonly clock: Clock,
    private readonly log: (line: string) => void,
  ) {}

  /** A monitor that has no wind, or can reach nobody, is as good as dead, and says so by the same silence. */
  tick(isWell: () => boolean): void {
    const { monoMs } = this.clock()
    if (monoMs < this.dueMs || !isWell()) return
    this.dueMs = monoMs + MINUTE_MS
    void this.beat()
  }

  private async beat(): Promise<void> {
    let ok = false
    try {
      const response = await fetch(this.url, { signal: AbortSignal.timeout(TIME_OUT_MS) })
      ok = response.ok
      await response.body?.cancel()
    } catch {
      // The error could quote the address, which is often the secret.
    }
    if (ok === this.failing)
      this.log(ok ? 'The heartbeat address answers again.' : 'The heartbeat address does not answer.')
    this.failing = !ok
  }
}
