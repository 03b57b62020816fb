// The monitor: one pure function for a whole site. Live use, replay, recovery, the library and the tests all run it.
import type { MonitorEvent } from '../events.ts'
import type { Time } from '../time.ts'
import { isPossibleMph, tenths } from '../units.ts'
import { act, type MonitorAction } from './actions.ts'
import { measureHeight } from './height-sensor.ts'
import { at, monitoredIn, type Layout, type SensorSlot, type StructureSlot } from './layout.ts'
import { resume, type Restart } from './resume.ts'
import { ageSensor, isNews, takeReading, type Reading, type SensorState } from './sensor.ts'
import { isReplaced, setAside } from './set-aside.ts'
import {
  newStructure,
  type ForecastBasis,
  type Monitored,
  type SiteState,
  type StructureState,
} from './state.ts'
import { noteLateGust, settle } from './structure.ts'
import { carriedHold, carry, holdOf, scaled, scaleOf } from './wind.ts'

export type SiteWideInput =
  | ({ type: 'reading' } & Reading)
  | { type: 'tick' }
  /** The highest gust that weather services expect soon, or null where they have nothing to say. */
  | { type: 'forecast'; gustMph: number | null; basis?: ForecastBasis }
  | ({ type: 'restart' } & Restart)

export type StructureInput = MonitorAction | { type: 'measured-height'; heightFt: number }

export type SiteInput = SiteWideInput | (StructureInput & { structureId: string })

export interface SiteChange {
  state: SiteState
  events: MonitorEvent[]
  /** The structures that the input concerned. */
  moved: readonly StructureSlot[]
}

/** A list that may be changed is a copy, and each entry is replaced rather than changed. */
type Draft = SiteState & { sensors: SensorState[] }
type WholeDraft = Draft & { structures: StructureState[] }

type OtherInput = Exclude<SiteInput, { type: 'reading' }>

/** It throws InputError or Refusal for an action that the rules do not allow. */
export function advanceSite(layout: Layout, before: SiteState, input: SiteInput, time: Time): SiteChange {
  if (input.type === 'reading') return advanceByReading(layout, before, input, time)
  const events: MonitorEvent[] = []
  const site = siteDraftOf(input.type === 'restart' ? resume(layout, before, input, time, events) : before)
  const isForOne = 'structureId' in input && input.type !== 'set-aside'
  const moved = isForOne ? [layout.structure(input.structureId)] : layout.structures
  const stirred = stir(site, moved, input.type !== 'tick', time)
  if (stirred.length === 0) return { state: site, events, moved }

  const whole = wholeDraftOf(site)
  if (input.type === 'set-aside') strikeOut(layout, whole, input, events)
  for (const slot of stirred) advanceStructure(draftOf(whole, slot), input, time, events)
  return { state: whole, events, moved }
}

/** Nearly every input is a reading. Code that meets no other kind is compiled once, and runs quicker. */
export function advanceByReading(
  layout: Layout,
  before: SiteState,
  reading: Reading,
  time: Time,
): SiteChange {
  const events: MonitorEvent[] = []
  const sensor = layout.sensors.get(reading.sensorId)
  if (!sensor) return { state: before, events, moved: [] }
  const site = siteDraftOf(before)
  const moved = sensor.structures
  const isPossible = isPossibleMph(reading.gustMph)
  const stirred = stir(site, moved, !isPossible || read(site, sensor, reading, time, events), time)
  if (stirred.length === 0) return { state: site, events, moved }

  const whole = wholeDraftOf(site)
  for (const slot of stirred) {
    const draft = draftOf(whole, slot)
    if (isPossible) noteLateGust(draft, reading, time)
    settle(draft, false, time, events)
  }
  return { state: whole, events, moved }
}

function siteDraftOf({ version, startedMs, sensors, structures }: SiteState): Draft {
  return { version, startedMs, sensors: sensors.slice(), structures }
}

