// What weather stations and their bridges publish over MQTT.
import { readNumber } from '../number.ts'
import type { Decoded, SensorSettings } from '../types.ts'
import { byPath, fieldNeeded } from './by-path.ts'
import { isObject, type JsonObject, type PayloadFormat } from './fields.ts'
import { namedKeys, windKey } from './named-keys.ts'
import { signalK, signalKWind } from './signal-k.ts'
import { tasmota } from './tasmota.ts'
import { tempest } from './tempest.ts'

const FORMATS: PayloadFormat[] = [tempest, signalK, tasmota, namedKeys]

/** A radio sensor sends each reading up to three times within this. */
const REPEAT_MS = 2000
const MAX_SOURCES = 64

const WIND_NAME = /wind|gust|speed|anemo/i
const NOT_A_SPEED =
  /dir|deg|bearing|angle|chill|run|lull|daily|window|batt|volt|rssi|wifi|temp(?!est)|uptime|fan/i

interface Arrival {
  topic: string
  atMs: number
  /** A person named this very topic, as against a wildcard that matched it. */
  named: boolean
}

function readObject(payload: JsonObject, settings: SensorSettings): Decoded[] {
  if (settings.field ?? settings.gustField) return [byPath(payload, settings)]
  for (const format of FORMATS) {
    const decoded = format(payload, settings)
    if (decoded) return decoded
  }
  return [fieldNeeded(payload, 'No wind is recognised in the messages.')]
}

/** The topic's last level may say what a bare value is, and its unit. */
function readBare(text: string, { topic, named }: Arrival, settings: SensorSettings): Decoded[] | undefined {
  const levels = topic.split('/')
  const last = levels.pop() ?? ''
  const source = levels.join('/')
  const known = windKey(last)
    ? namedKeys({ [last]: text }, settings)?.[0]
    : signalKWind(source, (name) => (name === last ? text : undefined))
  if (known) return [{ ...known, source }]
  // A wildcard also matches a battery's level or the direction, which must not pass for a speed.
  const name = /^(state|value)$/.test(last) ? (levels.at(-1) ?? '') : last
  const picked = settings.pick?.toLowerCase().split('/').includes(name.toLowerCase())
  if (!named && !picked && (!WIND_NAME.test(name) || NOT_A_SPEED.test(name))) return []
  const decoded = readNumber(text, topic, settings)
  return decoded && [decoded]
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** A bridge may go on sending a dead station's last report. Only the unchanged time in it gives that away. */
function newsFilter(): (decoded: Decoded, atMs: number) => boolean {
  const latest = new Map<string, { report: string; atMs: number }>()
  return (decoded, atMs) => {
    if (decoded.timeMs === undefined || 'fault' in decoded) return true
    const report = JSON.stringify(decoded)
    const known = latest.get(decoded.source)
    // A fast sensor stamped in whole seconds repeats itself in earnest.
    if (known?.report === report) return atMs - known.atMs <= REPEAT_MS
    if (latest.size >= MAX_SOURCES) latest.clear()
    latest.set(decoded.source, { report, atMs })
    return true
  }
}

/** Reads one payload at a time; undefined for one that is neither JSON nor, on a topic, a bare value. */
export function payloadReader(
  settings: SensorSettings,
): (text: string, arrival?: Arrival) => Decoded[] | undefined {
  let last = { wind: '', atMs: NaN }
  const isNews = newsFilter()
  return (text, arrival) => {
    const payload = parse(text)
    if (!isObject(payload))
      return arrival && readBare(typeof payload === 'string' ? payload : text, arrival, settings)
    const decoded = readObject(payload, settings).filter((one) => !arrival || isNews(one, arrival.atMs))
    if (typeof payload.model === 'string' && decoded.length > 0) {
      const wind = JSON.stringify({ ...decoded[0], timeMs: undefined })
      // Only a difference is taken, so the zone that rtl_433 leaves out does not matter.
      const sentMs = decoded[0]?.timeMs ?? (typeof payload.time === 'string' ? Date.parse(payload.time) : NaN)
      const atMs = arrival?.atMs ?? sentMs
      if (wind === last.wind && Math.abs(atMs - last.atMs) <= REPEAT_MS) return []
      last = { wind, atMs }
      return decoded
    }
    // A wildcard can match several senders whose payloads do not name them.
    return decoded.map((one) => ({ ...one, source: one.source || (arrival?.topic ?? '') }))
  }
}
