// What weather stations and their bridges publish over MQTT.
import { readNumber } from '../number.ts'
import type { Decoded, SensorSettings } from '../types.ts'
import { byPath, fieldNeeded } from './by-path.ts'
import { ecowittGateway, ecowittUpload } from './ecowitt.ts'
import { isObject, timedBy, type JsonObject, type PayloadFormat } from './fields.ts'
import { namedKeys, windKey } from './named-keys.ts'
import { signalK, signalKWind } from './signal-k.ts'
import { tasmota } from './tasmota.ts'
import { tempest } from './tempest.ts'
import { weatherLink } from './weatherlink.ts'

/** A radio sensor sends each reading up to three times within this. */
const REPEAT_MS = 2000

const WIND_NAME = /wind|gust|speed|anemo/i
const NOT_A_SPEED =
  /dir|deg|bearing|angle|chill|run|lull|daily|window|batt|volt|rssi|wifi|temp(?!est)|uptime|fan/i

interface Arrival {
  topic: string
  atMs: number
  /** A person named this very topic, as against a wildcard that matched it. */
  named: boolean
}

function readObject(formats: PayloadFormat[], payload: JsonObject, settings: SensorSettings): Decoded[] {
  if (settings.field ?? settings.gustField) return [byPath(payload, settings)]
  for (const format of formats) {
    const decoded = format(payload, settings)
    if (decoded) return decoded.map((one) => ((one.timeMs ?? one.zonelessMs) ? one : timedBy(one, payload)))
  }
  return [fieldNeeded(payload, 'No wind is recognised in the messages.')]
}

/** The topic's last level may say what a bare value is, and its unit. */
function readBare(text: string, { topic, named }: Arrival, settings: SensorSettings): Decoded[] | undefined {
  const levels = topic.split('/')
  const last = levels.pop() ?? ''
  const name = /^(state|value)$/.test(last) ? (levels.pop() ?? '') : last
  const picked = settings.pick?.toLowerCase().split('/').includes(name.toLowerCase())
  // A station's mean and gust may each have a topic, and are still one sensor.
  const source = picked ? topic : levels.join('/')
  const asSignalK = signalKWind(source, (each) => (each === name ? text : undefined))
  const isNamed = windKey(name) && !(asSignalK && source.endsWith('environment/wind'))
  const known = isNamed ? namedKeys({ [name]: text }, settings)?.[0] : asSignalK
  if (known) return [{ ...known, source }]
  // A wildcard also matches a battery's level or the direction, which must not pass for a speed.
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

/** Reads one payload at a time; undefined for one that is neither JSON nor, on a topic, a bare value. */
export function payloadReader(
  settings: SensorSettings,
): (text: string, arrival?: Arrival) => Decoded[] | undefined {
  let last = { wind: '', atMs: NaN }
  const formats = [tempest(), signalK(), tasmota, weatherLink(), ecowittUpload, ecowittGateway, namedKeys]
  return (text, arrival) => {
    const payload = parse(text)
    if (!isObject(payload))
      return arrival && readBare(typeof payload === 'string' ? payload : text, arrival, settings)
    const decoded = readObject(formats, payload, settings)
    if (typeof payload.model === 'string' && decoded.length > 0) {
      const wind = JSON.stringify({ ...decoded[0], timeMs: undefined, zonelessMs: undefined })
      // Only a difference is taken, so the zone that rtl_433 leaves out does not matter.
      const sentMs = decoded[0]?.timeMs ?? decoded[0]?.zonelessMs ?? NaN
      const atMs = arrival?.atMs ?? sentMs
      if (wind === last.wind && Math.abs(atMs - last.atMs) <= REPEAT_MS) return []
      last = { wind, atMs }
      return decoded
    }
    // A wildcard can match several senders whose payloads do not name them.
    return decoded.map((one) => ({ ...one, source: one.source || (arrival?.topic ?? '') }))
  }
}
