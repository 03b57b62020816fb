import { SUMMARY_EVERY_MS } from '../../core/messages.ts'
import { SECOND_MS } from '../../core/time.ts'

const JITTER_MS = 2 * SECOND_MS
const PROOF_MS = SUMMARY_EVERY_MS - SECOND_MS

/**
 * Tells fresh summaries from old ones, which a bridge that reconnects sends as if they were new. Fresh ones keep pace:
 * between two of them, the site's clock moves as far as ours does. A repeat stands still and a backlog races.
 */
export class Pace {
  private offsetMs = NaN
  private sinceMs = NaN
  private lastDatedMs = NaN

  /** Takes a summary's own time and our monotonic time at its arrival, and says whether it is shown to be fresh. */
  keeps(datedMs: number, monoMs: number): boolean {
    if (datedMs === this.lastDatedMs) return false
    this.lastDatedMs = datedMs
    const offsetMs = monoMs - datedMs
    if (Math.abs(offsetMs - this.offsetMs) <= JITTER_MS) return monoMs - this.sinceMs >= PROOF_MS
    this.offsetMs = offsetMs
    this.sinceMs = monoMs
    return false
  }
}
