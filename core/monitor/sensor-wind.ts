import { shownMph, type DisplayUnits } from '../display.ts'
import { MINUTE_MS, SECOND_MS } from '../time.ts'
import type { StructureView } from '../view.ts'
import { at } from './layout.ts'
import { intervalOf } from './sensor.ts'
import type { Monitored } from './state.ts'

/** What each good sensor reads now, before any scaling for a structure's height. */
export function sensorWind({ config, sensors }: Monitored, units: DisplayUnits): StructureView['sensorWind'] {
  return config.sensors.flatMap((description, index) => {
    const sensor = at(sensors, { index })
    const { id, fault, last, meanMph, dataMs, unbrokenFromMs } = sensor
    if (fault || !last) return []
    // A slow station's readings are each the highest of their time, and their average is no mean wind.
    const quick = (intervalOf(description, sensor) ?? Infinity) <= 3 * SECOND_MS
    return {
      id,
      gustMph: shownMph(last.gustMph, units),
      meanMph: quick && dataMs - unbrokenFromMs >= MINUTE_MS ? shownMph(meanMph, units) : null,
      directionDeg: last.directionDeg,
    }
  })
}
