const COMMON_BAUDS = [4800, 9600, 19200, 38400, 115200, 2400, 57600]

/** Long enough for two frames from a 1 Hz sensor, the first of which may be cut. */
const DWELL_MS = 1500
/** Bytes that look like noise may be the start of a good frame, which takes this long to finish. */
const FRAME_MS = 500
const POLLED_DWELL_MS = 3000
/** A wrong rate nearly always yields noise, so silence more likely means a slow sensor. */
const SILENT_DWELL_MS = 65_000
/** A rate that has worked is given up only for lasting noise, as when another sensor is plugged in. */
const PROVEN_DWELL_MS = 15_000

/** Finds a sensor's baud rate by trying each in turn until its bytes make sense. */
export class BaudSearch {
  private readonly bauds: number[]
  private index = 0
  private proven = false
  private triedFromMs: number | undefined
  private noise: { fromMs: number; giveUpMs: number } | undefined

  /** A `polled` sensor does not answer at all at a wrong rate, so there silence is reason to move on. */
  constructor(
    fixed: number | undefined,
    likeliest: number[],
    private readonly polled: boolean,
  ) {
    this.bauds = fixed ? [fixed] : [...new Set([...likeliest, ...(polled ? [] : COMMON_BAUDS)])]
  }

  get baud(): number {
    return this.bauds[this.index % this.bauds.length] ?? 9600
  }

  heard(nowMs: number, madeSense: boolean): void {
    this.proven ||= madeSense
    if (madeSense) return void (this.noise = undefined)
    this.noise ??= { fromMs: nowMs, giveUpMs: Infinity }
    // Judged only as bytes come, so that one stray byte and then silence is not taken for a wrong rate.
    if (nowMs - this.noise.fromMs > (this.proven ? PROVEN_DWELL_MS : DWELL_MS))
      this.noise.giveUpMs = Math.min(this.noise.giveUpMs, nowMs + FRAME_MS)
  }

  /** Moves to the next rate, if it is time to, and says whether it did. */
  advance(nowMs: number): boolean {
    this.triedFromMs ??= nowMs
    const isNoisy = nowMs >= (this.noise?.giveUpMs ?? Infinity)
    const isSilent =
      !this.proven && nowMs - this.triedFromMs > (this.polled ? POLLED_DWELL_MS : SILENT_DWELL_MS)
    if (this.bauds.length === 1 || !(isNoisy || isSilent)) return false
    this.index++
    this.proven = false
    this.triedFromMs = nowMs
    this.noise = undefined
    return true
  }
}
