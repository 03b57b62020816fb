// A structure as dashboards and other programs are told of it. They draw it, and decide nothing.
import { shownMph, type DisplayUnits } from '../display.ts'
import { trips } from '../limit.ts'
import { levelName } from '../orders.ts'
import { isBeyondRating, planSteps, writtenAs } from '../plan.ts'
import { cautionsAt } from '../structures/cautions.ts'
import { failedMemberChecks } from '../structures/failed-members.ts'
import { assess } from '../structures/index.ts'
import type { Check, Position } from '../structures/types.ts'
import { MINUTE_MS, wallTimeOf, type Time } from '../time.ts'
import { round } from '../units.ts'
import type { SensorView, StructureView } from '../view.ts'
import { isDoneIn, standingActions } from './duties.ts'
import { HEIGHT_SENSOR } from './height-sensor.ts'
import { isAbove, positionOf } from './height.ts'
import { at } from './layout.ts'
import { outlookOdds } from './odds.ts'
import { allClearStatus, countdown } from './order.ts'
import { highestPeak } from './peaks.ts'
import { intervalOf, verdictOf } from './sensor.ts'
import { sensorWind } from './sensor-wind.ts'
import { doubtfulPeaks } from './set-aside.ts'
import type { MonitorConfig, Monitored } from './state.ts'
import { missesGusts, sensorWarnings } from './warnings.ts'
import {
  advisedGust,
  governingGust,
  gustNow,
  missingSensors,
  scaled,
  scaleOf,
  windOf,
  type Wind,
} from './wind.ts'

export interface ViewContext {
  units: DisplayUnits
  /** What devices have said is wrong, by sensor. */
  problems: ReadonlyMap<string, string>
  statuses?: ReadonlyMap<string, string>
  time: Time
}

export function checkAt(
  config: MonitorConfig,
  gustMph: number | undefined,
  position: Position,
): Check | null {
  return gustMph === undefined ? null : assess(config.structure, { gustMph, position }).governing
}

/** Rounded down, so that a factor just short of its limit never reads as meeting it. */
function factorOf(check: { factor: number } | null): number | null {
  return check && Math.floor(check.factor * 1e4) / 1e4
}

/** One working sensor that gives gusts is enough, since the worst governs. */
function hasNoGusts({ config, sensors }: Monitored): boolean {
  const anyWorks = sensors.some(({ fault }) => !fault)
  return (
    config.sensors.every((description, index) => {
      const sensor = at(sensors, { index })
      return (anyWorks ? sensor.fault !== null : sensor.last === null) || missesGusts(description, sensor)
    }) && sensors.some(({ last }) => last !== null)
  )
}

function mayLowerSystem({ config, state, sensors }: Monitored, { now, peak }: Wind): boolean | null {
  const limitMph = config.structure.plan.lowerSystemUnderMph
  if (limitMph === null || !now || !peak) return null
  const watched = sensors.some(({ fault, dataMs }) => !fault && dataMs >= config.holdMs)
  const limit = { ...writtenAs(config.structure.plan, limitMph), inclusive: true }
  return watched && !trips(limit, Math.max(peak.gustMph, state.declared?.gustMph ?? 0))
}

function lowering({ config, state }: Monitored): StructureView['lowering'] {
  const requiredFt = state.order?.requiredHeightFt ?? null
  const position = positionOf(config, state)
  if (state.owed.length > 0) return 'due'
  if (isAbove(position, requiredFt)) return 'eased'
  // A screen still at full height has not been lowered, though the first order allows it to stay there.
  const { heights } = config.structure.plan
  return heights[0] && position !== heights[0].heightFt && state.order?.rank ? 'done' : null
}

function actionViews(monitored: Monitored, time: Time): StructureView['actions'] {
  const { asked, done } = monitored.state
  return standingActions(monitored).map(({ id, who, what, withinMs }) => ({
    id,
    who,
    what,
    dueAtMs: withinMs === null ? null : wallTimeOf((asked[id]?.sinceMs ?? time.monoMs) + withinMs, time),
    doneBy: done[id]?.by ?? null,
  }))
}

function isCarriedOut(monitored: Monitored): boolean {
  const { config, state } = monitored
  const step = planSteps(config.structure.plan)[state.order?.rank ?? 0]
  const height = lowering(monitored)
  if (!step?.name) return height === 'done'
  const owed = standingActions(monitored).some(({ id, withinMs }) => withinMs !== null && !state.done[id])
  return (step.actions.length > 0 || height === 'done') && !owed && isDoneIn(monitored)(step.name)
}

function sensorViews(monitored: Monitored, { units, problems, statuses }: ViewContext): SensorView[] {
  return monitored.config.sensors.map((description, index) => {
    const sensor = at(monitored.sensors, { index })
    const intervalMs = intervalOf(description, sensor)
    const doubtful = highestPeak(doubtfulPeaks(monitored, sensor))
    const heightScale = scaleOf(monitored.config, sensor.id)
    return {
      id: sensor.id,
      name: description.name ?? sensor.id,
      live: sensor.fault === null,
      verdict: verdictOf(sensor),
      fault: sensor.fault,
      // Rounded, so that jitter is not sent to every dashboard as news.
      intervalMs:
        intervalMs &&
        (intervalMs < 1000 ? round(intervalMs / 50, 0) * 50 : Number(intervalMs.toPrecision(2))),
      basis: sensor.basis,
      problem: problems.get(sensor.id) ?? null,
      status: statuses?.get(sensor.id) ?? null,
      warnings: sensorWarnings(monitored, description, sensor, units),
      heightScale,
      doubtfulGustMph: doubtful ? shownMph(scaled(doubtful.gustMph, heightScale), units) : null,
    }
  })
}