function wholeDraftOf({ version, startedMs, sensors, structures }: Draft): WholeDraft {
  return { version, startedMs, sensors, structures: structures.slice() }
}

/** Ages their sensors first, since a structure only reads their verdicts. Gives the structures with work to do. */
function stir(site: Draft, moved: readonly StructureSlot[], hasNews: boolean, time: Time): StructureSlot[] {
  const stirred: StructureSlot[] = []
  for (const slot of moved) {
    for (const sensor of slot.sensors)
      site.sensors[sensor.index] = ageSensor(sensor.config, at(site.sensors, sensor), site.startedMs, time)
    if (hasNews || !isResting(site, slot, time)) stirred.push(slot)
  }
  return stirred
}

function advanceStructure(draft: Monitored, input: OtherInput, time: Time, events: MonitorEvent[]): void {
  if (input.type === 'forecast') {
    draft.state.forecastMph = input.gustMph && tenths(input.gustMph)
    draft.state.forecastBasis = input.basis
  }
  if (input.type === 'measured-height') measureHeight(draft, input.heightFt, time, events)
  if ('by' in input && input.type !== 'set-aside') events.push(act(draft, input, time))
  settle(draft, input.type === 'all-clear', time, events)
}

/** Most readings and ticks change nothing for a structure whose sensors are all good, and it is spared the work. */
function isResting(site: SiteState, slot: StructureSlot, time: Time): boolean {
  for (const sensor of slot.sensors) if (at(site.sensors, sensor).fault !== null) return false
  return time.monoMs < at(site.structures, slot).restsUntilMs
}

function draftOf(site: WholeDraft, slot: StructureSlot): Monitored {
  const before = at(site.structures, slot)
  // Onto a new one, so that every state has one shape. With a spread, Node 20 keeps compiling the rules again.
  site.structures[slot.index] = Object.assign(newStructure(before.id, before.sensorIds), before)
  return monitoredIn(site, slot)
}

/** Gives whether the reading brought its structures any news. */
function read(site: Draft, slot: SensorSlot, reading: Reading, time: Time, events: MonitorEvent[]): boolean {
  const before = at(site.sensors, slot)
  const sensor = takeReading(slot.config, before, reading, slot.needs, time)
  site.sensors[slot.index] = sensor
  if (!before.jump || sensor.jump) return isNews(before, sensor, slot.needs)
  events.push(...spikeEvents(slot, sensor, before.jump.label))
  return true
}

/** A jump that has ended and kept its label was a spike. */
function spikeEvents({ structures }: SensorSlot, { id, peaks }: SensorState, label: string): MonitorEvent[] {
  const top = peaks.find((peak) => peak.label === label)
  if (!top) return []
  return structures.map(({ config }) => ({
    type: 'spike',
    structureId: config.id,
    sensorId: id,
    gustMph: tenths(scaled(top.gustMph, scaleOf(config, id))),
  }))
}

function strikeOut(
  layout: Layout,
  site: WholeDraft,
  { structureId, sensorId, note, by }: SiteInput & { type: 'set-aside' },
  events: MonitorEvent[],
): void {
  const asked = monitoredIn(site, layout.structure(structureId))
  const { sensor, gustMph } = setAside(asked, sensorId)
  const slot = layout.sensors.get(sensorId)
  if (!slot) return
  const before = at(site.sensors, slot)
  for (const structure of slot.structures) {
    const draft = draftOf(site, structure)
    if (isReplaced(asked, before) && !isReplaced(draft, before)) {
      // No other sensor can speak for this structure, so it keeps the gusts.
      draft.state.carried = carry(
        [holdOf(draft.config, before), carriedHold(draft) ?? []].flat(),
        draft.sensors,
      )
    } else {
      draft.state.advice = null
      events.push({
        type: 'set-aside',
        structureId: draft.state.id,
        sensorId,
        gustMph: tenths(scaled(gustMph, scaleOf(draft.config, sensorId))),
        note,
        by,
      })
    }
  }
  site.sensors[slot.index] = sensor
}
