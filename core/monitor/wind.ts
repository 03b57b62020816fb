// A structure's wind: the worst of its sensors, in each respect.
import { outlookGustMph } from '../outlook.ts'
import { meanPeriodOf, planSteps } from '../plan.ts'
import { heightScale, meanHeightScale } from '../structures/height-scale.ts'
import { DAY_MS } from '../time.ts'
import { hundredths, tenths } from '../units.ts'
import type { Cause, OutlookSource } from '../view.ts'
import { STALE_MS } from './cadence.ts'
import { meanOf } from './mean.ts'
import { addPeak, higherPeak, highestPeak, type Peak, type Peaks } from './peaks.ts'
import { intervalOf, provenMs, type SensorState } from './sensor.ts'
import type { MonitorConfig, Monitored, StructureState } from './state.ts'

export interface Held {
  peak: Peak | undefined
  /** The highest mean, where the plan has a limit on it. */
  meanPeak: Peak | undefined
}

export interface Wind extends Held {
  /** The highest current reading. Null unless the structure is live, and nothing eases without it. */
  now: SensorState['last']
  meanMph: number | null
  outlookMph: number | null
  /** The expectations that bind, highest first. */
  expected: readonly Cause[]
}

/** Gusts and means that are held, and the data clock that they run out by. */
interface Hold {
  peaks: Peaks
  meanPeaks: Peaks
  dataMs: number
  /** The time on that clock through which a hold of this length has run out. */
  expiredMs: (holdMs: number) => number
  /** Left out for gusts that were carried over. */
  sensor?: SensorState
}

/** The site's, and those of the plan's own stand-down rules. */
export function holdLengthsMs({ holdMs, structure }: MonitorConfig): number[] {
  return planSteps(structure.plan).map(({ until }) => until.forMs ?? holdMs)
}

/** The sensors whose failure leaves a structure with no wind data. None where a good one can stand in for the rest. */
export function missingSensors({ config, sensors }: Monitored): readonly SensorState[] {
  const failed = sensors.filter(({ fault }) => fault !== null)
  if (failed.length === 0 || failed.length === sensors.length) return failed
  const intervalMs = (sensor: SensorState): number => {
    const description = config.sensors[sensors.indexOf(sensor)]
    // A burst of held-up messages does not make a slow station a quick one.
    const everyMs =
      description?.intervalMs ??
      sensor.cadence.bestMs ??
      (description && intervalOf(description, sensor)) ??
      0
    return sensor.basis === 'mean' ? Math.max(everyMs, 2 * STALE_MS) : everyMs
  }
  // A slow station cannot stand in for a sensor that is much quicker.
  const bestMs = Math.min(...sensors.filter(({ fault }) => fault === null).map(intervalMs))
  return bestMs <= STALE_MS ? [] : failed.filter((sensor) => 1.5 * intervalMs(sensor) < bestMs)
}

/** What a sensor's wind is multiplied by for this structure. Sensors are shared, so their own state is never scaled. */
export function scaleOf(config: MonitorConfig, sensorId: string): number {
  return heightScale(config.structure, correctedFt(config, sensorId))
}

/** The same for a limit on the mean. */
export function meanScaleOf(config: MonitorConfig, sensorId: string): number {
  return meanHeightScale(config.structure, correctedFt(config, sensorId))
}

function correctedFt({ sensors, heightCorrection }: MonitorConfig, sensorId: string): number | null {
  return heightCorrection === false ? null : (sensors.find(({ id }) => id === sensorId)?.heightFt ?? null)
}

export function scalesOf(config: MonitorConfig): Pick<StructureState, 'heightScales' | 'meanScales'> {
  return {
    heightScales: config.sensors.map(({ id }) => scaleOf(config, id)),
    meanScales: config.sensors.map(({ id }) => meanScaleOf(config, id)),
  }
}

export function scaled(mph: number, scale: number): number {
  return scale === 1 ? mph : hundredths(mph * scale)
}

export function holdOf(
  config: MonitorConfig,
  sensor: SensorState,
  scale = scaleOf(config, sensor.id),
  meanScale?: number,
): Hold {
  const periodMs = meanPeriodOf(config.structure.plan)
  const felt = (peaks: Peaks, by: number): Peaks =>
    by === 1 ? peaks : peaks.map((peak) => ({ ...peak, gustMph: scaled(peak.gustMph, by) }))
  const meanPeaks =
    periodMs === null
      ? []
      : felt(meanOf(sensor, periodMs)?.peaks ?? [], meanScale ?? meanScaleOf(config, sensor.id))
  const expiredMs = (holdMs: number): number => provenMs(sensor, holdMs) - holdMs
  return { peaks: felt(sensor.peaks, scale), meanPeaks, dataMs: sensor.dataMs, expiredMs, sensor }
}

