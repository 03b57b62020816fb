// What one sensor has really told the server, and how much of that deserved belief. It shares no code with the monitor.
import type { Anemometer, Sent } from './anemometer.ts'

const S = 1000
/** For a reading that falls on either side of a limit of time. */
const SLACK_MS = 6 * S
const STUCK_MS = 600 * S

interface Owed {
  gustMph: number
  /** Of believable data, before it may stop governing. */
  leftMs: number
  /** Its sensor has been renamed, so any time counts. */
  orphan?: boolean
}

export class Truth {
  /** Gusts that were delivered and must still govern. */
  gusts: Owed[] = []
  private freshMs = -Infinity
  /** The time for which it has behaved under its present id. Until it has, the server cannot know its ways. */
  private behavedMs = 0
  private recentMph: number[] = []
  /** The fault in progress: for how long the server has heard it, and whether it is bound to have noticed. */
  private spell = {
    fault: undefined as Anemometer['fault'],
    heardMs: 0,
    windy: false,
    breezy: false,
    seen: true,
  }

  constructor(readonly sensor: Anemometer) {}

  private get timeoutMs(): number {
    return Math.max(5 * S, 3 * this.sensor.plan.intervalMs)
  }

  get isKnown(): boolean {
    return this.behavedMs > 20 * S + 6 * this.sensor.plan.intervalMs
  }

  /** Whether it would be right to show its wind as live. */
  isBelievable(nowMs: number): boolean {
    const { fault, heardMs, windy, breezy, seen } = this.spell
    const { intervalMs } = this.sensor.plan
    if (!this.isKnown) return true
    if (nowMs - this.freshMs > this.timeoutMs + intervalMs) return false
    if (fault?.kind === 'stuck') return !(windy && heardMs > STUCK_MS + 60 * S)
    if (fault?.kind === 'dropped') return !(breezy && seen && heardMs > 55 * S + intervalMs)
    return !(seen && this.sensor.isOnlyTwin(nowMs - this.timeoutMs - 2 * intervalMs))
  }

  restarted(renamed: boolean, holdMs: number, oldHoldMs: number): void {
    this.spell.seen = false
    // The first of a run of repeats cannot be told from a new reading.
    this.freshMs = -Infinity
    if (renamed || !this.isKnown) this.behavedMs = 0
    if (renamed) this.spell.windy = false
    for (const gust of this.gusts) {
      gust.leftMs -= Math.max(0, oldHoldMs - holdMs)
      gust.orphan ||= renamed
    }
  }

  /** Call at each step for which the server is up, with whatever reached it. */
  hear(delivered: Sent[], nowMs: number, stepMs: number, holdMs: number): void {
    const { fault } = this.sensor
    const { intervalMs } = this.sensor.plan
    if (fault !== this.spell.fault) this.changeSpell(nowMs)
    const { spell } = this
    const repeats = fault?.kind === 'repeating' && spell.heardMs > 0 && this.freshMs > -Infinity
    const freshMs = Math.max(
      ...delivered.map(({ measuredMs }) => (fault?.kind === 'repeating' ? nowMs : measuredMs)),
    )
    let coveredMs = 0
    if (!repeats && freshMs > this.freshMs) {
      // Readings that were held up count for as long as they were still current when they came.
      coveredMs = Math.min(freshMs - this.freshMs, this.timeoutMs)
      if (fault?.kind === 'slowed' && this.isKnown && coveredMs === this.timeoutMs) coveredMs = 0
      if (!this.isKnown) coveredMs = Math.min(freshMs - this.freshMs, 900 * S)
      this.freshMs = freshMs
    }
    if (delivered.length > 0) spell.heardMs += intervalMs
    if (!fault && delivered.length > 0) this.behavedMs += intervalMs
    else if (fault && !this.isKnown) this.behavedMs = 0

    const lies = fault?.kind === 'stuck' || fault?.kind === 'dropped'
    const deserted = spell.seen && this.sensor.isOnlyTwin(nowMs - this.timeoutMs - intervalMs)
    const settling = lies && spell.heardMs <= intervalMs
    this.pass((lies && !settling) || (deserted && this.isKnown) ? 0 : coveredMs, stepMs)
    for (const { message, measuredMs, honest } of delivered) {
      const leftMs = holdMs - (nowMs - measuredMs) - SLACK_MS - intervalMs
      const { gustMph } = message
      this.gusts = this.gusts.filter((gust) => gust.gustMph > gustMph || gust.leftMs > leftMs)
      if (honest && leftMs > 0) this.gusts.push({ gustMph, leftMs })
      if (honest && measuredMs === nowMs)
        this.recentMph = [...this.recentMph.slice(-(180 * S) / intervalMs), gustMph]
    }
  }

  private pass(believedMs: number, realMs: number): void {
    for (const gust of this.gusts) gust.leftMs -= gust.orphan ? Math.max(realMs, believedMs) : believedMs
    this.gusts = this.gusts.filter(({ leftMs }) => leftMs > 0)
  }

  private changeSpell(nowMs: number): void {
    const { fault, heardMs, windy } = this.spell
    // Stillness that ends before anyone could have known it for a fault was, for all that can be told, steady wind.
    const lied = fault?.kind === 'stuck' || fault?.kind === 'dropped'
    if (lied && !(windy && heardMs > STUCK_MS + 60 * S)) this.pass(heardMs + SLACK_MS, 0)
    const { fault: next } = this.sensor
    const seen = nowMs - (next?.fromMs ?? 0) < 3 * S && nowMs - this.freshMs <= this.timeoutMs
    this.spell = {
      fault: next,
      heardMs: 0,
      seen: seen && (next?.kind !== 'twin' || this.sensor.plan.intervalMs < 5 * S),
      windy: seen && this.gusts.some(({ gustMph, orphan }) => gustMph >= 20 && !orphan),
      breezy: this.recentMph.every((mph) => mph >= 10),
    }
  }

  setAside(): void {
    this.gusts = []
    this.spell.seen = this.spell.windy = false
  }
}
