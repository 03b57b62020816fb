import { durationText } from '../../core/display.ts'
import {
  deviceMessageSchema,
  parseMessage,
  sensorTopic,
  windMessageSchema,
  type WindMessage,
} from '../../core/messages.ts'
import type { Reading } from '../../core/monitor/sensor.ts'
import { SECOND_MS, type Time } from '../../core/time.ts'
import { round } from '../../core/units.ts'
import { Throttle } from '../access/throttle.ts'
import { LIMITS } from '../limits.ts'
import type { Store } from '../store/types.ts'
import type { Watch } from '../watch/watch.ts'
import type { Incoming } from './link.ts'
import { Transit } from './transit.ts'

/** Turns MQTT messages into readings, for the monitors and the record. Anything else is counted and dropped. */
export class Intake {
  readonly counts = {
    accepted: 0,
    duplicate: 0,
    malformed: 0,
    oversized: 0,
    retained: 0,
    unknown: 0,
    flood: 0,
  }
  private readonly transit = new Transit()
  private readonly throttle: Throttle
  private readonly misdated = new Set<string>()
  private readonly told = new Set<string>()

  constructor(
    private readonly watch: Watch,
    private readonly store: Store,
    private readonly log: (line: string) => void,
  ) {
    this.throttle = new Throttle(LIMITS.messagesPerSensorPerSecond, SECOND_MS, watch.clock)
  }

  get topics(): string[] {
    return [sensorTopic(this.watch.site.id, 'wind', '+'), sensorTopic(this.watch.site.id, 'device', '+')]
  }

  take({ topic, payload, retained }: Incoming): void {
    const [root, siteId, kind, sensorId = '', more] = topic.split('/')
    if (root !== 'hwap' || (kind !== 'wind' && kind !== 'device')) return
    if (siteId !== this.watch.site.id || more !== undefined || !this.watch.structures.hasSensor(sensorId)) {
      return this.drop('unknown', topic, 'the site file has no such site and sensor')
    }
    if (!this.throttle.take(sensorId)) return this.drop('flood', topic, 'there are too many')
    if (kind === 'device') return this.takeStatus(sensorId, payload)
    if (retained) return this.drop('retained', topic, 'a retained message may be of any age')
    const message = parseMessage(windMessageSchema, payload)
    if (!message) return this.drop('malformed', topic, 'expected JSON under 4 kB with gustMph from 0 to 250')
    this.takeWind(sensorId, message)
  }

  private takeWind(sensorId: string, message: WindMessage): void {
    const { structures } = this.watch
    const { stream, seq, directionDeg = null, speedMph = null, intervalMs, basis, late } = message
    const time = this.watch.clock()
    // A sender that reports a mean above its gust has still felt that much wind.
    const gustMph = Math.max(message.gustMph, speedMph ?? 0)
    const { ageMs, doubtful } = this.ageOf(sensorId, message, time)
    const reading: Reading = { sensorId, gustMph, directionDeg, ageMs, late, intervalMs, basis }
    reading.late = doubtful || structures.isLate(reading, time)

    const atMs = Math.max(0, Math.round(time.wallMs - ageMs))
    const origin = stream === undefined || seq === undefined ? undefined : { stream, seq }
    const stored = { sensorId, atMs, gustMph: round(gustMph, 2), speedMph, directionDeg, late: reading.late }
    if (!this.store.addReading(stored, origin)) return void this.counts.duplicate++
    this.counts.accepted++

    if (reading.late && !late && message.ageMs == null && message.time != null) {
      this.misdated.add(sensorId)
      // Only a wall clock says that it is old, and that clock may be wrong: so it is not current, yet counts in full.
      structures.problems.set(
        sensorId,
        `Its readings are dated ${durationText(ageMs)} ago. Check both clocks.`,
      )
      structures.read({ ...reading, ageMs: 0 }, time)
      return
    }
    if (!reading.late && this.misdated.delete(sensorId)) structures.problems.delete(sensorId)
    // The monitor sees what is stored, so that the record replays to the same steps.
    structures.read({ ...reading, gustMph: stored.gustMph }, time)
  }

  private ageOf(
    sensorId: string,
    { ageMs, time, sentMs, stream, late }: WindMessage,
    now: Time,
  ): { ageMs: number; doubtful?: boolean } {
    const datedMs = time == null ? undefined : now.wallMs - new Date(time).getTime()
    if (ageMs == null) return { ageMs: Math.max(0, datedMs ?? 0) }
    if (sentMs === undefined || stream === undefined) return { ageMs }
    const offsets = {
      monoMs: now.monoMs - sentMs,
      wallMs: datedMs === undefined ? undefined : datedMs - ageMs,
    }
    const { delayMs, doubtful } = this.transit.judge(sensorId, { stream, late }, offsets, now.monoMs)
    return { ageMs: ageMs + delayMs, doubtful }
  }

  private takeStatus(sensorId: string, payload: Uint8Array): void {
    const status = parseMessage(deviceMessageSchema, payload)
    if (!status) return void (payload.length > 0 && this.counts.malformed++)
    const problem = status.online ? status.problem : 'Its device has stopped, or has lost the network.'
    if (problem) this.watch.structures.problems.set(sensorId, problem)
    else this.watch.structures.problems.delete(sensorId)
  }

  private drop(reason: keyof Intake['counts'], topic: string, why: string): void {
    this.counts[reason]++
    const key = `${reason} ${topic.slice(0, 100)}`
    if (this.told.size >= 100 || this.told.has(key)) return
    this.told.add(key)
    this.log(`Ignoring messages on ${JSON.stringify(topic.slice(0, 100))}: ${why}.`)
  }
}
