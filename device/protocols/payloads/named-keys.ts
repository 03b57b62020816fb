// Flat objects whose keys name the wind and, mostly, its unit: rtl_433, weewx-mqtt, ecowitt2mqtt and their like.
import { parseSpeedUnit, type SpeedUnit } from '../../../core/units.ts'
import { missingGusts, mphIn, numberIn, sampleOf, unitNeeded } from '../values.ts'
import { senderOf, statedUnit, type PayloadFormat } from './fields.ts'

/** A gust under a name that is not known would leave the mean to pass for it, so this is generous. */
const GUST = [
  '(?:wind_?(?:speed_?)?)?(?:(?:peak|max)_?)?gust(?:_?speed|s)?',
  '(?:wind_?(?:speed_?)?|speed_?)(?:max|peak)',
  '(?:max|peak)_?(?:wind_?speed|wind|speed)',
].join('|')
const MEAN = 'wind_?(?:speed_avg|avg)|average'
const SPEED = 'wind_?(?:speed|spd)|speed'
const KEY = new RegExp(`^(?:(${GUST})|(${MEAN})|${SPEED})_?(.*)$`, 'i')
const DIRECTION = /^(wind_?(dir(_deg|ection)?|bearing)|direction(_?deg)?)$/i

const WEEWX_SYSTEMS: Record<number, SpeedUnit> = { 1: 'mph', 16: 'km/h', 17: 'm/s' }

export const BLANK_GUST = 'Its gust is blank, so gusts may be missed. Check the sensor.'

interface WindKey {
  kind: 'gust' | 'mean' | 'speed'
  unit: SpeedUnit | undefined
}

/** Anything after the name must be a unit, which leaves out `windGustDir` and `windspeed_avg10m`. */
export function windKey(key: string): WindKey | undefined {
  const [matched, gust, mean, suffix = ''] = KEY.exec(key.replace(/[ -]/g, '_')) ?? []
  const unit = parseSpeedUnit(suffix)
  if (!matched || (suffix && !unit)) return undefined
  return { kind: gust ? 'gust' : mean ? 'mean' : 'speed', unit }
}

export const namedKeys: PayloadFormat = (payload, settings) => {
  const isRadio = typeof payload.model === 'string'
  const keys = Object.entries(payload).flatMap(([name, value]) => {
    const key = windKey(name)
    return key ? { ...key, value } : []
  })
  if (keys.length === 0) return isRadio || 'usUnits' in payload ? [] : undefined

  const source = senderOf(payload)
  // weewx lets a key's unit be overridden without a change to `usUnits`, so a person's word comes first.
  const fallback = statedUnit(payload) ?? settings.unit ?? WEEWX_SYSTEMS[numberIn(payload.usUnits) ?? 0]
  const usable = keys.flatMap(({ kind, value, unit = fallback }) =>
    unit ? { kind, mph: mphIn(value, unit) } : [],
  )
  const hasGust = (some: Pick<WindKey, 'kind'>[]): boolean => some.some(({ kind }) => kind === 'gust')
  if (usable.length === 0 || (hasGust(keys) && !hasGust(usable))) return [unitNeeded(source)]
  const highest = (gusts: boolean): number | undefined => {
    const speeds = usable.flatMap(({ kind, mph }) => ((kind === 'gust') === gusts ? (mph ?? []) : []))
    return speeds.length > 0 ? Math.max(...speeds) : undefined
  }
  const decoded = sampleOf(source, {
    speedMph: highest(false),
    gustMph: highest(true),
    direction: Object.entries(payload).find(
      ([name, value]) => DIRECTION.test(name) && numberIn(value) !== undefined,
    )?.[1],
    averaged:
      usable.some(({ kind }) => kind === 'mean') || 'interval_minute' in payload || 'interval' in payload,
  })
  return [hasGust(keys) && highest(true) === undefined ? missingGusts(decoded, BLANK_GUST) : decoded]
}
