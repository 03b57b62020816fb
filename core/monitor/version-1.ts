// Reads the monitor state of format 1, in which each structure kept its own copy of its sensors.
import type { Basis } from '../messages.ts'
import type { Outlook } from '../outlook.ts'
import type { Position } from '../structures/types.ts'
import { MINUTE_MS } from '../time.ts'
import { STALE_MS, UNKNOWN_CADENCE } from './cadence.ts'
import { addPeak, type Peak, type Peaks } from './peaks.ts'
import { newSensor, type SensorState } from './sensor.ts'
import { spikeLabel } from './spikes.ts'
import { newStructure, type SiteState, type StructureState } from './state.ts'

/** Confirmations did not lapse then. One this much older than the order may have answered an earlier one. */
const EARLIER_ORDER_MS = 20 * MINUTE_MS

interface OldSensor {
  status: 'waiting' | 'live' | 'lost'
  last: SensorState['last']
  cadence: { intervalMs: number | null }
  basis: Basis | null
  dataMs: number
  unbrokenFromMs: number
  meanMph: number
  peaks: Peaks
  jump: { peaks: Peaks } | null
  spikes: Peaks
  outlook: Outlook | null
}

type Kept = 'order' | 'needsInspection' | 'missed' | 'declared' | 'forecastMph' | 'advice' | 'advisedRank'

export interface OldMonitor extends Pick<StructureState, Kept> {
  startedMs: number
  sensors: Record<string, OldSensor>
  silent: boolean
  confirmed: { position: Position; by: string; atMs: number } | null
  tooHighSinceMs: number | null
}

function labelled(spikes: Peaks): Peak[] {
  let fromMs = -Infinity
  return spikes.map((peak) => {
    if (peak.dataMs - fromMs > STALE_MS) fromMs = peak.dataMs
    return { ...peak, label: spikeLabel(fromMs) }
  })
}

/** The copies may differ, as where a spike was set aside for one structure only. Every gust that any holds is kept. */
function sensorFrom(id: string, copies: OldSensor[]): SensorState {
  const latest = copies.reduce((a, b) => ((b.last?.atMs ?? 0) > (a.last?.atMs ?? 0) ? b : a))
  const { status, last, cadence, basis, dataMs, unbrokenFromMs, meanMph, outlook } = latest
  const peaks = copies.flatMap((copy) =>
    [...copy.peaks, ...(copy.jump?.peaks ?? []), ...labelled(copy.spikes)].map((peak) => ({
      ...peak,
      dataMs: peak.dataMs - copy.dataMs + dataMs,
    })),
  )
  return {
    ...newSensor(id),
    ...{ last, basis, dataMs, unbrokenFromMs, meanMph, outlook },
    fault: ({ waiting: 'waiting', live: null, lost: 'silent' } as const)[status],
    cadence: { ...UNKNOWN_CADENCE, measuredMs: cadence.intervalMs },
    peaks: peaks.reduce(addPeak, []),
  }
}

function structureFrom(id: string, old: OldMonitor): StructureState {
  const { order, needsInspection, missed, declared, forecastMph, advice, advisedRank, confirmed } = old
  const heightFt = order?.requiredHeightFt ?? null
  const lapsed = (order?.cause.atMs ?? 0) - (confirmed?.atMs ?? Infinity) > EARLIER_ORDER_MS
  const sinceMs = old.tooHighSinceMs ?? (lapsed ? old.startedMs : null)
  return {
    ...newStructure(id, Object.keys(old.sensors)),
    ...{ order, needsInspection, missed, declared, forecastMph, advice, advisedRank },
    blind: old.silent,
    calledRank: order?.rank ?? 0,
    confirmed: confirmed && { ...confirmed, monoMs: Number.MIN_SAFE_INTEGER, lapsed },
    owed: sinceMs === null || heightFt === null ? [] : [{ heightFt, sinceMs, episode: 0 }],
  }
}

/** Takes each structure's state by its id. */
export function fromVersion1(monitors: [id: string, OldMonitor][]): SiteState {
  const copies = new Map<string, OldSensor[]>()
  for (const [id, sensor] of monitors.flatMap(([, { sensors }]) => Object.entries(sensors)))
    copies.set(id, [...(copies.get(id) ?? []), sensor])
  return {
    version: 2,
    startedMs: Math.max(...monitors.map(([, { startedMs }]) => startedMs)),
    sensors: [...copies].map(([id, each]) => sensorFrom(id, each)),
    structures: monitors.map(([id, old]) => structureFrom(id, old)),
  }
}
