import type { Condition } from './alerts.ts'
import { clockText, gustText } from './display.ts'
import type { SiteDescription } from './site-description.ts'
import type { WeatherWarning } from './view.ts'

/** A severe thunderstorm, tornado or high wind warning goes to everyone, whatever the anemometer reads. */
export function weatherConditions(site: SiteDescription, warnings: WeatherWarning[]): Condition[] {
  return warnings
    .filter(({ topPriority }) => topPriority)
    .map(({ id, event, gustMph, endsAtMs }) => ({
      key: `weather:${id}`,
      kind: 'weather',
      structureId: null,
      stage: 'evacuate',
      severity: gustMph ?? 0,
      headline: event.toUpperCase(),
      subject: site.name,
      detail: [
        gustMph === null ? 'in force' : `gusts to ${gustText(gustMph, site.units)}`,
        endsAtMs === null ? 'until further notice' : `until ${clockText(endsAtMs, site.timeZone)}`,
      ].join(' '),
    }))
}
