// The site's wind, gathered from what the server says of each structure.
import { gustText } from '../../core/display.ts'
import { limitWords, mphOf } from '../../core/limit.ts'
import { listedSteps, meanPeriodOf, type PlanStep } from '../../core/plan.ts'
import { MINUTE_MS } from '../../core/time.ts'
import type { SensorView } from '../../core/view.ts'
import { namesText } from './site-matters.ts'
import { stepWords } from './step-words.ts'
import type { Watched } from './watched.ts'
import { outlookText } from './wind-words.ts'

export interface Anemometer extends SensorView {
  gustMph: number | null
  meanMph: number | null
  directionDeg: number | null
}

export interface SiteWind {
  /** The highest that any structure or anemometer has. */
  gustMph: number | null
  /** It is more than any anemometer reads, as one stands low. */
  scaled: boolean
  directionDeg: number | null
  mean: { mph: number; periodMs: number } | null
  /** The highest of late, which is what orders follow. */
  peak: { mph: number; atMs: number } | null
  /** Those that cannot be gone by, whose wind may be the highest. */
  missing: Anemometer[]
}

function highest<T>(list: T[], valueOf: (each: T) => number | null): T | undefined {
  const known = list.filter((each) => valueOf(each) !== null)
  return known.sort((a, b) => (valueOf(b) ?? 0) - (valueOf(a) ?? 0))[0]
}

/** Each once, with all that any of its structures has against it. */
export function anemometersOf(all: Watched[]): Anemometer[] {
  const found = new Map<string, Anemometer>()
  for (const { state } of all)
    for (const sensor of state.sensors) {
      const wind = state.sensorWind.find(({ id }) => id === sensor.id)
      const warnings = [...new Set([...(found.get(sensor.id)?.warnings ?? []), ...sensor.warnings])]
      found.set(sensor.id, { ...sensor, gustMph: null, meanMph: null, directionDeg: null, ...wind, warnings })
    }
  return [...found.values()]
}

export function siteWind(all: Watched[], anemometers = anemometersOf(all)): SiteWind {
  const measured = highest(anemometers, ({ gustMph }) => gustMph)
  const felt = highest(all, ({ state }) => state.gustMph)?.state
  const top = (felt?.gustMph ?? -1) > (measured?.gustMph ?? -1) ? felt : measured
  // The mean that a plan sets a limit on comes before any other.
  const planned = highest(all, ({ state }) => state.meanMph)
  const meanMph = planned?.state.meanMph ?? highest(anemometers, (each) => each.meanMph)?.meanMph ?? null
  const periodMs = (planned && meanPeriodOf(planned.structure.plan)) ?? MINUTE_MS
  const { peakGustMph = null, peakAtMs = null } = highest(all, ({ state }) => state.peakGustMph)?.state ?? {}
  return {
    peak: peakGustMph === null || peakAtMs === null ? null : { mph: peakGustMph, atMs: peakAtMs },
    gustMph: top?.gustMph ?? null,
    scaled: top === felt && !!felt?.sensors.some(({ heightScale }) => heightScale > 1),
    directionDeg:
      top?.directionDeg ??
      highest(anemometers, (each) => (each.directionDeg === null ? null : each.gustMph))?.directionDeg ??
      null,
    mean: meanMph === null ? null : { mph: meanMph, periodMs },
    missing: anemometers.filter(({ live }) => !live),
  }
}

interface NextLimit {
  watched: Watched
  /** `over 30 mph`. */
  limit: string
  /** `Lower to 25 ft: Stage left screen`. */
  meaning: string
}

/** The step that the least further wind would bring on, by each structure's own highest gust of late. */
export function nextLimit(all: Watched[], siteGustMph: number | null): NextLimit | null {
  const nextOf = ({ structure, state }: Watched): PlanStep | undefined =>
    listedSteps(structure.plan).find(({ rank, gust }) => gust && rank > (state.stepRank ?? 0))
  const ahead = all.flatMap((watched) => {
    const [step, { units, state }] = [nextOf(watched), watched]
    if (!step?.gust) return []
    const roomMph = mphOf(step.gust) - (state.peakGustMph ?? 0)
    return { watched, roomMph, limit: limitWords(step.gust, units), what: stepWords(step, units) }
  })
  const nearest = highest(ahead, ({ roomMph }) => -roomMph)
  if (!nearest) return null
  const { watched, limit, what, roomMph } = nearest
  const names = ahead
    .filter((each) => each.limit === limit && each.what === what && each.roomMph === roomMph)
    .map((each) => each.watched.state.name)
  const { gustMph } = watched.state
  const there =
    gustMph === null || gustMph === siteGustMph ? '' : ` (${gustText(gustMph, watched.units)} there)`
  return { watched, limit, meaning: `${what}: ${whereText(names, all.length)}${there}` }
}

function whereText(names: string[], total: number): string {
  return names.length > 1 && names.length < total ? `${names.length} structures` : namesText(names, total)
}

/** The shortest odds that any structure has of passing its next limit, and where. */
export function siteOdds(all: Watched[]): string | null {
  const likeliest = highest(all, ({ state }) => state.outlookOdds?.share ?? null)
  if (!likeliest) return null
  const odds = outlookText(likeliest)
  const names = all.filter((each) => outlookText(each) === odds).map(({ state }) => state.name)
  return `${odds} (${whereText(names, all.length)})`
}
