// Any JSON, by the paths that a person gives.
import { isPossibleMph } from '../../../core/units.ts'
import type { Decoded, SensorSettings } from '../types.ts'
import { missingGusts, mphIn, numberIn, sampleOf, unitNeeded } from '../values.ts'
import { isObject, senderOf, statedUnit, timedBy, valueAt, type JsonObject } from './fields.ts'
import { BLANK_GUST, windKey } from './named-keys.ts'

function numberPaths(value: unknown, path: string, depth: number): string[] {
  if (!isObject(value)) return numberIn(value) === undefined ? [] : [path]
  if (depth === 0) return []
  return Object.entries(value).flatMap(([key, inner]) =>
    numberPaths(inner, path ? `${path}.${key}` : key, depth - 1),
  )
}

/** Lists names and never values, since some gateways put their key in each message. */
export function fieldNeeded(payload: JsonObject, lead: string): Decoded {
  const paths = numberPaths(payload, '', 5)
  const likely = paths.filter((path) => /wind|gust|speed/i.test(path))
  const shown = (likely.length > 0 ? likely : paths).slice(0, 5).join(', ').slice(0, 160)
  return {
    source: '',
    needs: 'field',
    fault: `${lead} Name the speed with --field${shown && `, from: ${shown}`}.`,
  }
}

/** A gust beside the named speed counts, though nobody named it. */
function withGustBeside(sample: Decoded, holder: unknown, { unit: givenUnit }: SensorSettings): Decoded {
  if ('fault' in sample || sample.gustMph !== undefined || !isObject(holder)) return sample
  const name = Object.keys(holder).find((key) => windKey(key)?.kind === 'gust')
  if (name === undefined) return sample
  const unit = windKey(name)?.unit ?? statedUnit(holder) ?? givenUnit
  if (!unit) return missingGusts(sample, `"${name}" has no unit, so gusts are missed. Give --unit.`)
  const gustMph = mphIn(holder[name], unit)
  return gustMph !== undefined && isPossibleMph(gustMph)
    ? { ...sample, gustMph }
    : missingGusts(sample, BLANK_GUST)
}

export function byPath(payload: JsonObject, settings: SensorSettings): Decoded {
  const { field, gustField, directionField } = settings
  const source = senderOf(payload)
  const paths = [field, gustField]
  if (paths.every((path) => path === undefined || valueAt(payload, path) === undefined))
    return fieldNeeded(payload, `The messages have no "${field ?? gustField}".`)

  const keys = paths.map((path) => windKey(path?.split('.').at(-1) ?? ''))
  const speeds: (number | undefined)[] = []
  for (const [i, path] of paths.entries()) {
    if (path === undefined) continue
    const unit = keys[i]?.unit ?? statedUnit(valueAt(payload, path.replace(/\.?[^.]*$/, ''))) ?? settings.unit
    if (!unit) return unitNeeded(source)
    if (settings.unit && settings.unit !== unit)
      return { source, needs: 'unit', fault: `"${path}" is in ${unit}, but --unit says ${settings.unit}.` }
    speeds[i] = mphIn(valueAt(payload, path), unit)
  }
  const [speedMph, gustMph = keys[0]?.kind === 'gust' ? speedMph : undefined] = speeds
  const direction = directionField && valueAt(payload, directionField)
  const steps = (field ?? gustField ?? '').split('.')
  const holders = steps.map((_, up) => valueAt(payload, steps.slice(0, -1 - up).join('.')))
  const sample = sampleOf(source, { speedMph, gustMph, direction, averaged: keys[0]?.kind === 'mean' })
  const decoded = timedBy(sample, ...holders)
  if (gustField === undefined) return withGustBeside(decoded, holders[0], settings)
  if (speeds[1] !== undefined) return decoded
  const absent = `The messages have no "${gustField}", so gusts are missed. Check --gust-field.`
  return missingGusts(decoded, valueAt(payload, gustField) === undefined ? absent : BLANK_GUST)
}
