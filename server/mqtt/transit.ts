/** Two crystal clocks drift apart by less than this share of the time passed. */
const DRIFT = 2e-4
const IN_STEP_MS = 2000
/** A new stream is doubted for at least this long. */
const SETTLE_MS = 1000
const JITTER_MS = 100

/** Our clocks less the sender's, for one message. */
interface Offsets {
  monoMs: number
  wallMs: number | undefined
}

interface Passage {
  delayMs: number
  /** There is no telling yet whether it was held up. */
  doubtful: boolean
}

/**
 * Tells how long each message of one stream was held up on its way. The least difference yet seen between the sender's monotonic clock
 * and ours stands for no delay, so anything more is time spent in a frozen broker or a stalled link.
 */
export class Transit {
  heardMs = 0
  private prompt: (Offsets & { atMs: number }) | undefined
  private starting: { sinceMs: number; offsetMs: number } | undefined

  judge(offsets: Offsets, nowMs: number): Passage {
    const known = this.prompt
    this.heardMs = nowMs
    const leastMs = known ? known.monoMs + (nowMs - known.atMs) * DRIFT : Infinity
    const delayMs = Math.max(0, offsets.monoMs - leastMs)
    // A sender that has slept loses monotonic time, yet its wall clock keeps step; a real delay shows on both.
    const slept =
      delayMs > 2 * IN_STEP_MS && Math.abs((offsets.wallMs ?? NaN) - (known?.wallMs ?? NaN)) < IN_STEP_MS
    if (slept || delayMs < IN_STEP_MS / 4) {
      const monoMs = slept ? offsets.monoMs : offsets.monoMs - delayMs
      this.prompt = { monoMs, wallMs: offsets.wallMs, atMs: nowMs }
    }

    // The first messages heard may themselves have been held, and only the wall clocks can vouch for them.
    if (!known) this.starting = { sinceMs: nowMs, offsetMs: NaN }
    const doubtful = this.isStarting(offsets.monoMs, nowMs) && Math.abs(offsets.wallMs ?? 0) >= IN_STEP_MS
    return { delayMs: slept ? 0 : delayMs, doubtful }
  }

  /** As a link gives up what it held, each message is prompter than the last. Two that took equally long end that. */
  private isStarting(offsetMs: number, nowMs: number): boolean {
    const start = this.starting
    if (!start) return false
    const steady = Math.abs(offsetMs - start.offsetMs) < JITTER_MS
    start.offsetMs = offsetMs
    if (steady && nowMs - start.sinceMs >= SETTLE_MS) this.starting = undefined
    return this.starting !== undefined
  }
}
