// Which sensors feed which structures, worked out once for a site so that a reading finds its way without a search.
import { InputError } from '../errors.ts'
import { meanPeriodOf } from '../plan.ts'
import type { Structure } from '../structures/index.ts'
import type { SensorDescription } from '../view.ts'
import { newSensor, type Needs } from './sensor.ts'
import { newStructure, type MonitorConfig, type Monitored, type Settings, type SiteState } from './state.ts'
import { holdLengthsMs, scalesOf } from './wind.ts'

export class NoSuchStructure extends InputError {}

export interface SiteConfig extends Settings {
  sensors: SensorDescription[]
  structures: { id: string; sensorIds: string[]; structure: Structure }[]
}

/** `index` is the place in the site's list, and so in its state. */
export interface SensorSlot {
  index: number
  config: SensorDescription
  structures: StructureSlot[]
  needs: Needs
}

export interface StructureSlot {
  index: number
  config: MonitorConfig
  sensors: SensorSlot[]
}

export class Layout {
  readonly sensors: ReadonlyMap<string, SensorSlot>
  readonly structures: StructureSlot[]
  private readonly byId: Map<string, StructureSlot>

  constructor(readonly site: SiteConfig) {
    const { holdMs, loweringMs, bindingOutlook, easeMarginMph, heightCorrection } = site
    this.sensors = new Map(
      site.sensors.map((config, index) => [
        config.id,
        { index, config, structures: [], needs: { holdMs, holdsMs: [], meanPeriodsMs: [] } },
      ]),
    )
    this.structures = site.structures.map(({ id, structure, sensorIds }, index) => {
      const slots = sensorIds.flatMap((sensorId) => this.sensors.get(sensorId) ?? [])
      const sensors = slots.map(({ config }) => config)
      const config = {
        id,
        structure,
        sensors,
        holdMs,
        loweringMs,
        bindingOutlook,
        easeMarginMph,
        heightCorrection,
      }
      const slot = { index, config, sensors: slots }
      const periodMs = meanPeriodOf(structure.plan)
      for (const { structures, needs } of slots) {
        structures.push(slot)
        needs.holdsMs = [...new Set([...needs.holdsMs, ...holdLengthsMs(config)])]
        needs.holdMs = Math.max(...needs.holdsMs)
        if (periodMs !== null && !needs.meanPeriodsMs.includes(periodMs)) needs.meanPeriodsMs.push(periodMs)
      }
      return slot
    })
    this.byId = new Map(this.structures.map((slot) => [slot.config.id, slot]))
  }

  structure(id: string): StructureSlot {
    const slot = this.byId.get(id)
    if (!slot) throw new NoSuchStructure('This site has no structure with that id.')
    return slot
  }

  hasStructure(id: string): boolean {
    return this.byId.has(id)
  }
}

export function newSite({ site, structures }: Layout, startedMs: number): SiteState {
  return {
    version: 2,
    startedMs,
    sensors: site.sensors.map(({ id }) => newSensor(id)),
    structures: structures.map(({ config }) => ({
      ...newStructure(
        config.id,
        config.sensors.map(({ id }) => id),
      ),
      ...scalesOf(config),
    })),
  }
}

export function at<T>(list: readonly T[], { index }: { index: number }): T {
  const item = list[index]
  if (!item) throw new RangeError('The state is not of this site.')
  return item
}

export function monitoredIn(site: SiteState, slot: StructureSlot): Monitored {
  return {
    config: slot.config,
    state: at(site.structures, slot),
    sensors: slot.sensors.map((sensor) => at(site.sensors, sensor)),
  }
}
