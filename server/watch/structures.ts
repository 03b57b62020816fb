import type { Condition } from '../../core/alerts.ts'
import { InputError } from '../../core/errors.ts'
import type { MonitorEvent, SiteDescription } from '../../core/events.ts'
import { structureConditions } from '../../core/monitor/conditions.ts'
import { advance, type MonitorInput } from '../../core/monitor/monitor.ts'
import { isLate, type Reading } from '../../core/monitor/sensor.ts'
import {
  monitorConfigs,
  newMonitor,
  sensorOf,
  type MonitorConfig,
  type MonitorState,
} from '../../core/monitor/state.ts'
import { structureView } from '../../core/monitor/view.ts'
import type { Clock, Time } from '../../core/time.ts'
import type { StructureView, WindSeries } from '../../core/view.ts'
import { RECENT_MS, RecentWind } from './recent-wind.ts'

export class NoSuchStructure extends InputError {}

interface Entry {
  config: MonitorConfig
  state: MonitorState
  recent: RecentWind
}

/** Holds each structure's monitor state and feeds it the inputs that concern it. */
export class Structures {
  /** What devices have said is wrong, by sensor. */
  readonly problems = new Map<string, string>()
  private readonly byId = new Map<string, Entry>()
  private readonly bySensor = new Map<string, Entry[]>()

  constructor(
    private readonly site: SiteDescription,
    private readonly clock: Clock,
    private readonly onAdvance: (id: string, events: MonitorEvent[]) => void,
  ) {
    for (const config of monitorConfigs(site)) {
      const entry = { config, state: newMonitor(config, clock().monoMs), recent: new RecentWind() }
      this.byId.set(config.id, entry)
      for (const { id } of config.sensors) this.bySensor.set(id, [...(this.bySensor.get(id) ?? []), entry])
    }
  }

  get ids(): string[] {
    return [...this.byId.keys()]
  }

  has(id: string): boolean {
    return this.byId.has(id)
  }

  hasSensor(sensorId: string): boolean {
    return this.bySensor.has(sensorId)
  }

  stateOf(id: string): MonitorState {
    return this.entry(id).state
  }

  resume(id: string, state: MonitorState): void {
    this.entry(id).state = state
    this.input(id, { type: 'restart' })
  }

  input(id: string, input: MonitorInput): void {
    this.advance(this.entry(id), input, this.clock())
  }

  inputAll(input: MonitorInput): void {
    const time = this.clock()
    for (const entry of this.byId.values()) this.advance(entry, input, time)
  }

  isLate(reading: Reading, time: Time): boolean {
    const entry = this.bySensor.get(reading.sensorId)?.[0]
    const sensor = entry?.config.sensors.find(({ id }) => id === reading.sensorId)
    return !entry || !sensor || isLate(sensor, sensorOf(entry.state, sensor.id), reading, time)
  }

  read(reading: Reading, time: Time): void {
    const ageMs = reading.ageMs ?? 0
    if (ageMs < RECENT_MS) this.chart(reading.sensorId, time.wallMs - ageMs, reading.gustMph)
    for (const entry of this.bySensor.get(reading.sensorId) ?? []) {
      this.advance(entry, { type: 'reading', ...reading }, time)
    }
  }

  /** Puts a gust on the live charts alone. */
  chart(sensorId: string, atMs: number, gustMph: number): void {
    for (const { config, recent } of this.bySensor.get(sensorId) ?? []) {
      recent.add(atMs, gustMph * (config.sensors.find(({ id }) => id === sensorId)?.gustFactor ?? 1))
    }
  }

  recent(id: string): WindSeries {
    return this.entry(id).recent.series(this.clock().wallMs)
  }

  view(id: string): StructureView {
    const { config, state } = this.entry(id)
    return structureView(config, state, {
      units: this.site.units,
      problems: this.problems,
      time: this.clock(),
    })
  }

  conditions(time: Time): Condition[] {
    return [...this.byId.values()].flatMap(({ config, state }) =>
      structureConditions(config, state, this.site, time),
    )
  }

  anyKeepClear(): boolean {
    return [...this.byId.values()].some(({ state }) => state.order?.stage === 'keep-clear')
  }

  private entry(id: string): Entry {
    const entry = this.byId.get(id)
    if (!entry) throw new NoSuchStructure('This site has no structure with that id.')
    return entry
  }

  private advance(entry: Entry, input: MonitorInput, time: Time): void {
    const { state, events } = advance(entry.config, entry.state, input, time)
    entry.state = state
    this.onAdvance(entry.config.id, events)
  }
}
