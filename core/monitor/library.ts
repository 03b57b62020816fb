// The monitor as the library offers it: the same function, on a site of one structure.
import type { Condition } from '../alerts.ts'
import type { Locale } from '../display.ts'
import type { MonitorEvent } from '../events.ts'
import type { Time } from '../time.ts'
import type { StructureView } from '../view.ts'
import { conditionsOf } from './conditions.ts'
import { Layout, monitoredIn, newSite } from './layout.ts'
import { advanceSite, type SiteWideInput, type StructureInput } from './site.ts'
import type { MonitorConfig, Monitored, SiteState } from './state.ts'
import { fromVersion1, type OldMonitor } from './version-1.ts'
import { viewOf, type ViewContext } from './view.ts'

export type MonitorState = SiteState
export type MonitorInput = SiteWideInput | StructureInput

function layoutOf(config: MonitorConfig): Layout {
  const { id, structure, sensors } = config
  return new Layout({ ...config, structures: [{ id, structure, sensorIds: sensors.map((each) => each.id) }] })
}

/** A caller may hand back a state that an earlier release made, or change the config without a `restart`. */
function fitted(config: MonitorConfig, given: MonitorState | OldMonitor, time: Time): MonitorState {
  const state = 'version' in given ? given : fromVersion1([[config.id, given]])
  const structures = state.structures.map((each) => ({ ...each, id: config.id }))
  const ids = (list: readonly { id: string }[]): string => JSON.stringify(list.map(({ id }) => id))
  if (ids(state.sensors) === ids(config.sensors)) return { ...state, structures }
  return advanceSite(layoutOf(config), { ...state, structures }, { type: 'restart' }, time).state
}

function monitored(config: MonitorConfig, state: MonitorState, time: Time): Monitored {
  return monitoredIn(fitted(config, state, time), layoutOf(config).structure(config.id))
}

export function newMonitor(config: MonitorConfig, startedMs: number): MonitorState {
  return newSite(layoutOf(config), startedMs)
}

/** It throws InputError or Refusal for an action that the rules do not allow. */
export function advance(
  config: MonitorConfig,
  before: MonitorState,
  input: MonitorInput,
  time: Time,
): { state: MonitorState; events: MonitorEvent[] } {
  const addressed =
    'by' in input || input.type === 'measured-height' ? { ...input, structureId: config.id } : input
  // A reading that names no sensor of this structure still lets time pass.
  const stray = input.type === 'reading' && !config.sensors.some(({ id }) => id === input.sensorId)
  const from = fitted(config, before, time)
  const { state, events } = advanceSite(layoutOf(config), from, stray ? { type: 'tick' } : addressed, time)
  return { state, events }
}

export function structureView(
  config: MonitorConfig,
  state: MonitorState,
  context: ViewContext,
): StructureView {
  return viewOf(monitored(config, state, context.time), context)
}

export function structureConditions(
  config: MonitorConfig,
  state: MonitorState,
  locale: Locale,
  time: Time,
): Condition[] {
  return conditionsOf(monitored(config, state, time), locale, time)
}
