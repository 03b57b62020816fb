import { durationText, gustText, heightText, type DisplayUnits } from '../display.ts'
import type { SensorDescription } from '../events.ts'
import { GUST_MS } from '../gust.ts'
import { highestSpike, intervalOf, isFrozen, isStuckAtZero, type SensorState } from './sensor.ts'
import { sensorOf, type MonitorConfig, type MonitorState } from './state.ts'

const FARTHEST_FT = 150
/** Sensors disagree when one's mean is under half of another's, and by at least this much. */
const DISAGREEMENT_MPH = 8

/** The Durst curve: an hour's highest mean of this length over the hour's mean, as fitted in ScientiMate. */
function durst(meanMs: number): number {
  return 0.977 + 0.64 / (1 + (meanMs / 1000 / 38.14) ** 0.685)
}

/** The share by which the highest mean of this length falls short of the 3-second gust, in steady wind. */
export function likelyUnderRead(intervalMs: number): number {
  return 1 - durst(intervalMs) / durst(GUST_MS)
}

function slowWarning(config: SensorDescription, sensor: SensorState): string | null {
  const measuredMs = intervalOf(config, sensor)
  // Jitter must not brand a 3-second sensor slow.
  if (measuredMs === null || measuredMs <= GUST_MS * 1.2) return null
  // Rounded coarsely, so that the sentence holds still.
  const intervalMs = Number(measuredMs.toPrecision(measuredMs < 10_000 ? 1 : 2))
  const every = `Reports every ${durationText(intervalMs)}`
  if (sensor.basis === 'peak' || sensor.basis === 'gust')
    return `${every}, so a gust can show that much late.`
  const short = `${Math.round(100 * likelyUnderRead(intervalMs))}% low`
  const effect =
    sensor.basis === 'spot'
      ? `it misses gusts at random and may read ${short}`
      : `it likely reads about ${short}`
  const factor = config.gustFactor === 1 ? '' : ` Its readings are multiplied by ${config.gustFactor}.`
  return `${every} and cannot give a 3-second gust: ${effect}.${factor}`
}

/** Why a sensor's readings deserve less than full trust. */
export function sensorWarnings(
  config: MonitorConfig,
  state: MonitorState,
  description: SensorDescription,
  units: DisplayUnits,
): string[] {
  const sensor = sensorOf(state, description.id)
  const { topFt } = config.structure
  const { heightFt, distanceFt } = description
  const spike = highestSpike(sensor)
  const stillHold = isStuckAtZero(sensor) ? ' Its hold stands still until it moves.' : ''
  const windier =
    sensor.status === 'live' &&
    config.sensors.find(({ id }) => {
      const { status, meanMph } = sensorOf(state, id)
      return status === 'live' && meanMph > Math.max(2 * sensor.meanMph, sensor.meanMph + DISAGREEMENT_MPH)
    })
  return [
    isFrozen(sensor) &&
      `Has read the same value for 10 minutes or more: it may be stuck or cut off.${stillHold}`,
    windier && `Reads far less than ${windier.id}: it may be sheltered, faulty or set to the wrong unit.`,
    spike &&
      `Gave an isolated spike of ${gustText(spike.gustMph, units)}, which counts unless it is set aside.`,
    slowWarning(description, sensor),
    heightFt !== null &&
      topFt !== null &&
      heightFt < topFt &&
      `Stands at ${heightText(heightFt, units)}, below the top of the structure at ${heightText(topFt, units)}: it will read low.`,
    distanceFt !== null &&
      distanceFt > FARTHEST_FT &&
      `Stands more than 50 yards (45 m) away: the structure may feel a different wind.`,
  ].filter((warning) => typeof warning === 'string')
}
