// What the monitor knows. It is plain data, stored as it is, and never changed in place.
import type { Stage } from '../plan.ts'
import type { Structure } from '../structures/index.ts'
import type { Position } from '../structures/types.ts'
import type { Cause, OutlookSource, SensorDescription } from '../view.ts'
import type { Peaks } from './peaks.ts'
import type { SensorState } from './sensor.ts'

/** The site's settings that the rules read. */
export interface Settings {
  holdMs: number
  loweringMs: number
  bindingOutlook: boolean
  /** How far under its limit the held peak must be for a step to end. None if left out. */
  easeMarginMph?: number
  /** False leaves the wind of a low sensor as it reads. */
  heightCorrection?: boolean
}

export interface MonitorConfig extends Settings {
  id: string
  structure: Structure
  sensors: SensorDescription[]
}

export interface Order {
  rank: number
  /** The step's name, by which it is found again under a changed plan. */
  level?: string | null
  stage: Stage
  requiredHeightFt: number | null
  cause: Cause
}

interface Confirmation {
  position: Position
  by: string
  atMs: number
  monoMs: number
  /** The screen may have moved since, so it no longer counts. */
  lapsed: boolean
}

/** A height that was ordered, and that the screen is not known to have come down to. */
export interface Owed {
  heightFt: number
  sinceMs: number
  episode: number
}

interface Promised {
  rank: number
  leftMs: number
  unlessDone: string | null
}

/** Every `untilMs` and `sinceMs` here is on the monotonic clock. */
export interface StructureState {
  id: string
  sensorIds: readonly string[]
  /** By sensor, as they were at the last start, so that a changed site file cannot shrink a held gust. 1 if left out. */
  heightScales?: readonly number[]
  /** The same for held means. As for gusts if left out. */
  meanScales?: readonly number[]
  /** Gusts from sensors that it no longer has, and where its own sensors' data clocks stood when it took them over. */
  carried: { peaks: Peaks; meanPeaks: Peaks; fromMs: readonly number[] } | null
  /** What looser settings would have cut from the steps that stood, and where its sensors' data clocks stood then. */
  promised?: { steps: readonly Promised[]; fromMs: readonly number[] }
  /** It has no wind that can be believed, and is past waiting for any. */
  blind: boolean
  /** Null until there is something to go on. */
  order: Order | null
  /** The step that the wind alone calls for, which is milder than the order while an evacuation awaits its all-clear. */
  calledRank: number
  /** Counts each time that the order has worsened, or the wind has come back to an evacuation. */
  episode: number
  needsInspection: boolean
  /** The highest gust that passed a rating and was reported too late to act on, until an inspection is recorded. */
  missed: { gustMph: number; atMs: number } | null
  confirmed: Confirmation | null
  /** From a height sensor, while that is fresh. It comes before any confirmation. */
  measured: { position: number; atMs: number; monoMs: number; recordedFt: number } | null
  /** The plan's actions by id: those that stand, and those that are confirmed. */
  asked: Record<string, { sinceMs: number; againMs?: number }>
  done: Record<string, { by: string; atMs: number; monoMs: number }>
  /** Oldest first. */
  owed: readonly Owed[]
  /** Where the screen was taken to be, oldest first, to judge a late gust by. Before the first, the tallest. */
  positions: readonly { position: Position; sinceMs: number }[]
  declared: { gustMph: number; atMs: number; untilMs: number; by: string } | null
  forecastMph: number | null
  forecastBasis?: ForecastBasis
  /** The worst recent outlook, held so that advice does not chatter. */
  advice: (Cause & { source: OutlookSource; untilMs: number; basis?: ForecastBasis }) | null
  /** The step that the advice warns of, while that is worse than the order. */
  advisedRank: number | null
  /** Until then, neither a tick nor a reading that brings no news can change it, while its sensors are all good. */
  restsUntilMs: number
}

/** What a gust is expected from, where that is more than a forecast. */
export interface ForecastBasis {
  /** Such as `thunder at KDAL`. */
  reason: string
  /** It has an alert of its own, so the advice that follows from it goes to no phone. */
  told: boolean
}

/** Sensors and structures are in the site's own order. */
export interface SiteState {
  version: 2
  startedMs: number
  sensors: readonly SensorState[]
  structures: readonly StructureState[]
}

/** One structure with the sensors that it answers to, which are in the order of `config.sensors`. */
export interface Monitored {
  config: MonitorConfig
  state: StructureState
  sensors: readonly SensorState[]
}

export function newStructure(id: string, sensorIds: readonly string[]): StructureState {
  return {
    id,
    sensorIds,
    carried: null,
    blind: false,
    order: null,
    calledRank: 0,
    episode: 0,
    needsInspection: false,
    missed: null,
    confirmed: null,
    measured: null,
    asked: {},
    done: {},
    owed: [],
    positions: [],
    declared: null,
    forecastMph: null,
    advice: null,
    advisedRank: null,
    restsUntilMs: 0,
  }
}

/** What people call one of a structure's sensors. */
export function sensorName({ config }: Monitored, sensorId: string): string {
  return config.sensors.find(({ id }) => id === sensorId)?.name ?? sensorId
}
