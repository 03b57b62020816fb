// The second step: brings a structure into line with its sensors. Everything here changes a draft of its state.
import type { MonitorEvent } from '../events.ts'
import { stepFor } from '../plan.ts'
import { MINUTE_MS, type Time } from '../time.ts'
import { tenths } from '../units.ts'
import { followOrder, isAbove, notePosition, positionAt, release } from './height.ts'
import { isEvacuation, nextStep } from './order.ts'
import type { Reading } from './sensor.ts'
import type { Monitored } from './state.ts'
import { advisedGust, carriedHold, governingGust, missingSensors, windOf, type Wind } from './wind.ts'

const ADVICE_HOLD_MS = 10 * MINUTE_MS

export function settle(draft: Monitored, allClear: boolean, time: Time, events: MonitorEvent[]): void {
  const { config, state } = draft
  if (state.carried && !carriedHold(draft)) state.carried = null
  if (state.declared && time.monoMs >= state.declared.untilMs) {
    state.declared = null
    events.push({ type: 'declaration-ended', structureId: state.id })
  }
  if (state.owed.length > 0) release(config, state)
  const wind = windOf(draft)
  settleFeed(draft, wind, events)
  holdAdvice(draft, wind, time)
  settleOrder(draft, wind, allClear, time, events)
  settleAdvice(draft, events)
  notePosition(config, state, time)
}

/** A gust that passed a rating, and is reported too late for the crew to have acted on, calls for an inspection. */
export function noteLateGust({ config, state }: Monitored, reading: Reading, time: Time): void {
  const { ageMs = 0, sensorId } = reading
  if (ageMs < Math.min(config.holdMs, config.loweringMs)) return
  const gustMph = tenths(
    reading.gustMph * (config.sensors.find(({ id }) => id === sensorId)?.gustFactor ?? 1),
  )
  const step = stepFor(config.structure.plan, gustMph)
  const tooHigh = isAbove(positionAt(config, state, time.monoMs - ageMs), step.requiredHeightFt)
  if ((tooHigh || isEvacuation(step)) && gustMph > (state.missed?.gustMph ?? 0))
    state.missed = { gustMph, atMs: Math.max(0, time.wallMs - ageMs) }
}

function settleFeed(draft: Monitored, wind: Wind, events: MonitorEvent[]): void {
  const { state } = draft
  const live = wind.now !== null
  const blind = !live && (state.blind || missingSensors(draft).every(({ fault }) => fault !== 'waiting'))
  if (blind !== state.blind) events.push({ type: 'feed', structureId: state.id, live })
  state.blind = blind
}

function settleOrder(
  draft: Monitored,
  wind: Wind,
  allClear: boolean,
  time: Time,
  events: MonitorEvent[],
): void {
  const { config, state } = draft
  const cause = governingGust(draft, wind)
  if (!cause) return
  const before = state.order
  const called = stepFor(config.structure.plan, cause.gustMph)
  const step = nextStep(draft, wind, called, allClear)
  // People may have gone back in to inspect, so wind that returns to an evacuation is a new order.
  const again = step?.rank === before?.rank && isEvacuation(called) && called.rank > state.calledRank
  state.calledRank = called.rank
  if (called.stage === 'keep-clear') state.needsInspection = true
  if (!step) return
  if (step.rank === before?.rank && !again) {
    if (called === step && before.cause.source !== cause.source) state.order = { ...before, cause }
    return
  }

  const { rank, stage, requiredHeightFt } = step
  const worse = again || rank > (before?.rank ?? 0)
  if (worse) state.episode++
  state.order = { rank, stage, requiredHeightFt, cause }
  followOrder(config, state, before, time, events)
  events.push({
    type: 'step',
    structureId: state.id,
    rank,
    stage,
    requiredHeightFt,
    gustMph: cause.gustMph,
    cause: cause.source,
    worse,
    ...(again && { again }),
  })
}

function holdAdvice({ config, state }: Monitored, wind: Wind, time: Time): void {
  const { plan } = config.structure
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

function settleAdvice({ config, state }: Monitored, events: MonitorEvent[]): void {
  const step = state.advice && stepFor(config.structure.plan, state.advice.gustMph)
  const advised = step && step.rank > (state.order?.rank ?? 0) ? step : null
  if ((advised?.rank ?? null) === state.advisedRank) return
  state.advisedRank = advised?.rank ?? null
  events.push({
    type: 'advice',
    structureId: state.id,
    stage: advised?.stage ?? null,
    fromMph: advised?.fromMph ?? null,
    source: advised && (state.advice?.source ?? null),
  })
}