/** Null once they have all run out. */
export function carriedHold({ config, state: { carried }, sensors }: Monitored): Hold | null {
  if (!carried) return null
  const sinceMs = (clockOf: (sensor: SensorState) => number): number =>
    Math.max(0, ...sensors.map((sensor, i) => clockOf(sensor) - (carried.fromMs[i] ?? Infinity)))
  const expiredMs = (holdMs: number): number => sinceMs((sensor) => provenMs(sensor, holdMs)) - holdMs
  const hold = { ...carried, dataMs: sinceMs(({ dataMs }) => dataMs), expiredMs }
  return heldIn([hold], Math.max(...holdLengthsMs(config))).peak ? hold : null
}

/** Hands gusts over to a structure itself, each with what is left of its hold. Time that is not yet proven is not counted. */
export function carry(holds: Hold[], sensors: readonly SensorState[]): StructureState['carried'] {
  const provenOf = (hold: Hold): number => hold.expiredMs(DAY_MS) + DAY_MS
  const rebased = (list: 'peaks' | 'meanPeaks'): Peaks =>
    holds
      .flatMap((hold) =>
        hold[list].map(({ gustMph, atMs, dataMs }) => ({
          gustMph,
          atMs,
          dataMs: Math.min(0, dataMs - provenOf(hold)),
        })),
      )
      .reduce(addPeak, [])
  const carried = { peaks: rebased('peaks'), meanPeaks: rebased('meanPeaks') }
  return carried.peaks.length > 0 ? { ...carried, fromMs: sensors.map(({ dataMs }) => dataMs) } : null
}

export function holdsOf(monitored: Monitored): Hold[] {
  const carried = carriedHold(monitored)
  const own = monitored.sensors.map((sensor) => holdOf(monitored.config, sensor))
  return carried ? [...own, carried] : own
}

export function heldIn(holds: Hold[], holdMs: number): Held {
  const held: Held = { peak: undefined, meanPeak: undefined }
  for (const hold of holds) {
    const expiredMs = hold.expiredMs(holdMs)
    held.peak = higherPeak(held.peak, highestPeak(hold.peaks, expiredMs))
    held.meanPeak = higherPeak(held.meanPeak, highestPeak(hold.meanPeaks, expiredMs))
  }
  return held
}

/** A declared gust, and the outlook where the site has made it binding: highest first. */
export function expectations({
  config,
  state: { declared, advice },
}: Monitored): (Cause & { untilMs: number })[] {
  const binding = config.bindingOutlook && advice ? [advice] : []
  if (!declared) return binding
  return [{ ...declared, source: 'declared' as const }, ...binding].sort((a, b) => b.gustMph - a.gustMph)
}

/** The highest current reading. Null unless the structure is live. */
export function gustNow(monitored: Monitored): SensorState['last'] {
  let now: SensorState['last'] = null
  for (const { id, fault, last } of missingSensors(monitored).length === 0 ? monitored.sensors : []) {
    if (fault || !last) continue
    const gustMph = scaled(last.gustMph, scaleOf(monitored.config, id))
    if (gustMph > (now?.gustMph ?? -1)) now = gustMph === last.gustMph ? last : { ...last, gustMph }
  }
  return now
}

export function windOf(monitored: Monitored): Wind {
  const { config, sensors } = monitored
  const { peak, meanPeak } = heldIn(holdsOf(monitored), config.holdMs)
  const expected = expectations(monitored).map(({ gustMph, atMs, source }) => ({ gustMph, atMs, source }))
  const wind: Wind = { peak, meanPeak, expected, now: gustNow(monitored), meanMph: null, outlookMph: null }
  const periodMs = meanPeriodOf(config.structure.plan)
  for (const sensor of wind.now ? sensors : []) {
    const { id, fault, last, outlook } = sensor
    if (fault || !last) continue
    if (outlook)
      wind.outlookMph = Math.max(wind.outlookMph ?? 0, tenths(scaleOf(config, id) * outlookGustMph(outlook)))
    const meanMph = periodMs === null ? null : (meanOf(sensor, periodMs)?.mph ?? null)
    if (meanMph !== null) wind.meanMph = Math.max(wind.meanMph ?? 0, scaled(meanMph, meanScaleOf(config, id)))
  }
  return wind
}

/** The highest expectation that is only advice: the site's own outlook or a weather service's. */
export function advisedGust(
  { forecastMph }: StructureState,
  { outlookMph }: Wind,
): { gustMph: number; source: OutlookSource } | null {
  if (forecastMph !== null && forecastMph > (outlookMph ?? -1))
    return { gustMph: forecastMph, source: 'forecast' }
  return outlookMph === null ? null : { gustMph: outlookMph, source: 'site' }
}

/** The gust that the factor of safety is for: the held peak, or a binding expectation if that is higher. */
export function governingGust({ config }: Monitored, { peak, expected }: Wind): Cause | null {
  let cause: Cause | null = peak ? { gustMph: peak.gustMph, atMs: peak.atMs, source: 'measured' } : null
  for (const each of expected) {
    // An estimate orders no evacuation, so it counts for no more than that.
    const mostMph =
      each.source === 'declared' ? Infinity : (config.structure.plan.evacuateOverMph ?? Infinity)
    const gustMph = Math.min(each.gustMph, mostMph)
    if (gustMph > (cause?.gustMph ?? -1)) cause = { ...each, gustMph }
  }
  return cause
}
