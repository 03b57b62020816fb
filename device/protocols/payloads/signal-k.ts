// Signal K deltas. Speeds are m/s and angles radians.
import type { Decoded } from '../types.ts'
import { bearing, mphIn, numberIn, sampleOf } from '../values.ts'
import { listIn, sourceOf, timed, valueAt, type PayloadFormat } from './fields.ts'

/** Best first: the apparent wind is what the sensor itself measured. */
const WAYS = [
  { speed: 'speedApparent', angle: 'angleApparent' },
  { speed: 'speedTrue', angle: 'directionTrue' },
  { speed: 'speedOverGround', angle: 'directionTrue' },
]

/** The schema has no gust, so each plug-in has its own name. */
const GUSTS = ['gustSpeed', 'speedGust', 'gust', 'speedMax']

/** `valueOf` looks up a name under `environment.wind`. */
export function signalKWind(source: string, valueOf: (name: string) => unknown): Decoded | undefined {
  const rank = WAYS.findIndex(({ speed }) => valueOf(speed) !== undefined)
  const way = WAYS[rank]
  const gustMph = GUSTS.map((name) => mphIn(valueOf(name), 'm/s')).find((mph) => mph !== undefined)
  if (!way) return gustMph === undefined ? undefined : sampleOf(source, { gustMph })
  const radians = numberIn(valueOf(way.angle))
  const direction = radians === undefined ? undefined : bearing((radians * 180) / Math.PI)
  const decoded = sampleOf(source, { speedMph: mphIn(valueOf(way.speed), 'm/s'), gustMph, direction })
  return gustMph === undefined ? { ...decoded, rank } : decoded
}

/** A server also passes on the wind of other vessels and stations. Its hello says which is its own. */
export function signalK(): PayloadFormat {
  let ours: string | undefined
  return ({ updates, roles, self, context }) => {
    if (Array.isArray(updates)) {
      const whose = sourceOf(context).replace(/^vessels\./, '') || 'self'
      return ours && whose !== ours && whose !== 'self' ? [] : windIn(updates)
    }
    if (!roles || !self) return undefined
    ours = sourceOf(self).replace(/^vessels\./, '')
    return []
  }
}

function windIn(updates: unknown[]): Decoded[] {
  return updates.flatMap((update) => {
    const values = listIn(valueAt(update, 'values'))
    const source =
      sourceOf(valueAt(update, '$source')) ||
      sourceOf(valueAt(update, 'source.label'), valueAt(update, 'source.src'))
    const decoded = signalKWind(source, (name) =>
      valueAt(
        values.find((entry) => valueAt(entry, 'path') === `environment.wind.${name}`),
        'value',
      ),
    )
    return decoded ? timed(decoded, valueAt(update, 'timestamp')) : []
  })
}
