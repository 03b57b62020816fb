// The held gusts that the responsible person may strike out, on the record.
import { InputError, Refusal } from '../errors.ts'
import { highestPeak, type Peaks } from './peaks.ts'
import type { SensorState } from './sensor.ts'
import { highestSpike } from './spikes.ts'
import type { Monitored } from './state.ts'
import { STUCK_MS } from './stillness.ts'
import { missingSensors } from './wind.ts'

/** A failed sensor's hold cannot run down, so it may be given up, but only where another sensor takes over. */
export function isReplaced(monitored: Monitored, { fault }: SensorState): boolean {
  const works = monitored.sensors.some((other) => !other.fault && (other.still?.forMs ?? 0) < STUCK_MS)
  return fault !== null && fault !== 'waiting' && works && missingSensors(monitored).length === 0
}

/** Only what the person was shown goes: any other spike is a separate decision. */
export function doubtfulPeaks(monitored: Monitored, sensor: SensorState): Peaks {
  if (isReplaced(monitored, sensor)) return sensor.peaks
  const label = sensor.deserter ?? highestSpike(sensor)?.label
  return label === undefined ? [] : sensor.peaks.filter((peak) => peak.label === label)
}

export function setAside(monitored: Monitored, sensorId: string): { sensor: SensorState; gustMph: number } {
  const sensor = monitored.sensors.find(({ id }) => id === sensorId)
  if (!sensor) throw new InputError('This structure has no such sensor.')
  const doubtful = doubtfulPeaks(monitored, sensor)
  const gustMph = highestPeak(doubtful)?.gustMph
  if (gustMph === undefined) {
    throw new Refusal(
      'Only an isolated spike, or the peak of a silent or stuck sensor with a working one beside it, can be set aside.',
    )
  }
  const peaks = sensor.peaks.filter((peak) => !doubtful.includes(peak))
  // A failed sensor's means go with its gusts.
  const means = peaks.length > 0 && !sensor.deserter ? sensor.means : []
  return { sensor: { ...sensor, peaks, means, deserter: null, outlook: null }, gustMph }
}
