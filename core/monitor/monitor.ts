import type { MonitorEvent } from '../events.ts'
import { isAtLeast, planSteps, stepFor, type Plan, type PlanStep } from '../plan.ts'
import { MINUTE_MS, type Time } from '../time.ts'
import { isPossibleMph, tenths } from '../units.ts'
import { act, type MonitorAction } from './actions.ts'
import { addPeak } from './peaks.ts'
import { ageSensor, allPeaks, isLate, takeReading, type Reading, type SensorState } from './sensor.ts'
import {
  advisedGust,
  governingGust,
  positionOf,
  sensorOf,
  windOf,
  type MonitorConfig,
  type MonitorState,
  type Order,
  type Wind,
} from './state.ts'

export const ADVICE_HOLD_MS = 10 * MINUTE_MS

export type MonitorInput =
  | ({ type: 'reading' } & Reading)
  | { type: 'tick' }
  /** The highest gust that weather services expect soon, or null where they have nothing to say. */
  | { type: 'forecast'; gustMph: number | null }
  /** The state has been read back from the store, perhaps under a changed site file. */
  | { type: 'restart' }
  | MonitorAction

/**
 * The monitor. Live use, replay, recovery and tests all run this one function.
 * It throws InputError or Refusal for an action that the rules do not allow.
 */
export function advance(
  config: MonitorConfig,
  before: MonitorState,
  input: MonitorInput,
  time: Time,
): { state: MonitorState; events: MonitorEvent[] } {
  const state = copyOf(before)
  const events: MonitorEvent[] = []
  if (input.type === 'restart') restart(config, state, time)
  if (input.type === 'reading') read(config, state, input, time, events)
  passTime(config, state, time, events)
  if (input.type === 'forecast') state.forecastMph = input.gustMph === null ? null : tenths(input.gustMph)
  if ('by' in input) events.push(act(config, state, input, time))

  const wind = windOf(config, state)
  holdAdvice(config.structure.plan, state, wind, time)
  settleOrder(config, state, wind, input.type === 'all-clear', events)
  settleAdvice(config, state, events)

  const position = positionOf(config, state)
  const tooHigh = position !== 'none' && position > (state.order?.requiredHeightFt ?? Infinity)
  state.tooHighSinceMs = tooHigh ? (state.tooHighSinceMs ?? time.monoMs) : null
  return { state, events }
}

/** Spelt out because a spread of it costs several times as much, on every reading. */
function copyOf(from: MonitorState): MonitorState {
  return {
    startedMs: from.startedMs,
    sensors: from.sensors,
    silent: from.silent,
    order: from.order,
    needsInspection: from.needsInspection,
    missed: from.missed,
    confirmed: from.confirmed,
    tooHighSinceMs: from.tooHighSinceMs,
    declared: from.declared,
    forecastMph: from.forecastMph,
    advice: from.advice,
    advisedRank: from.advisedRank,
  }
}

function restart(config: MonitorConfig, state: MonitorState, time: Time): void {
  const ids = config.sensors.map(({ id }) => id)
  const removed = Object.entries(state.sensors).filter(([id]) => !ids.includes(id))
  const resume = (sensor: SensorState): SensorState => ({
    ...sensor,
    status: sensor.status === 'lost' ? 'lost' : 'waiting',
    last: sensor.last && { ...sensor.last, monoMs: null },
    // Renaming or removing a sensor must not end a hold, so the others take over its gusts.
    peaks: removed
      .flatMap(([, old]) =>
        allPeaks(old).map((peak) => ({ ...peak, dataMs: peak.dataMs - old.dataMs + sensor.dataMs })),
      )
      .reduce(addPeak, sensor.peaks),
  })
  state.sensors = Object.fromEntries(ids.map((id) => [id, resume(sensorOf(state, id))]))
  state.startedMs = time.monoMs

  const { plan } = config.structure
  if (state.order) {
    const { stage, requiredHeightFt } = state.order
    const step = planSteps(plan).find(
      (each) =>
        isAtLeast(each.stage, stage) && (each.requiredHeightFt ?? 0) <= (requiredHeightFt ?? Infinity),
    )
    // Under a new plan the order becomes the first step that is no milder, or failing that no milder in stage.
    const same = step ?? planSteps(plan).find((each) => isAtLeast(each.stage, stage))
    if (same)
      state.order = {
        ...state.order,
        rank: same.rank,
        stage: same.stage,
        requiredHeightFt: same.requiredHeightFt,
      }
  }
  const position = state.confirmed?.position
  if (typeof position === 'number' && !plan.heights.some(({ heightFt }) => heightFt <= position))
    state.confirmed = null
}

