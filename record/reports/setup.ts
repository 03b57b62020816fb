// What the journal says was in force at each time: the site file, and how often each sensor reported.
import { US_UNITS, type Locale } from '../../core/display.ts'
import { groupBy } from '../../core/group-by.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { heightScale } from '../../core/structures/height-scale.ts'
import type { Structure } from '../../core/structures/index.ts'
import type { SensorDescription } from '../../core/view.ts'
import { ofType, type Logged, type LoggedOf } from './reader.ts'
import type { Span } from './spans.ts'

interface Era extends Span {
  site: SiteDescription
}

/** A sensor as one structure read it. */
export interface ScaledSensor extends SensorDescription {
  heightScale?: number
}

/** One structure under one site file. */
export interface StructureEra extends Span {
  structure: Structure
  sensors: ScaledSensor[]
}

/** Cuts a span at each change, and gives each part with the change in force; the first has none. */
export function cutAt<T extends { atMs: number }>(span: Span, changes: T[]): (Span & { change?: T })[] {
  const parts: (Span & { change?: T })[] = []
  let toMs = span.toMs
  // From the last back, so that where the clock was set back the later change wins.
  for (const change of changes.toReversed()) {
    const fromMs = Math.max(change.atMs, span.fromMs)
    if (fromMs <= toMs) parts.push({ fromMs, toMs, change })
    toMs = Math.min(toMs, change.atMs - 1)
  }
  if (span.fromMs <= toMs) parts.push({ fromMs: span.fromMs, toMs })
  return parts.reverse()
}

/** The one in force at a time, or the first where the time is before them all. */
export function eraAt<T extends Span>(eras: T[], atMs: number): T | undefined {
  return eras.findLast(({ fromMs }) => fromMs <= atMs) ?? eras[0]
}

function scaleFor(site: SiteDescription, structure: Structure, { heightFt }: SensorDescription): number {
  return site.heightCorrection ? heightScale(structure, heightFt) : 1
}

/** The most that any of a site's structures multiplies this sensor's gusts by. */
export function highestScale(site: SiteDescription, sensor: SensorDescription): number {
  const users = site.structures.filter(({ sensorIds }) => sensorIds.includes(sensor.id))
  return Math.max(1, ...users.map(({ structure }) => scaleFor(site, structure, sensor)))
}

export class Setup {
  readonly eras: Era[]
  readonly locale: Locale
  private readonly quality: Map<string, LoggedOf<'sensor'>[]>

  constructor(events: Logged[], span: Span) {
    // A backlog can hold readings from before the first site file, which then stands for them too.
    const sites = ofType(events, 'site').map((event, i) => (i ? event : { ...event, atMs: -Infinity }))
    this.eras = cutAt(span, sites).flatMap(({ change, ...part }) =>
      change ? { ...part, site: change.site } : [],
    )
    this.locale = this.eras.at(-1)?.site ?? { units: US_UNITS, timeZone: 'UTC' }
    this.quality = groupBy(ofType(events, 'sensor'), ({ sensorId }) => sensorId)
  }

  structureIds(): string[] {
    return [...new Set(this.eras.flatMap(({ site }) => site.structures.map(({ id }) => id)))]
  }

  erasOf(structureId: string): StructureEra[] {
    return this.eras.flatMap(({ site, fromMs, toMs }) => {
      const found = site.structures.find(({ id }) => id === structureId)
      if (!found) return []
      const sensors = site.sensors
        .filter(({ id }) => found.sensorIds.includes(id))
        .map((sensor) => ({
          ...sensor,
          heightScale: scaleFor(site, found.structure, sensor),
        }))
      return { fromMs, toMs, structure: found.structure, sensors }
    })
  }

  qualityOf(sensorId: string): LoggedOf<'sensor'>[] {
    return this.quality.get(sensorId) ?? []
  }

  /** As the site file of that time called it. */
  sensorName({ sensorId, atMs }: { sensorId: string; atMs: number }): string {
    return eraAt(this.eras, atMs)?.site.sensors.find(({ id }) => id === sensorId)?.name ?? sensorId
  }

  /** As the site file gives it, else as last measured, else as first measured. Zero where unknown. */
  intervalMs(sensor: SensorDescription, atMs: number): number {
    if (sensor.intervalMs !== null) return sensor.intervalMs
    const known = this.qualityOf(sensor.id)
    const event =
      known.findLast((each) => each.intervalMs !== null && each.atMs <= atMs) ??
      known.find((each) => each.intervalMs !== null)
    return event?.intervalMs ?? 0
  }
}
