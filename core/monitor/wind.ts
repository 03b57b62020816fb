// A structure's wind: the worst of its sensors, in each respect.
import { outlookGustMph } from '../outlook.ts'
import { tenths } from '../units.ts'
import type { Cause, OutlookSource } from '../view.ts'
import { STALE_MS } from './cadence.ts'
import { dropPeaks, higherPeak, highestPeak, type Peak, type Peaks } from './peaks.ts'
import { intervalOf, provenMs, type SensorState } from './sensor.ts'
import type { Monitored, StructureState } from './state.ts'

export interface Wind {
  /** The highest current reading. Null unless the structure is live, and nothing eases without it. */
  now: SensorState['last']
  peak: Peak | undefined
  outlookMph: number | null
}

/** Gusts that are held, and the data clock that they run out by. */
export interface Hold {
  peaks: Peaks
  dataMs: number
  /** Left out for gusts that were carried over. */
  sensor?: SensorState
}

/** The sensors whose failure leaves a structure with no wind data. None where a good one can stand in for the rest. */
export function missingSensors({ config, sensors }: Monitored): readonly SensorState[] {
  const failed = sensors.filter(({ fault }) => fault !== null)
  if (failed.length === 0 || failed.length === sensors.length) return failed
  const intervalMs = (sensor: SensorState): number => {
    const description = config.sensors[sensors.indexOf(sensor)]
    const everyMs = (description && intervalOf(description, sensor)) ?? 0
    return sensor.basis === 'mean' ? Math.max(everyMs, 2 * STALE_MS) : everyMs
  }
  // A slow station cannot stand in for a sensor that is much quicker.
  const bestMs = Math.min(...sensors.filter(({ fault }) => fault === null).map(intervalMs))
  return bestMs <= STALE_MS ? [] : failed.filter((sensor) => 1.5 * intervalMs(sensor) < bestMs)
}

export function carriedHold({ config: { holdMs }, state: { carried }, sensors }: Monitored): Hold | null {
  if (!carried) return null
  const sinceMs = (clockOf: (sensor: SensorState) => number): number =>
    Math.max(0, ...sensors.map((sensor, i) => clockOf(sensor) - (carried.fromMs[i] ?? Infinity)))
  const peaks = dropPeaks(carried.peaks, sinceMs((sensor) => provenMs(sensor, holdMs)) - holdMs)
  return peaks.length > 0 ? { peaks, dataMs: sinceMs(({ dataMs }) => dataMs) } : null
}

/** Hands gusts over to a structure itself, each with what is left of its hold. */
export function carry(holds: Hold[], sensors: readonly SensorState[]): StructureState['carried'] {
  const peaks = holds.flatMap((hold) =>
    hold.peaks.map(({ gustMph, atMs, dataMs }) => ({ gustMph, atMs, dataMs: dataMs - hold.dataMs })),
  )
  return peaks.length > 0 ? { peaks, fromMs: sensors.map(({ dataMs }) => dataMs) } : null
}

export function holdsOf(monitored: Monitored): Hold[] {
  const carried = carriedHold(monitored)
  const own = monitored.sensors.map((sensor) => ({ peaks: sensor.peaks, dataMs: sensor.dataMs, sensor }))
  return carried ? [...own, carried] : own
}

export function windOf(monitored: Monitored): Wind {
  const carried = carriedHold(monitored)
  const wind: Wind = { now: null, peak: carried ? highestPeak(carried.peaks) : undefined, outlookMph: null }
  const live = missingSensors(monitored).length === 0
  for (const { peaks, fault, last, outlook } of monitored.sensors) {
    wind.peak = higherPeak(wind.peak, highestPeak(peaks))
    if (!live || fault || !last) continue
    if (last.gustMph > (wind.now?.gustMph ?? -1)) wind.now = last
    if (outlook) wind.outlookMph = Math.max(wind.outlookMph ?? 0, tenths(outlookGustMph(outlook)))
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

/** The gust that the plan is read at: the held peak, or a binding expectation if that is higher. */
export function governingGust({ config, state }: Monitored, { peak }: Wind): Cause | null {
  let cause: Cause | null = peak ? { gustMph: peak.gustMph, atMs: peak.atMs, source: 'measured' } : null
  const { declared, advice } = state
  if (declared && declared.gustMph > (cause?.gustMph ?? -1)) {
    cause = { gustMph: declared.gustMph, atMs: declared.atMs, source: 'declared' }
  }
  if (config.bindingOutlook && advice) {
    // An estimate may lower a screen, but only a measurement or a person stops a show.
    const gustMph = Math.min(advice.gustMph, config.structure.plan.evacuateOverMph)
    if (gustMph > (cause?.gustMph ?? -1)) cause = { gustMph, atMs: advice.atMs, source: advice.source }
  }
  return cause
}
