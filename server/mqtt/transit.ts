/** Two crystal clocks drift apart by less than this share of the time passed. */
const DRIFT = 2e-4
const IN_STEP_MS = 2000

/** Our clocks less the sender's, for one message. */
export interface Offsets {
  monoMs: number
  wallMs: number | undefined
}

/**
 * Tells how long a message was held up on its way. The least difference yet seen between the sender's monotonic clock
 * and ours stands for no delay, so anything more is time spent in a frozen broker or a stalled link.
 */
export class Transit {
  private readonly prompt = new Map<string, Offsets & { stream: string; atMs: number }>()

  delayMs(sensorId: string, stream: string, offsets: Offsets, nowMs: number): number {
    const known = this.prompt.get(sensorId)
    const leastMs = known?.stream === stream ? known.monoMs + (nowMs - known.atMs) * DRIFT : Infinity
    const delayMs = Math.max(0, offsets.monoMs - leastMs)
    // A sender that has slept loses monotonic time, yet its wall clock keeps step; a real delay shows on both.
    const slept =
      delayMs > 2 * IN_STEP_MS && Math.abs((offsets.wallMs ?? NaN) - (known?.wallMs ?? NaN)) < IN_STEP_MS
    if (slept) this.prompt.set(sensorId, { ...offsets, stream, atMs: nowMs })
    else if (delayMs < IN_STEP_MS / 4) {
      this.prompt.set(sensorId, { ...offsets, monoMs: offsets.monoMs - delayMs, stream, atMs: nowMs })
    }
    return slept ? 0 : delayMs
  }
}
