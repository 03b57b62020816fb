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

/** It throws InputError or Refusal for an action that the rules do not allow. */
export function advanceSite(layout: Layout, before: SiteState, input: SiteInput, time: Time): SiteChange {
  const events: MonitorEvent[] = []
  const from = input.type === 'restart' ? resume(layout, before, input, time, events) : before
  const { version, startedMs, structures } = from
  const site: Draft = { version, startedMs, sensors: from.sensors.slice(), structures }
  const moved = concerned(layout, input)

  // Sensors first: each structure only reads their verdicts.
  const hasNews = input.type === 'reading' ? read(layout, site, input, time, events) : input.type !== 'tick'
  let isQuiet = !hasNews
  for (const slot of moved) {
    ageSensors(site, slot, time)
    isQuiet &&= isResting(site, slot, time)
  }
  if (isQuiet) return { state: site, events, moved }

  const whole: WholeDraft = { version, startedMs, sensors: site.sensors, structures: structures.slice() }
  if (input.type === 'set-aside') strikeOut(layout, whole, input, events)
  for (const slot of moved)
    if (hasNews || !isResting(whole, slot, time)) advanceStructure(draftOf(whole, slot), input, time, events)
  return { state: whole, events, moved }
}

function ageSensors(site: Draft, { sensors }: StructureSlot, time: Time): void {
  for (const slot of sensors)
    site.sensors[slot.index] = ageSensor(slot.config, at(site.sensors, slot), site.startedMs, time)
}

function advanceStructure(draft: Monitored, input: SiteInput, time: Time, events: MonitorEvent[]): void {
  if (input.type === 'reading' && isPossibleMph(input.gustMph)) noteLateGust(draft, input, time)
  if (input.type === 'forecast') {
    draft.state.forecastMph = input.gustMph && tenths(input.gustMph)
    draft.state.forecastBasis = input.basis
  }
  if (input.type === 'measured-height') measureHeight(draft, input.heightFt, time, events)
  if ('by' in input && input.type !== 'set-aside') events.push(act(draft, input, time))
  settle(draft, input.type === 'all-clear', time, events)
}

function concerned(layout: Layout, input: SiteInput): readonly StructureSlot[] {
  if (input.type === 'reading') return layout.sensors.get(input.sensorId)?.structures ?? []
  if (input.type === 'set-aside') return layout.structures
  return 'structureId' in input ? [layout.structure(input.structureId)] : layout.structures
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
function read(layout: Layout, site: Draft, reading: Reading, time: Time, events: MonitorEvent[]): boolean {
  const slot = layout.sensors.get(reading.sensorId)
  if (!slot || !isPossibleMph(reading.gustMph)) return true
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
