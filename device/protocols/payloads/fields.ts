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

/** Adds a time given in Unix seconds, or as ISO 8601 with a zone. */
export function timed(decoded: Decoded, time: unknown): Decoded {
  const text = typeof time === 'string' || typeof time === 'number' ? String(time) : ''
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return { ...decoded, timeMs: Number(text) * 1000 }
  const timeMs = /^\d{4}-.*T.*(Z|[+-]\d\d:?\d\d)$/.test(text) ? Date.parse(text) : NaN
  return Number.isNaN(timeMs) ? decoded : { ...decoded, timeMs }
}
