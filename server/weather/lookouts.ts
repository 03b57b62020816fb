import { at } from '../../core/monitor/layout.ts'
import { highestPeak } from '../../core/monitor/peaks.ts'
import { ageSensor } from '../../core/monitor/sensor.ts'
import { tenths } from '../../core/units.ts'
import type { Neighbour } from '../../core/weather/view.ts'
import type { Watch } from '../watch/watch.ts'
import { NEIGHBOUR_PEAK_MS } from '../../weather/observed.ts'
import type { WeatherSettings } from '../../weather/settings.ts'

/** The site's own remote anemometers, as neighbours. A gust that one felt before it fell silent still counts. */
export function lookoutsOf(
  watch: Watch,
  lookouts: WeatherSettings['lookouts'] = [],
): { neighbours: Neighbour[]; notes: string[] } {
  const { layout, state } = watch.structures
  const time = watch.clock()
  const notes: string[] = []
  const neighbours = lookouts.flatMap(
    ({ sensor: id, distance: distanceKm = null, bearing: bearingDeg = null }) => {
      const slot = layout.sensors.get(id)
      if (!slot) return []
      const name = slot.config.name ?? id
      const { peaks, fault } = ageSensor(slot.config, at(state.sensors, slot), state.startedMs, time)
      if (fault && fault !== 'waiting')
        notes.push(`The lookout “${name}” ${fault === 'silent' ? 'is silent' : 'cannot be believed'}.`)
      const peak = highestPeak(peaks.filter(({ atMs }) => time.wallMs - atMs < NEIGHBOUR_PEAK_MS))
      return { name, distanceKm, bearingDeg, gustMph: peak ? tenths(peak.gustMph) : null }
    },
  )
  return { neighbours, notes }
}
