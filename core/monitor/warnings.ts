// Why a sensor deserves less than full trust, in words.
import { durationText, gustText, heightText, type DisplayUnits } from '../display.ts'
import { GUST_MS, SLOW_MS } from '../gust.ts'
import { meanPeriodOf } from '../plan.ts'
import { heightScale, meanHeightScale, referenceHeightFt } from '../structures/height-scale.ts'
import { MINUTE_MS } from '../time.ts'
import type { SensorDescription } from '../view.ts'
import { intervalOf, type SensorState } from './sensor.ts'
import { highestSpike } from './spikes.ts'
import { sensorName, type MonitorConfig, type Monitored } from './state.ts'
import { scaled, scaleOf } from './wind.ts'

/** Light air that is still for this long is worth a note on the screen, though not an alert. */
const LONG_STILL_MS = 20 * MINUTE_MS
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

/** So that a sentence with it holds still. */
function coarse(intervalMs: number): number {
  return Number(intervalMs.toPrecision(intervalMs < 10_000 ? 1 : 2))
}

function slowWarning(config: SensorDescription, sensor: SensorState): string | null {
  const measuredMs = intervalOf(config, sensor)
  if (measuredMs === null || measuredMs <= SLOW_MS) return null
  const intervalMs = coarse(measuredMs)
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

/** Whether it gives only means or single readings, which fall short of the gusts. */
export function missesGusts(config: SensorDescription, sensor: SensorState): boolean {
  if (sensor.basis !== null) return sensor.basis === 'mean' || sensor.basis === 'spot'
  return (intervalOf(config, sensor) ?? 0) > SLOW_MS
}

export function lowWarning(
  { structure, heightCorrection }: Pick<MonitorConfig, 'structure' | 'heightCorrection'>,
  { heightFt }: SensorDescription,
  units: DisplayUnits,
): string | null {
  const scale = heightScale(structure, heightFt)
  if (scale === 1) return null
  const reference =
    structure.plan.measuredAtFt === undefined ? 'the top of the structure' : "the height of the plan's limits"
  const mean =
    meanPeriodOf(structure.plan) === null ? '' : `, and its mean by ${meanHeightScale(structure, heightFt)}`
  const effect =
    heightCorrection === false
      ? 'it will read low, and height_correction is off.'
      : `its wind is multiplied by ${scale}${mean}. That is an estimate, and does not make up for shelter.`
  return `Stands at ${heightText(heightFt ?? 0, units)}, below ${reference} at ${heightText(referenceHeightFt(structure) ?? 0, units)}: ${effect}`
}

/** Why a sensor is doubted, to follow its name. Null where it is good, or simply not heard. */
export function doubtText({ fault, still, cadence }: SensorState, units: DisplayUnits): string | null {
  switch (fault) {
    case 'stuck':
      return `has read the same value, ${gustText(still?.highMph ?? 0, units)}, for over 10 min: it may be stuck`
    case 'dropped':
      return 'fell to nothing from a steady wind: its cable or rotor may have failed'
    case 'gappy':
      return `has slowed to a reading every ${durationText(coarse(cadence.measuredMs ?? 0))}: check its cable, or give its interval in the site file`
    case 'deserted':
      return 'had two devices sending under its id, and the one that read higher has stopped'
    default:
      return null
  }
}

export function sensorWarnings(
  monitored: Monitored,
  description: SensorDescription,
  sensor: SensorState,
  units: DisplayUnits,
): string[] {
  const { config, sensors } = monitored
  const { distanceFt } = description
  const spike = highestSpike(sensor)
  const doubt = doubtText(sensor, units)
  const windier =
    !sensor.fault &&
    sensors.find(
      ({ fault, meanMph }) =>
        !fault && meanMph > Math.max(2 * sensor.meanMph, sensor.meanMph + DISAGREEMENT_MPH),
    )
  return [
    doubt && `It ${doubt}. Its highest gust counts for longer meanwhile.`,
    !sensor.fault &&
      (sensor.still?.forMs ?? 0) >= LONG_STILL_MS &&
      'Has read the same value for 20 minutes or more. Light air can do that; so can a cut cable.',
    sensor.twins.length > 0 &&
      'Two devices are sending under this id. The higher governs. Give each its own.',
    windier &&
      `Reads far less than ${sensorName(monitored, windier.id)}: it may be sheltered, faulty or set to the wrong unit.`,
    spike &&
      `Gave an isolated spike of ${gustText(scaled(spike.gustMph, scaleOf(config, sensor.id)), units)}, which counts unless it is set aside.`,
    slowWarning(description, sensor),
    lowWarning(config, description, units),
    distanceFt !== null &&
      distanceFt > FARTHEST_FT &&
      `Stands more than 50 yards (45 m) away: the structure may feel a different wind.`,
  ].filter((warning) => typeof warning === 'string')
}