function read(
  config: MonitorConfig,
  state: MonitorState,
  reading: Reading,
  time: Time,
  events: MonitorEvent[],
): void {
  const { sensorId } = reading
  const description = config.sensors.find(({ id }) => id === sensorId)
  if (!description || !isPossibleMph(reading.gustMph)) return
  const before = sensorOf(state, sensorId)
  const sensor = takeReading(description, before, reading, config.holdMs, time)
  state.sensors = { ...state.sensors }
  state.sensors[sensorId] = sensor
  const { ageMs = 0 } = reading
  if (ageMs >= config.holdMs && isLate(description, before, reading, time)) {
    // Too old to clear a crowd for, but the structure has felt it, and no timer would have ended that order.
    const gustMph = tenths(reading.gustMph * description.gustFactor)
    if (gustMph > (state.missed?.gustMph ?? config.structure.plan.evacuateOverMph))
      state.missed = { gustMph, atMs: Math.max(0, time.wallMs - ageMs) }
  }
  const spike = before.jump?.peaks[0]
  if (spike && sensor.spikes !== before.spikes && sensor.spikes.includes(spike)) {
    events.push({ type: 'spike', structureId: config.id, sensorId, gustMph: spike.gustMph })
  }
}

function passTime(config: MonitorConfig, state: MonitorState, time: Time, events: MonitorEvent[]): void {
  let live = false
  let waiting = false
  for (const description of config.sensors) {
    const before = sensorOf(state, description.id)
    const sensor = ageSensor(description, before, state.startedMs, time)
    if (sensor !== before) state.sensors = { ...state.sensors, [description.id]: sensor }
    live ||= sensor.status === 'live'
    waiting ||= sensor.status === 'waiting'
  }
  const silent = !live && (state.silent || !waiting)
  if (silent !== state.silent) events.push({ type: 'feed', structureId: config.id, live })
  state.silent = silent

  if (state.declared && time.monoMs >= state.declared.untilMs) {
    state.declared = null
    events.push({ type: 'declaration-ended', structureId: config.id })
  }
}

function holdAdvice(plan: Plan, state: MonitorState, wind: Wind, time: Time): void {
  const now = advisedGust(state, wind)
  const held = state.advice
  if (held && time.monoMs < held.untilMs) {
    if (!now || stepFor(plan, now.gustMph).rank < stepFor(plan, held.gustMph).rank) return
  }
  state.advice = now && {
    gustMph: now.gustMph,
    source: now.source,
    atMs: time.wallMs,
    untilMs: time.monoMs + ADVICE_HOLD_MS,
  }
}

/** Up at once. Down only with live data, and from an evacuation only on a person's all-clear. */
function mayChange(order: Order | null, step: PlanStep, live: boolean, allClear: boolean): boolean {
  if (!order) return live || step.rank > 0
  if (step.rank >= order.rank) return step.rank > order.rank
  return live && (allClear || !isAtLeast(order.stage, 'evacuate'))
}

function settleOrder(
  config: MonitorConfig,
  state: MonitorState,
  wind: Wind,
  allClear: boolean,
  events: MonitorEvent[],
): void {
  const { plan } = config.structure
  const cause = governingGust(config, state, wind)
  if (!cause) return
  const { order } = state
  const step = stepFor(plan, cause.gustMph)
  if (step.stage === 'keep-clear') state.needsInspection = true

  if (mayChange(order, step, wind.now !== null, allClear)) {
    const { rank, stage, requiredHeightFt } = step
    state.order = { rank, stage, requiredHeightFt, cause }
    const worse = rank > (order?.rank ?? 0)
    const { gustMph, source } = cause
    events.push({
      type: 'step',
      structureId: config.id,
      stage,
      requiredHeightFt,
      gustMph,
      cause: source,
      worse,
    })
  } else if (order?.rank === step.rank && order.cause.source !== cause.source) {
    state.order = { ...order, cause }
  }
}

function settleAdvice(config: MonitorConfig, state: MonitorState, events: MonitorEvent[]): void {
  const step = state.advice && stepFor(config.structure.plan, state.advice.gustMph)
  const advised = step && step.rank > (state.order?.rank ?? 0) ? step : null
  if ((advised?.rank ?? null) === state.advisedRank) return
  state.advisedRank = advised?.rank ?? null
  events.push({
    type: 'advice',
    structureId: config.id,
    stage: advised?.stage ?? null,
    fromMph: advised?.fromMph ?? null,
    source: advised && (state.advice?.source ?? null),
  })
}
