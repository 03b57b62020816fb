import { parseSpeedUnit, type SpeedUnit } from '../../../core/units.ts'
import type { Decoded, SensorSettings } from '../types.ts'

export type JsonObject = Record<string, unknown>

/** Undefined for a payload of another kind; empty for one of its own that holds no wind. */
export type PayloadFormat = (payload: JsonObject, settings: SensorSettings) => Decoded[] | undefined

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null
}

export function listIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : []
}

/** Follows a path such as `object.wind.speed`, `obs.0.3` or `obs[0][3]`. */
export function valueAt(root: unknown, path: string): unknown {
  if (isObject(root) && Object.hasOwn(root, path)) return root[path]
  return path
    .replace(/^\$\./, '')
    .split(/[.[\]]+/)
    .filter(Boolean)
    .reduce((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined), root)
}

/** The unit that an object gives for the speeds in it, as in `{"speed": 10, "unit": "m/s"}`. */
export function statedUnit(holder: unknown): SpeedUnit | undefined {
  return Object.entries(isObject(holder) ? holder : {})
    .filter(([name]) => /^(wind_?)?(speed_?)?(units?|unit_of_measurement)$/i.test(name))
    .map(([, value]) => (typeof value === 'string' ? parseSpeedUnit(value) : undefined))
    .find((unit) => unit !== undefined)
}

/** Joins those of a sensor's names that are present. */
export function sourceOf(...names: unknown[]): string {
  return names.filter((name) => typeof name === 'number' || (typeof name === 'string' && name)).join('/')
}

const SENDER_KEY = /^(serial(_?number)?|(device|sensor|station|node)(_?(id|name))?|dev_?eui|mac)$/i
/** Where The Things Stack and ChirpStack name the sender. */
const SENDER_PATHS = ['end_device_ids.device_id', 'deviceInfo.devEui']

/** The name that a payload gives for its sender, if any. */
export function senderOf(payload: JsonObject): string {
  if (typeof payload.model === 'string') return sourceOf(payload.model, payload.id, payload.channel)
  const names = Object.keys(payload).filter((key) => SENDER_KEY.test(key))
  return sourceOf(...[...names, ...SENDER_PATHS].map((path) => valueAt(payload, path)))
}

/** Adds a time: Unix time in seconds or finer, or a date and time with or without a zone. */
export function timed(decoded: Decoded, time: unknown): Decoded {
  const text = typeof time === 'string' || typeof time === 'number' ? String(time).trim() : ''
  const digits = /^(\d{9,19})(\.\d+)?$/.exec(text)?.[1]?.length
  if (digits) return { ...decoded, timeMs: (Number(text) * 1000) / 1000 ** Math.floor((digits - 9) / 3) }
  const [, day, clock, zone] =
    /^(\d{4}[-/]\d\d[-/]\d\d)[T +](\d\d:\d\d[\d:.]*) ?(Z|UTC|GMT|[+-]\d\d:?\d\d)?$/i.exec(text) ?? []
  const ms = Date.parse(`${day?.replaceAll('/', '-')}T${clock}${/\d/.test(zone ?? '') ? zone : 'Z'}`)
  if (!day || Number.isNaN(ms)) return decoded
  return zone ? { ...decoded, timeMs: ms } : { ...decoded, zonelessMs: ms }
}

const TIME_KEY =
  /^_?(ts|t|epoch|(date_?|unix_?|obs_?|utc_?)?time(_?stamp)?|date|(measured|observed|recorded|received|created|updated)(_?at)?|last_?(updated?|seen))(_?(utc|local|ms|s|iso|epoch|unix))?$/i

/** Adds the first time that these objects give, under any usual key. */
export function timedBy(decoded: Decoded, ...holders: unknown[]): Decoded {
  for (const [key, value] of holders.filter(isObject).flatMap((holder) => Object.entries(holder))) {
    const found = TIME_KEY.test(key) ? timed(decoded, value) : decoded
    if (found === decoded) continue
    const { zonelessMs, ...rest } = found
    return /utc/i.test(key) && zonelessMs !== undefined ? { ...rest, timeMs: zonelessMs } : found
  }
  return decoded
}
