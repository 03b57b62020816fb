import type { Reading } from './gusts.ts'

export const SLOT_MS = 250

/** Passes on at most four readings a second. Of those that share a slot the highest goes, so no peak is lost. */
export class Throttle {
  private held: Reading | undefined
  private slot: NodeJS.Timeout | undefined

  constructor(private readonly send: (reading: Reading) => void) {}

  add(readings: Reading[]): void {
    for (const reading of readings) if (reading.gustMph >= (this.held?.gustMph ?? 0)) this.held = reading
    if (!this.slot) this.release()
  }

  /** Sends what is held. */
  stop(): void {
    clearTimeout(this.slot)
    this.release()
    clearTimeout(this.slot)
  }

  private release(): void {
    const { held } = this
    this.held = undefined
    this.slot = held && setTimeout(() => this.release(), SLOT_MS)
    if (held) this.send(held)
  }
}
