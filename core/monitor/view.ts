// A structure as dashboards and other programs are told of it. They draw it, and decide nothing.
import type { DisplayUnits } from '../display.ts'
import { assess } from '../structures/index.ts'
import type { Check, Position } from '../structures/types.ts'
import { wallTimeOf, type Time } from '../time.ts'
import { round } from '../units.ts'
import type { SensorView, StructureView } from '../view.ts'
import { isAbove, positionOf } from './height.ts'
import { at } from './layout.ts'
import { allClearStatus, countdown } from './order.ts'
import { highestPeak } from './peaks.ts'
import { intervalOf, verdictOf } from './sensor.ts'
import { doubtfulPeaks } from './set-aside.ts'
import type { MonitorConfig, Monitored } from './state.ts'
import { sensorWarnings } from './warnings.ts'
import { advisedGust, governingGust, missingSensors, windOf, type Wind } from './wind.ts'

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

function mayLowerSystem({ config, state, sensors }: Monitored, { now, peak }: Wind): boolean | null {
  const limitMph = config.structure.plan.lowerSystemUnderMph
  if (limitMph === null || !now || !peak) return null
  const watched = sensors.some(({ fault, dataMs }) => !fault && dataMs >= config.holdMs)
  return watched && Math.max(peak.gustMph, state.declared?.gustMph ?? 0) < limitMph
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

function sensorViews(monitored: Monitored, { units, problems }: ViewContext): SensorView[] {
  return monitored.config.sensors.map((description, index) => {
    const sensor = at(monitored.sensors, { index })
    const intervalMs = intervalOf(description, sensor)
    return {
      id: sensor.id,
      live: sensor.fault === null,
      verdict: verdictOf(sensor),
      fault: sensor.fault,
      // Rounded, so that jitter is not sent to every dashboard as news.
      intervalMs:
        intervalMs &&
        (intervalMs < 1000 ? round(intervalMs / 50, 0) * 50 : Number(intervalMs.toPrecision(2))),
      basis: sensor.basis,
      problem: problems.get(sensor.id) ?? null,
      warnings: sensorWarnings(monitored, description, sensor, units),
      doubtfulGustMph: highestPeak(doubtfulPeaks(monitored, sensor))?.gustMph ?? null,
    }
  })
}

export function viewOf(monitored: Monitored, context: ViewContext): StructureView {
  const { config, state } = monitored
  const { order, declared, owed } = state
  const { time } = context
  const confirmed = state.confirmed?.lapsed ? null : state.confirmed
  const wind = windOf(monitored)
  const live = wind.now !== null
  // Before there is an order there is nothing to go on, and an old calm reading must not pass for a margin.
  const governingMph = order ? governingGust(monitored, wind)?.gustMph : undefined
  const position = positionOf(config, state)
  const check = checkAt(config, governingMph, position)
  const lowered = position === 'none' ? position : Math.min(position, order?.requiredHeightFt ?? position)
  const advised = advisedGust(state, wind)
  const expected =
    declared && declared.gustMph >= (advised?.gustMph ?? 0)
      ? { gustMph: declared.gustMph, source: 'declared' as const }
      : advised
  const readAtMs = Math.max(...missingSensors(monitored).map(({ last }) => last?.atMs ?? -Infinity))
  const everRead = Number.isFinite(readAtMs)

  return {
    id: config.id,
    name: config.structure.name,
    live,
    feed: live ? 'live' : state.blind && everRead ? 'lost' : 'waiting',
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
    ...countdown(monitored, time),
    allClear: allClearStatus(monitored, wind),
    confirmation: confirmed ? 'confirmed' : state.confirmed ? 'lapsed' : 'unknown',
    lowering: lowering(monitored),
    loweringDueAtMs: owed[0] ? wallTimeOf(owed[0].sinceMs + config.loweringMs, time) : null,
    confirmedHeightFt: confirmed && (confirmed.position === 'none' ? 0 : confirmed.position),
    screenOff: confirmed?.position === 'none',
    confirmedBy: confirmed?.by ?? null,
    confirmedAtMs: confirmed?.atMs ?? null,
    factorOfSafety: factorOf(check),
    factorNow: factorOf(checkAt(config, wind.now?.gustMph, position)),
    factorOnceLowered: factorOf(lowered === position ? check : checkAt(config, governingMph, lowered)),
    requiredFactor: check?.requiredFactor ?? null,
    governingCheck: check?.name ?? null,
    mayLowerSystem: mayLowerSystem(monitored, wind),
    sensors: sensorViews(monitored, context),
  }
}
