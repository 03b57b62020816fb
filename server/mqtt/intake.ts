import { z } from 'zod'
import { durationText } from '../../core/display.ts'
import {
  deviceMessageSchema,
  heightMessageSchema,
  heightTopic,
  parseMessage,
  sensorTopic,
  windMessageSchema,
} from '../../core/messages.ts'
import type { Reading } from '../../core/monitor/sensor.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { round } from '../../core/units.ts'
import type { Store } from '../../record/store/types.ts'
import { Throttle } from '../access/throttle.ts'
import { LIMITS } from '../limits.ts'
import type { Watch } from '../watch/watch.ts'
import { Arrivals } from './arrivals.ts'
import type { Incoming } from './link.ts'

/** The same checks as one function, which takes a ninth of the time. */
const compiledWindSchema = z.compile(windMessageSchema)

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
  private readonly arrivals = new Map<string, Arrivals>()
  private readonly pace: Throttle
  private readonly flood: Throttle
  private readonly misdated = new Set<string>()
  private readonly told = new Set<string>()

  constructor(
    private readonly watch: Watch,
    private readonly store: Store,
    private readonly log: (line: string) => void,
  ) {
    this.pace = new Throttle(LIMITS.messagesPerSensorPerSecond, SECOND_MS, watch.clock)
    this.flood = new Throttle(LIMITS.messagesPerSensorPerMinute, MINUTE_MS, watch.clock)
  }

  get topics(): string[] {
    const { id } = this.watch.site
    return [sensorTopic(id, 'wind', '+'), sensorTopic(id, 'device', '+'), heightTopic(id, '+')]
  }

  /** Gives how long its sender should be kept waiting. */
  take(incoming: Incoming): number | void {
    const [root, siteId, kind, sensorId = '', more] = incoming.topic.split('/')
    if (root === 'hwap' && kind === 'height') return this.takeHeight(sensorId, incoming)
    if (root !== 'hwap' || (kind !== 'wind' && kind !== 'device')) return
    const { site, structures } = this.watch
    if (siteId !== site.id || more !== undefined || !structures.layout.sensors.has(sensorId))
      return this.drop('unknown', incoming.topic, 'the site file has no such site and sensor')
    const arrivals = this.arrivals.get(sensorId) ?? new Arrivals()
    this.arrivals.set(sensorId, arrivals)
    if (kind === 'device') this.takeStatus(sensorId, incoming)
    else this.takeWind(sensorId, arrivals, incoming)
    return this.pace.take(sensorId) ? 0 : SECOND_MS
  }

  private takeWind(sensorId: string, arrivals: Arrivals, { topic, payload, retained }: Incoming): void {
    if (retained) return this.drop('retained', topic, 'a retained message may be of any age')
    const message = parseMessage(compiledWindSchema, payload)
    if (!message) return this.drop('malformed', topic, 'expected JSON under 4 kB with gustMph from 0 to 250')
    const { structures } = this.watch
    const { stream, seq, directionDeg = null, speedMph = null, intervalMs, basis, late } = message
    // A sender that reports a mean above its gust has still felt that much wind. The monitor sees what is stored.
    const gustMph = round(Math.max(message.gustMph, speedMph ?? 0), 2)
    if (!this.flood.take(sensorId) && !structures.isNewPeak(sensorId, gustMph))
      return this.drop('flood', topic, 'there are too many')

    const time = this.watch.clock()
    const { ageMs, doubtful, frozen } = arrivals.judge(message, time)
    const reading: Reading & { type: 'reading' } = {
      type: 'reading',
      sensorId,
      gustMph,
      speedMph,
      directionDeg,
      ageMs,
      late,
      misdated: false,
      intervalMs,
      basis,
      sender: stream ?? '',
    }
    reading.late = doubtful || structures.isLate(reading, time)
    reading.misdated = reading.late && !late && (frozen || (message.ageMs == null && message.time != null))

    const atMs = Math.max(0, Math.round(time.wallMs - (frozen ? 0 : ageMs)))
    const origin = stream === undefined || seq === undefined ? undefined : { stream, seq }
    const stored = { sensorId, atMs, gustMph, speedMph, directionDeg, late: reading.late }
    if (!this.store.addReading(stored, origin)) return void this.counts.duplicate++
    this.counts.accepted++

    if (reading.misdated) {
      this.misdated.add(sensorId)
      const problem = frozen
        ? 'The time on its readings has stopped advancing, so they are not new.'
        : `Its readings are dated ${durationText(ageMs)} ago. Check both clocks.`
      structures.problems.set(sensorId, problem)
    } else if (!reading.late && this.misdated.delete(sensorId)) structures.problems.delete(sensorId)
    structures.read(frozen && reading.late ? { ...reading, ageMs: 0 } : reading, time)
  }

  private takeHeight(structureId: string, { topic, payload, retained }: Incoming): number | void {
    const { site, structures } = this.watch
    if (topic !== heightTopic(site.id, structureId) || !structures.layout.hasStructure(structureId))
      return this.drop('unknown', topic, 'the site file has no such site and structure')
    if (retained) return this.drop('retained', topic, 'a retained message may be of any age')
    const message = parseMessage(heightMessageSchema, payload)
    if (!message) return this.drop('malformed', topic, 'expected JSON such as {"heightFt": 25}')
    structures.input({ type: 'measured-height', structureId, heightFt: message.heightFt })
    return this.pace.take(topic) ? 0 : SECOND_MS
  }

  private takeStatus(sensorId: string, { topic, payload, retained }: Incoming): void {
    if (payload.length === 0) return
    const status = parseMessage(deviceMessageSchema, payload)
    if (!status) return this.drop('malformed', topic, 'expected JSON with online as true or false')
    const unread = status.strikes?.includes(null) && 'It sent a strike with no readable distanceKm.'
    this.watch.structures.spoken.add(sensorId)
    const problem =
      status.online !== false
        ? (status.problem ?? unread)
        : 'Its device has stopped, or has lost the network.'
    if (problem) this.watch.structures.problems.set(sensorId, problem)
    else this.watch.structures.problems.delete(sensorId)
    if (status.status) this.watch.structures.statuses.set(sensorId, status.status)
    else this.watch.structures.statuses.delete(sensorId)
    for (const strike of retained ? [] : (status.strikes ?? [])) {
      if (!strike || !this.flood.take(`${sensorId}/lightning`)) continue
      const { timeMs: struckAtMs = Math.round(this.watch.clock().wallMs), distanceKm } = strike
      this.watch.record({ type: 'lightning', sensorId, distanceKm, struckAtMs })
    }
  }

  private drop(reason: keyof Intake['counts'], topic: string, why: string): void {
    this.counts[reason]++
    const key = `${reason} ${topic.slice(0, 100)}`
    if (this.told.size >= 100 || this.told.has(key)) return
    this.told.add(key)
    this.log(`Ignoring messages on ${JSON.stringify(topic.slice(0, 100))}: ${why}.`)
  }
}
