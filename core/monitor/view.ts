import type { DisplayUnits } from '../display.ts'
import { isAtLeast, planSteps, stepFor } from '../plan.ts'
import { assess } from '../structures/index.ts'
import type { Check, Position } from '../structures/types.ts'
import { wallTimeOf, type Time } from '../time.ts'
import { round } from '../units.ts'
import type { StructureView } from '../view.ts'
import { allClearStatus, doubtfulGust } from './actions.ts'
import { sensorWarnings } from './quality.ts'
import { intervalOf, isStuckAtZero } from './sensor.ts'
import {
  advisedGust,
  governingGust,
  positionOf,
  sensorOf,
  windOf,
  type MonitorConfig,
  type MonitorState,
  type Wind,
} from './state.ts'

export interface ViewContext {
  units: DisplayUnits
  /** What devices have said is wrong, by sensor. */
  problems: ReadonlyMap<string, string>
  time: Time
}

export function checkAt(
  config: MonitorConfig,
  gustMph: number | undefined,
  position: Position,
): Check | null {
  return gustMph === undefined ? null : assess(config.structure, { gustMph, position }).governing
}

export function isBeyondRating({ structure }: MonitorConfig, wind: Wind): boolean {
  return (wind.peak?.gustMph ?? 0) > (structure.plan.frameRatedGustMph ?? Infinity)
}

/** Rounded down, so that a factor just short of its limit never reads as meeting it. */
function factorOf(check: Check | null): number | null {
  return check && Math.floor(check.factor * 1e4) / 1e4
}

function easeInS(config: MonitorConfig, state: MonitorState, time: Time): number | null {
  const { order, declared, advice } = state
  if (!order || order.rank === 0) return null
  const { plan } = config.structure
  const evacuation = planSteps(plan).find(({ stage }) => isAtLeast(stage, 'evacuate'))
  const rank = Math.min(order.rank, evacuation?.rank ?? Infinity)
  const holds = ({ gustMph }: { gustMph: number }): boolean => stepFor(plan, gustMph).rank >= rank

  let leftMs = declared && holds(declared) ? declared.untilMs - time.monoMs : 0
  if (config.bindingOutlook && advice && holds(advice) && rank !== evacuation?.rank) {
    leftMs = Math.max(leftMs, advice.untilMs - time.monoMs)
  }
  for (const sensor of Object.values(state.sensors)) {
    for (const peaks of [sensor.peaks, sensor.spikes, sensor.jump?.peaks]) {
      const last = peaks?.findLast(holds)
      if (last) leftMs = Math.max(leftMs, last.dataMs + config.holdMs - sensor.dataMs)
    }
  }
  return Math.ceil(leftMs / 1000)
}

function mayLowerSystem(config: MonitorConfig, state: MonitorState, { now, peak }: Wind): boolean | null {
  const limitMph = config.structure.plan.lowerSystemUnderMph
  if (limitMph === null || !now || !peak) return null
  const watched = Object.values(state.sensors).some(
    (sensor) => sensor.status === 'live' && sensor.dataMs >= config.holdMs && !isStuckAtZero(sensor),
  )
  return watched && Math.max(peak.gustMph, state.declared?.gustMph ?? 0) < limitMph
}

export function structureView(
  config: MonitorConfig,
  state: MonitorState,
  context: ViewContext,
): StructureView {
  const { order, confirmed, declared } = state
  const { time, units, problems } = context
  const wind = windOf(config, state)
  const live = wind.now !== null
  // Before there is an order there is nothing to go on, and an old calm reading must not pass for a margin.
  const governingMph = order ? governingGust(config, state, wind)?.gustMph : undefined
  const position = positionOf(config, state)
  const check = checkAt(config, governingMph, position)
  const lowered = position === 'none' ? position : Math.min(position, order?.requiredHeightFt ?? position)
  const advised = advisedGust(state, wind)
  const expected =
    declared && declared.gustMph >= (advised?.gustMph ?? 0)
      ? { gustMph: declared.gustMph, source: 'declared' as const }
      : advised
  const readAtMs = Math.max(...Object.values(state.sensors).map(({ last }) => last?.atMs ?? -Infinity))
  const everRead = Number.isFinite(readAtMs)

  return {
    id: config.id,
    name: config.structure.name,
    live,
    feed: live ? 'live' : state.silent && everRead ? 'lost' : 'waiting',
    gustMph: wind.now?.gustMph ?? null,
    directionDeg: wind.now?.directionDeg ?? null,
    lastReadingAtMs: !live && everRead ? Math.round(readAtMs) : null,
    peakGustMph: wind.peak?.gustMph ?? null,
    peakAtMs: wind.peak ? Math.round(wind.peak.atMs) : null,
    expectedGustMph: expected?.gustMph ?? null,
    expectedSource: expected?.source ?? null,
    siteOutlookMph: wind.outlookMph,
    declared: declared && {
      gustMph: declared.gustMph,
      untilMs: wallTimeOf(declared.untilMs, time),
      by: declared.by,
    },
    stage: order?.stage ?? null,
    stepRank: order?.rank ?? null,
    requiredHeightFt: order?.requiredHeightFt ?? null,
    cause: order?.cause ?? null,
    governingGustMph: governingMph ?? null,
    beyondRating: isBeyondRating(config, wind),
    easeInS: easeInS(config, state, time),
    allClear: allClearStatus(config, state),
    confirmedHeightFt: confirmed && (confirmed.position === 'none' ? 0 : confirmed.position),
    screenOff: confirmed?.position === 'none',
    confirmedBy: confirmed?.by ?? null,
    confirmedAtMs: confirmed?.atMs ?? null,
    factorOfSafety: factorOf(check),
    factorNow: factorOf(checkAt(config, wind.now?.gustMph, position)),
    factorOnceLowered: factorOf(lowered === position ? check : checkAt(config, governingMph, lowered)),
    requiredFactor: check?.requiredFactor ?? null,
    governingCheck: check?.name ?? null,
    mayLowerSystem: mayLowerSystem(config, state, wind),
    sensors: config.sensors.map((description) => {
      const sensor = sensorOf(state, description.id)
      const intervalMs = intervalOf(description, sensor)
      return {
        id: description.id,
        live: sensor.status === 'live',
        // Rounded, so that jitter is not sent to every dashboard as news.
        intervalMs:
          intervalMs &&
          (intervalMs < 1000 ? round(intervalMs / 50, 0) * 50 : Number(intervalMs.toPrecision(2))),
        basis: sensor.basis,
        problem: problems.get(description.id) ?? null,
        warnings: sensorWarnings(config, state, description, units),
        doubtfulGustMph: doubtfulGust(state, sensor),
      }
    }),
  }
}
