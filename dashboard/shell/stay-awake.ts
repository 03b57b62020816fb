/** Keeps the screen on where the browser allows it, which on plain HTTP it does not. */
export class StayAwake {
  private lock: WakeLockSentinel | null = null
  private asking = false

  constructor(private readonly changed: () => void) {}

  get held(): boolean {
    return this.lock?.released === false
  }

  /** A lock is lost whenever the page is hidden, and some browsers give one only within a tap: ask often. */
  async request(): Promise<void> {
    if (this.held || this.asking || !('wakeLock' in navigator)) return
    this.asking = true
    this.lock = await navigator.wakeLock.request('screen').catch(() => null)
    this.asking = false
    if (this.lock) this.lock.onrelease = this.changed
    this.changed()
  }

  release(): void {
    void this.lock?.release()
  }
}
