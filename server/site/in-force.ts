// What of changed settings can be in force now. The same holds whether they come by a save, a reload or a restart.
import { trips } from '../../core/limit.ts'
import { Layout } from '../../core/monitor/layout.ts'
import { newSensor } from '../../core/monitor/sensor.ts'
import type { Order, SiteState } from '../../core/monitor/state.ts'
import { windOf, type Held } from '../../core/monitor/wind.ts'
import { isAtLeast, meanPeriodOf, planSteps, type Plan } from '../../core/plan.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import type { Site } from './load.ts'

type Entry = SiteDescription['structures'][number]

/** Ports, topics and certificates are taken up once, when the server starts. */
const AT_START = ['id', 'tls', 'broker', 'uplink', 'home_assistant', 'hosts', 'public_url'] as const

/** The new site with those keys as they are in the running one, and the names of any that differ. */
export function whileRunning(running: Site, next: Site): { site: Site; later: string[] } {
  const later = AT_START.filter(
    (key) => JSON.stringify(running.settings[key]) !== JSON.stringify(next.settings[key]),
  )
  const settings = {
    ...next.settings,
    ...Object.fromEntries(later.map((key) => [key, running.settings[key]])),
  }
  return { site: { ...next, settings, description: { ...next.description, id: settings.id } }, later }
}

/** Whether the plan has the order's level, by name or by place, or else calls for as much in this wind. */
function hasPlaceFor(plan: Plan, from: Plan, order: Order, { peak, meanPeak }: Held): boolean {
  const steps = planSteps(plan)
  const inPlace = (rank: number): boolean => rank === order.rank && steps.length === planSteps(from).length
  return steps.some(
    ({ name, rank, stage, gust, mean, requiredHeightFt }) =>
      isAtLeast(stage, order.stage) &&
      (requiredHeightFt ?? Infinity) <= (order.requiredHeightFt ?? Infinity) &&
      (trips(gust, peak?.gustMph) ||
        trips(mean, meanPeak?.gustMph) ||
        (name !== null && name === order.level) ||
        (stage === order.stage && (!order.level || inPlace(rank)))),
  )
}

/** The old plan, with the mean measured for the one that waits. Its limit on the mean could not trip otherwise. */
function measuringFor(next: Entry | undefined, { structure }: Entry): Entry['structure'] {
  const meanPeriodMs = next && meanPeriodOf(next.structure.plan)
  if (!meanPeriodMs || meanPeriodOf(structure.plan)) return structure
  return { ...structure, plan: { ...structure.plan, meanPeriodMs } }
}

/**
 * `wanted`, except that a structure keeps its old plan while an order stands that the new settings have no place for.
 * It is `wanted` itself where nothing has to wait.
 */
export function inForce(
  before: SiteDescription | undefined,
  state: SiteState,
  wanted: SiteDescription,
): SiteDescription {
  const standing = state.structures.filter(({ order }) => order?.rank)
  if (!before || standing.length === 0) return wanted
  const layout = new Layout(before)
  const { sensors } = wanted.sensors.length > 0 ? wanted : before
  const fresh = wanted.structures.filter(({ id }) => !layout.hasStructure(id))
  const kept = standing.flatMap((structure): Entry[] => {
    const { id, order, sensorIds } = structure
    const old = before.structures.find((each) => each.id === id)
    if (!old || !order) return []
    const feeding = sensorIds.map((each) => state.sensors.find(({ id }) => id === each) ?? newSensor(each))
    const wind = windOf({ config: layout.structure(id).config, state: structure, sensors: feeding })
    const same = wanted.structures.find((each) => each.id === id)
    // A new id takes over the order only where it is plainly the same structure: by its name, or as the only one.
    const isSole = before.structures.length === 1 && wanted.structures.length === 1
    const heirs = same
      ? [same]
      : fresh.filter(({ structure }) => isSole || structure.name === old.structure.name)
    const fits = ({ structure }: Entry): boolean =>
      hasPlaceFor(structure.plan, old.structure.plan, order, wind)
    if (heirs.some(fits)) return []
    const all = sensors.map((sensor) => sensor.id)
    const left = old.sensorIds.filter((each) => all.includes(each))
    return [
      {
        ...old,
        structure: measuringFor(same, old),
        sensorIds: same?.sensorIds ?? (left.length > 0 ? left : all),
      },
    ]
  })
  if (kept.length === 0) return wanted
  const byId = new Map([...wanted.structures, ...kept].map((each) => [each.id, each]))
  return { ...wanted, sensors, structures: [...byId.values()] }
}

/** The structures that are watched by other settings than the files give. */
export function waitingIn(current: SiteDescription, wanted: SiteDescription): Entry[] {
  return current === wanted ? [] : current.structures.filter((each) => !wanted.structures.includes(each))
}
