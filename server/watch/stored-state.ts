// The monitor's state on the shelf: a document for each sensor and each structure, so that a large site saves by parts.
import type { SensorState } from '../../core/monitor/sensor.ts'
import type { Monitored, SiteState, StructureState } from '../../core/monitor/state.ts'
import { fromVersion1, type OldMonitor } from '../../core/monitor/version-1.ts'
import type { Shelf } from '../../core/shelf.ts'

const STRUCTURE = 'monitor/'
const SENSOR = 'sensor/'

export function putStructure(shelf: Shelf, { state, sensors }: Monitored): void {
  shelf.put(STRUCTURE + state.id, state)
  for (const sensor of sensors) shelf.put(SENSOR + sensor.id, sensor)
}

/** Reads the state of any release, and clears it from the shelf: put back whatever the site still has. */
export function takeState(shelf: Shelf): SiteState {
  const structures = shelf.list<StructureState | OldMonitor>(STRUCTURE)
  const sensors = shelf.list<SensorState>(SENSOR)
  for (const key of [...structures.keys(), ...sensors.keys()]) shelf.put(key, undefined)
  const old = fromVersion1(
    [...structures].flatMap(([key, state]) =>
      'sensors' in state ? [[key.slice(STRUCTURE.length), state]] : [],
    ),
  )
  return {
    ...old,
    sensors: [...old.sensors, ...sensors.values()],
    structures: [...old.structures, ...[...structures.values()].filter((state) => 'sensorIds' in state)],
  }
}
