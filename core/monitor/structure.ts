// The second step: brings a structure into line with its sensors. Everything here changes a draft of its state.
import { shownMph } from '../display.ts'
import type { MonitorEvent } from '../events.ts'
import { isAtLeast, isEvacuation, planSteps, stepFor } from '../plan.ts'
import { unitsOf } from '../structures/units-of.ts'
import { MINUTE_MS, SECOND_MS, type Time } from '../time.ts'
import { hundredths } from '../units.ts'
import { askActions, isDoneIn, lapseActions, nextLapseMs } from './duties.ts'
import { ageHeight } from './height-sensor.ts'
import { followOrder, isAbove, notePosition, positionAt, release } from './height.ts'
import { calledFor, nextRank, promisedMs } from './order.ts'
import type { Reading } from './sensor.ts'
import type { Monitored } from './state.ts'
import {
  advisedGust,
  carriedHold,
  governingGust,
  missingSensors,
  scaled,
  scaleOf,
  windOf,
  type Wind,
} from './wind.ts'

const ADVICE_HOLD_MS = 10 * MINUTE_MS
const REST_MS = 5 * SECOND_MS

export function settle(draft: Monitored, allClear: boolean, time: Time, events: MonitorEvent[]): void {
  const { config, state } = draft
  const eventsBefore = events.length
  if (state.carried && !carriedHold(draft)) state.carried = null
  if (state.promised && promisedMs(draft) === 0) delete state.promised
  if (state.declared && time.monoMs >= state.declared.untilMs) {
    state.declared = null
    events.push({ type: 'declaration-ended', structureId: state.id })
  }
  ageHeight(draft, time, events)
  lapseActions(draft, time)
  if (state.owed.length > 0) release(config, state)
  const wind = windOf(draft)
  settleFeed(draft, wind, events)
  holdAdvice(draft, wind, time)
  const { episode } = state
  settleOrder(draft, config.bindingOutlook ? windOf(draft) : wind, allClear, time, events)
  askActions(draft, state.episode > episode, time, events)
  settleAdvice(draft, events)
  notePosition(config, state, time)
  // One change may lead to another, and some things run out with time alone.
  const isBusy =
    events.length > eventsBefore || state.declared || state.measured || state.carried || state.promised
  state.restsUntilMs = isBusy
    ? 0
    : Math.min(time.monoMs + REST_MS, state.advice?.untilMs ?? Infinity, nextLapseMs(draft))
}

/** A gust that passed a rating, and is reported too late for the crew to have acted on, calls for an inspection. */
export function noteLateGust({ config, state }: Monitored, reading: Reading, time: Time): void {
  const { ageMs = 0, sensorId } = reading
  if (ageMs < Math.min(config.holdMs, config.loweringMs)) return
  const readMph = hundredths(
    reading.gustMph * (config.sensors.find(({ id }) => id === sensorId)?.gustFactor ?? 1),
  )
  const gustMph = scaled(readMph, scaleOf(config, sensorId))
  const step = stepFor(config.structure.plan, gustMph)
  const tooHigh = isAbove(positionAt(config, state, time.monoMs - ageMs), step.requiredHeightFt)
  // Whether the actions of the time had been carried out is not known.
  const undone =
    isAtLeast(step.stage, 'lower') && step.actions.length > 0 && step.rank > (state.order?.rank ?? 0)
  if ((tooHigh || undone || isEvacuation(step)) && gustMph > (state.missed?.gustMph ?? 0))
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
  const call = calledFor(draft, wind)
  const cause = call?.cause ?? governingGust(draft, wind)
  if (!cause) return
  const before = state.order
  const calledRank = call?.step.rank ?? 0
  const step = planSteps(config.structure.plan)[nextRank(draft, wind, calledRank, allClear) ?? -1]
  // People may have gone back in to inspect, so wind that returns to an evacuation is a new order.
  const again =
    step?.rank === before?.rank && !!call && isEvacuation(call.step) && calledRank > state.calledRank
  state.calledRank = calledRank
  if (call?.step.stage === 'keep-clear') state.needsInspection = true
  if (!step) return
  if (step.rank === before?.rank && !again && !allClear) {
    if (calledRank === step.rank && before.cause.source !== cause.source) state.order = { ...before, cause }
    return
  }

  const { rank, stage, requiredHeightFt } = step
  const worse = again || rank > (before?.rank ?? 0)
  if (worse) state.episode++
  state.order = { rank, level: step.name, stage, requiredHeightFt, cause }
  followOrder(config, state, before, time, events)
  lapseActions(draft, time, !worse)
  const units = unitsOf(config.structure)
  events.push({
    type: 'step',
    structureId: state.id,
    rank,
    stage,
    requiredHeightFt,
    level: step.name,
    gustMph: shownMph(cause.gustMph, units),
    ...(cause.meanMph !== undefined && { meanMph: shownMph(cause.meanMph, units) }),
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
    ...(now.source === 'forecast' && state.forecastBasis && { basis: state.forecastBasis }),
    atMs: time.wallMs,
    untilMs: time.monoMs + ADVICE_HOLD_MS,
  }
}

function settleAdvice(draft: Monitored, events: MonitorEvent[]): void {
  const { config, state } = draft
  const step =
    state.advice && stepFor(config.structure.plan, state.advice.gustMph, { isDone: isDoneIn(draft) })
  const advised = step && step.rank > (state.order?.rank ?? 0) ? step : null
  if ((advised?.rank ?? null) === state.advisedRank) return
  state.advisedRank = advised?.rank ?? null
  events.push({
    type: 'advice',
    structureId: state.id,
    rank: advised?.rank ?? null,
    stage: advised?.stage ?? null,
    fromMph: advised?.fromMph ?? null,
    source: advised && (state.advice?.source ?? null),
  })
}
