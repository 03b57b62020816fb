/** A pause shorter than this cannot make a reading much older than it looks. */
const STALL_MS = 1000
/** What piled up during a pause has all been read within this. */
const DRAIN_MS = 500

/**
 * Knows when this program was not running: frozen, starved, or on a laptop that slept. What it reads on waking has
 * waited in the port for an unknown time, so it is recorded and held like any gust but is not current.
 */
export class Stalls {
  private doubtUntilMs = -Infinity

  constructor(private runningMs: number) {}

  /** Call several times a second. */
  note(nowMs: number): void {
    if (nowMs - this.runningMs > STALL_MS) this.doubtUntilMs = nowMs + DRAIN_MS
    this.runningMs = nowMs
  }

  mayHaveWaited(readMs: number, nowMs: number): boolean {
    this.note(nowMs)
    return readMs < this.doubtUntilMs
  }
}
