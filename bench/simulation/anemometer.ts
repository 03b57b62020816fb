// A sensor, its device and its link, with the faults that its schedule gives it.
import type { WindMessage } from '../../core/messages.ts'
import { HOUR_MS, SECOND_MS } from '../../core/time.ts'
import { during, type SensorFault, type SensorPlan, type Spell } from './schedule.ts'

export const EPOCH_MS = Date.UTC(2026, 5, 13, 12)
const SLOWED_MS = 8 * SECOND_MS
const SHELTER = 0.3

/** A message, and the truth about it. */
export interface Sent {
  message: WindMessage
  measuredMs: number
  /** It is this sensor's own measurement of the wind. */
  honest: boolean
}

export class Anemometer {
  fault: Spell<SensorFault> | undefined
  /** A device keeps what the server has not stored, and a stalled link what it has not passed on. */
  private waiting: Sent[] = []
  private seq = 0
  private dueMs = 0
  private last = { gustMph: 0, measuredMs: 0 }

  constructor(
    public id: string,
    readonly plan: SensorPlan,
  ) {}

  /** The twin has been joined by the real device's death, for the second half of a long spell. */
  isOnlyTwin(nowMs: number): boolean {
    const { kind, fromMs = 0, toMs = 0 } = this.fault ?? {}
    return kind === 'twin' && toMs - fromMs > 100 * SECOND_MS && nowMs > fromMs + (toMs - fromMs) / 4
  }

  /** What reaches the server now. */
  send(nowMs: number, windMph: number, serverUp: boolean): Sent[] {
    this.fault = during(this.plan.faults, nowMs)
    const kind = this.fault?.kind
    const made = nowMs >= this.dueMs ? this.measure(nowMs, windMph * this.plan.exposure) : []
    if (!serverUp || kind === 'backlog' || kind === 'held up') {
      const spooled = made.filter(({ message }) => message.stream === 'own')
      const late = !serverUp || kind === 'backlog'
      this.waiting.push(...spooled.map((sent) => ({ ...sent, message: { ...sent.message, late } })))
      return []
    }
    const waiting = this.waiting.splice(0)
    const backlog = waiting
      .filter(({ message }) => message.late)
      .map((sent) => ({
        ...sent,
        message: { ...sent.message, ageMs: nowMs - sent.measuredMs, sentMs: nowMs },
      }))
    return [...waiting.filter(({ message }) => !message.late), ...made, ...backlog]
  }

  private measure(nowMs: number, windMph: number): Sent[] {
    const kind = this.fault?.kind
    const intervalMs = Math.max(this.plan.intervalMs, kind === 'slowed' ? SLOWED_MS : 0)
    this.dueMs = nowMs + intervalMs
    const sent = (stream: string, mph: number, honest: boolean): Sent => ({
      honest,
      measuredMs: nowMs,
      message: {
        gustMph: Math.round(mph * 10) / 10,
        ...{ stream, seq: this.seq++, intervalMs, ageMs: 0, sentMs: nowMs, time: EPOCH_MS + nowMs },
      },
    })
    const { gustMph, measuredMs } = this.last
    if (kind === 'silent') return []
    if (kind === 'dropped') return [sent('own', 0, false)]
    if (kind === 'stuck') return [sent('own', gustMph + (this.seq % 2) / 10, false)]
    // A bridge that sends its last message again and again, dated by a clock that is far ahead.
    if (kind === 'repeating')
      return [{ honest: false, measuredMs, message: { gustMph, time: EPOCH_MS + 48 * HOUR_MS + measuredMs } }]
    const twin = kind === 'twin' ? [sent('twin', windMph * SHELTER, false)] : []
    if (this.isOnlyTwin(nowMs)) return twin
    const own = sent('own', windMph, true)
    this.last = { gustMph: own.message.gustMph, measuredMs: nowMs }
    return [own, ...twin]
  }
}