/** All of a view that is moved by a reading with no news in it, which leaves the structure's state as it was. */
export type WindNow = Pick<StructureView, 'gustMph' | 'directionDeg' | 'factorNow' | 'sensorWind'>

export function windNowOf(monitored: Monitored, units: DisplayUnits): WindNow {
  const { config, state } = monitored
  const now = gustNow(monitored)
  return {
    gustMph: now && shownMph(now.gustMph, units),
    directionDeg: now?.directionDeg ?? null,
    factorNow: factorOf(checkAt(config, now?.gustMph, positionOf(config, state))),
    sensorWind: sensorWind(monitored, units),
  }
}

export function viewOf(monitored: Monitored, context: ViewContext): StructureView {
  const { config, state } = monitored
  const { order, declared, owed } = state
  const { time, units } = context
  const { plan } = config.structure
  const shown = (mph: number | null | undefined): number | null =>
    typeof mph === 'number' ? shownMph(mph, units) : null
  const tapped = state.confirmed?.lapsed ? null : state.confirmed
  // To the minute, so that a sensor's every message is not news.
  const confirmed = state.measured
    ? { ...state.measured, by: HEIGHT_SENSOR, atMs: state.measured.atMs - (state.measured.atMs % MINUTE_MS) }
    : tapped
  const wind = windOf(monitored)
  const live = wind.now !== null
  // Before there is an order there is nothing to go on, and an old calm reading must not pass for a margin.
  const governingMph = order ? governingGust(monitored, wind)?.gustMph : undefined
  const position = positionOf(config, state)
  const check = checkAt(config, governingMph, position)
  const cautions =
    governingMph === undefined ? null : cautionsAt(config.structure, { gustMph: governingMph, position })
  const lowered = position === 'none' ? position : Math.min(position, order?.requiredHeightFt ?? position)
  const advised = advisedGust(state, wind)
  const expected =
    declared && declared.gustMph >= (advised?.gustMph ?? 0)
      ? { gustMph: declared.gustMph, source: 'declared' as const }
      : advised
  const odds = outlookOdds(monitored)
  const readAtMs = Math.max(...missingSensors(monitored).map(({ last }) => last?.atMs ?? -Infinity))
  const everRead = Number.isFinite(readAtMs)

  return {
    id: config.id,
    name: config.structure.name,
    live,
    feed: live ? 'live' : state.blind && everRead ? 'lost' : 'waiting',
    meanMph: shown(wind.meanMph),
    lastReadingAtMs: !live && everRead ? Math.round(readAtMs) : null,
    peakGustMph: shown(wind.peak?.gustMph),
    peakAtMs: wind.peak ? Math.round(wind.peak.atMs) : null,
    expectedGustMph: shown(expected?.gustMph),
    expectedSource: expected?.source ?? null,
    expectedReason: (expected?.source === 'forecast' && state.forecastBasis?.reason) || null,
    siteOutlookMph: wind.outlookMph,
    outlookOdds: odds && { limitMph: odds.limitMph, share: odds.share },
    declared: declared && {
      gustMph: shownMph(declared.gustMph, units),
      untilMs: wallTimeOf(declared.untilMs, time),
      by: declared.by,
    },
    stage: order?.stage ?? null,
    stepRank: order?.rank ?? null,
    requiredHeightFt: order?.requiredHeightFt ?? null,
    level: levelName(plan, planSteps(plan)[order?.rank ?? -1], units),
    actions: actionViews(monitored, time),
    carriedOut: isCarriedOut(monitored),
    cause: order && { ...order.cause, gustMph: shownMph(order.cause.gustMph, units) },
    governingGustMph: shown(governingMph),
    beyondRating: isBeyondRating(plan, wind.peak?.gustMph),
    allClear: allClearStatus(monitored, wind),
    confirmation: confirmed ? 'confirmed' : state.confirmed ? 'lapsed' : 'unknown',
    lowering: lowering(monitored),
    loweringDueAtMs: owed[0] ? wallTimeOf(owed[0].sinceMs + config.loweringMs, time) : null,
    confirmedHeightFt: confirmed && (confirmed.position === 'none' ? 0 : confirmed.position),
    screenOff: confirmed?.position === 'none',
    confirmedBy: confirmed?.by ?? null,
    confirmedAtMs: confirmed?.atMs ?? null,
    factorOfSafety: factorOf(check),
    factorOnceLowered: factorOf(lowered === position ? check : checkAt(config, governingMph, lowered)),
    cautiousFactorOfSafety: factorOf(cautions && { factor: cautions.cautiousFactor }),
    frictionNeeded: cautions && Math.ceil(cautions.frictionNeeded * 1e4) / 1e4,
    factorTooHigh: check !== null && hasNoGusts(monitored),
    failedChecks: failedMemberChecks(config.structure),
    requiredFactor: check?.requiredFactor ?? null,
    governingCheck: check?.name ?? null,
    mayLowerSystem: mayLowerSystem(monitored, wind),
    sensors: sensorViews(monitored, context),
    ...countdown(monitored, time),
    ...windNowOf(monitored, units),
  }
}
