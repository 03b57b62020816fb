import type { OutlookSource, SensorDescription, SiteDescription } from '../events.ts'
import { outlookGustMph } from '../outlook.ts'
import { stepFor, type Stage } from '../plan.ts'
import type { Structure } from '../structures/index.ts'
import type { Position } from '../structures/types.ts'
import { tenths } from '../units.ts'
import { higherPeak, type Peak } from './peaks.ts'
import { heldPeak, NEW_SENSOR, type SensorState } from './sensor.ts'

export interface MonitorConfig {
  id: string
  structure: Structure
  sensors: SensorDescription[]
  holdMs: number
  loweringMs: number
  bindingOutlook: boolean
}

export interface Cause {
  gustMph: number
  atMs: number
  source: 'measured' | OutlookSource
}

export interface Order {
  rank: number
  stage: Stage
  requiredHeightFt: number | null
  cause: Cause
}

/** All that is known of one structure. It is plain data, stored as it is, and never changed in place. */
export interface MonitorState {
  /** On the monotonic clock, as every `untilMs` and `sinceMs` here is. */
  startedMs: number
  sensors: Record<string, SensorState>
  /** Every sensor has been quiet too long. */
  silent: boolean
  /** Null until there is something to go on. */
  order: Order | null
  needsInspection: boolean
  /** The highest gust past the evacuation limit that arrived too late to be held, until an inspection is recorded. */
  missed: { gustMph: number; atMs: number } | null
  confirmed: { position: Position; by: string; atMs: number } | null
  /** Since when the screen has been, or must be assumed to be, above the required height. */
  tooHighSinceMs: number | null
  declared: { gustMph: number; atMs: number; untilMs: number; by: string } | null
  forecastMph: number | null
  /** The worst recent outlook, held so that advice does not chatter. */
  advice: (Cause & { source: OutlookSource; untilMs: number }) | null
  /** The step that the advice warns of, while that is worse than the order. */
  advisedRank: number | null
}

export function monitorConfigs(site: SiteDescription): MonitorConfig[] {
  const { holdMs, loweringMs, bindingOutlook } = site
  const byId = new Map(site.sensors.map((sensor) => [sensor.id, sensor]))
  return site.structures.map(({ id, structure, sensorIds }) => {
    const sensors = sensorIds.flatMap((sensorId) => byId.get(sensorId) ?? [])
    return { id, structure, sensors, holdMs, loweringMs, bindingOutlook }
  })
}

export function newMonitor(config: MonitorConfig, startedMs: number): MonitorState {
  return {
    startedMs,
    sensors: Object.fromEntries(config.sensors.map(({ id }) => [id, NEW_SENSOR])),
    silent: false,
    order: null,
    needsInspection: false,
    missed: null,
    confirmed: null,
    tooHighSinceMs: null,
    declared: null,
    forecastMph: null,
    advice: null,
    advisedRank: null,
  }
}

export function sensorOf(state: MonitorState, id: string): SensorState {
  return state.sensors[id] ?? NEW_SENSOR
}

/** The worst of a structure's sensors, in each respect. */
export interface Wind {
  /** The highest current reading; null unless a sensor is live. */
  now: SensorState['last']
  peak: Peak | undefined
  outlookMph: number | null
}

export function windOf(config: MonitorConfig, state: MonitorState): Wind {
  const wind: Wind = { now: null, peak: undefined, outlookMph: null }
  for (const { id } of config.sensors) {
    const sensor = sensorOf(state, id)
    wind.peak = higherPeak(wind.peak, heldPeak(sensor))
    if (sensor.status !== 'live' || !sensor.last) continue
    if (sensor.last.gustMph > (wind.now?.gustMph ?? -1)) wind.now = sensor.last
    if (sensor.outlook)
      wind.outlookMph = Math.max(wind.outlookMph ?? 0, tenths(outlookGustMph(sensor.outlook)))
  }
  return wind
}

/** The highest expectation that is only advice: the site's own outlook or a weather service's. */
export function advisedGust(
  state: MonitorState,
  wind: Wind,
): { gustMph: number; source: OutlookSource } | null {
  if (state.forecastMph !== null && state.forecastMph > (wind.outlookMph ?? -1)) {
    return { gustMph: state.forecastMph, source: 'forecast' }
  }
  return wind.outlookMph === null ? null : { gustMph: wind.outlookMph, source: 'site' }
}

/** The gust that the plan is read at: the held peak, or a binding expectation if that is higher. */
export function governingGust(config: MonitorConfig, state: MonitorState, { peak }: Wind): Cause | null {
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

/** Until the crew confirms a height, the screen is taken to be at the tallest. */
export function positionOf(config: MonitorConfig, state: MonitorState): Position {
  return state.confirmed?.position ?? stepFor(config.structure.plan, 0).requiredHeightFt ?? 'none'
}
