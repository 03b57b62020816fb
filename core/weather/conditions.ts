// What people must hear of the weather. Each is for the whole site, so it is one message however many structures there are.
import type { Condition } from '../alerts.ts'
import { isEvacuation, stepFor } from '../plan.ts'
import type { SiteDescription } from '../site-description.ts'
import { MAX_POSSIBLE_MPH } from '../units.ts'
import type { ForecastView, Storm, WeatherWarning } from './view.ts'
import { OUTFLOW, roughSpeedText, spanText, stormText, strikeText, thunderText } from './words.ts'

export const LIGHTNING_NEAR = 'weather-advice:lightning'
const STORM_COMING = 'weather-advice:storm'

interface Context {
  site: SiteDescription
  nowMs: number
  inEvent: boolean
  lightningHold: boolean
  /** The feed of warnings that has been silent too long. */
  deadFeed: string | null
  /** What is wrong with the lightning detectors, once it has lasted. */
  deafDetectors: string[]
}

type Wording = Pick<Condition, 'key' | 'headline' | 'detail'> & Partial<Condition>

/** As with the outlook, advice is never as urgent as the order that it foresees. */
function stageFor({ structures }: SiteDescription, gustMph: number | null): Condition['stage'] {
  const evacuates = structures.some(({ structure }) => isEvacuation(stepFor(structure.plan, gustMph ?? 0)))
  return evacuates ? 'lower' : 'standby'
}

/** A severe warning goes to everyone, whatever the anemometer reads. One for later is advice until it is near. */
function aboutWarning(warning: WeatherWarning, { site, nowMs }: Context): Wording {
  const { id, event, gustMph, colour, issuer, ahead } = warning
  const wind = gustMph === null ? 'in force' : `gusts to ${roughSpeedText(gustMph, site.units)}`
  const words = {
    // A turn to red is news, whatever the gust.
    severity: (gustMph ?? 0) + (colour === 'red' ? MAX_POSSIBLE_MPH : 0),
    detail: `${wind} ${spanText(warning, nowMs, site.timeZone)}${issuer && ` (${issuer})`}`,
  }
  const [early, due] = [`weather-advice:${id}`, `weather:${id}`]
  if (ahead)
    return {
      ...words,
      key: early,
      matter: `${id} ${words.severity}`,
      replaces: due,
      headline: `COMING: ${event.toUpperCase()}`,
    }
  const replaces = [early, STORM_COMING]
  return { ...words, key: due, replaces, kind: 'weather', stage: 'evacuate', headline: event.toUpperCase() }
}

export function weatherConditions(view: ForecastView, context: Context): Condition[] {
  const { site, nowMs, deadFeed, deafDetectors } = context
  const { thunder, lightning, warnings } = view
  const due = view.storms.filter(({ arrivesAtMs }) => arrivesAtMs !== null)
  const isGrave = ({ gustMph }: Storm): boolean => stageFor(site, gustMph) === 'lower'
  const storm = due.find(isGrave) ?? due[0]
  const wordings = warnings
    .filter((each) => each.topPriority || each.ahead)
    .map((each) => aboutWarning(each, context))
  // A warning of a windy day says nothing of a storm within it.
  if (storm && !warnings.some(({ topPriority, event }) => topPriority && /thunderstorm|tornado/i.test(event)))
    wordings.push({
      key: STORM_COMING,
      stage: stageFor(site, storm.gustMph),
      severity: Number(isGrave(storm)),
      matter: `storm ${stageFor(site, storm.gustMph)}`,
      headline: 'STORM ON ITS WAY',
      detail: stormText(storm, nowMs, site),
      instruction: `${OUTFLOW}.`,
    })
  if (thunder)
    wordings.push({
      key: 'thunder',
      kind: 'thunder',
      stage: stageFor(site, thunder.gustMph),
      headline: 'THUNDERSTORMS ABOUT',
      detail: thunderText(thunder, site),
      instruction: 'The anemometer may give no notice.',
    })
  if (
    lightning?.nearest &&
    lightning.nearest.distanceKm <= (lightning.adviseKm ?? -1) &&
    !context.lightningHold
  )
    wordings.push({
      key: LIGHTNING_NEAR,
      headline: 'LIGHTNING NEARBY',
      detail: `a strike ${strikeText(lightning.nearest, site)}`,
      instruction: 'Be ready to take shelter.',
    })
  if (deadFeed && context.inEvent)
    wordings.push({
      key: 'weather-feed',
      kind: 'weather-feed',
      headline: 'WEATHER WARNINGS ARE NOT ARRIVING',
      detail: `nothing current from ${deadFeed} for over 10 minutes`,
      instruction: 'Check the internet connection, and follow warnings another way.',
    })
  if (deafDetectors.length > 0 && context.inEvent)
    wordings.push({
      key: 'weather-feed:lightning',
      kind: 'weather-feed',
      headline: 'LIGHTNING IS NOT BEING WATCHED',
      detail: deafDetectors.join(' ').replace(/\.$/, ''),
      instruction: 'Watch the sky, and call the hold by hand.',
    })
  const usual = { kind: 'weather-advice', stage: 'standby', severity: 0, structureId: null } as const
  return wordings.map((wording) => ({ ...usual, subject: site.name, ...wording }))
}
