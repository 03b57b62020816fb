import type { Condition } from '../../core/alerts.ts'
import { conditionsOf } from '../../core/monitor/conditions.ts'
import { at, Layout, monitoredIn, newSite } from '../../core/monitor/layout.ts'
import { highestPeak } from '../../core/monitor/peaks.ts'
import type { Restart } from '../../core/monitor/resume.ts'
import { isLate, type Reading } from '../../core/monitor/sensor.ts'
import { advanceByReading, advanceSite, type SiteChange, type SiteInput } from '../../core/monitor/site.ts'
import type { Monitored, SiteState } from '../../core/monitor/state.ts'
import { viewOf } from '../../core/monitor/view.ts'
import { scaleOf } from '../../core/monitor/wind.ts'
import { meanPeriodOf } from '../../core/plan.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import type { Clock, Time } from '../../core/time.ts'
import type { StructureView, WindSeries } from '../../core/view.ts'
import { RECENT_MS, recentSeries, RecentWind } from './recent-wind.ts'

/** Holds the monitor's state between one input and the next. */
export class Structures {
  /** What devices have said is wrong, by sensor. */
  readonly problems = new Map<string, string>()
  readonly statuses = new Map<string, string>()
  /** The sensors whose devices have said how they are, since the start. */
  readonly spoken = new Set<string>()
  layout: Layout
  state: SiteState
  private readonly charts = new Map<string, RecentWind>()
  /** By sensor and period. */
  private readonly meanCharts = new Map<string, RecentWind>()

  constructor(
    private site: SiteDescription,
    private readonly clock: Clock,
    private readonly onChange: (change: SiteChange, byTick: boolean) => void,
  ) {
    this.layout = new Layout(site)
    this.state = newSite(this.layout, clock().monoMs)
  }

  /** Carries on from a state that may be of other settings: the stored one, or the present one where they change live. */
  resume(site: SiteDescription, state: SiteState, how: Restart): void {
    this.site = site
    this.layout = new Layout(site)
    this.state = state
    for (const known of [this.charts, this.problems, this.statuses, this.spoken])
      for (const id of known.keys()) if (!this.layout.sensors.has(id)) known.delete(id)
    this.input({ type: 'restart', ...how })
  }

  get ids(): string[] {
    return this.site.structures.map(({ id }) => id)
  }

  /** Throws NoSuchStructure. */
  monitored(id: string): Monitored {
    return monitoredIn(this.state, this.layout.structure(id))
  }

  input(input: SiteInput, time = this.clock()): void {
    this.apply(advanceSite(this.layout, this.state, input, time), input.type === 'tick')
  }

  private apply(change: SiteChange, byTick: boolean): void {
    this.state = change.state
    this.onChange(change, byTick)
  }

  isLate(reading: Reading, time: Time): boolean {
    const slot = this.layout.sensors.get(reading.sensorId)
    return !slot || isLate(slot.config, at(this.state.sensors, slot), reading, time)
  }

  /** Whether a gust, as its sensor gave it, is higher than any that the sensor holds. */
  isNewPeak(sensorId: string, gustMph: number): boolean {
    const slot = this.layout.sensors.get(sensorId)
    const heldMph = slot && highestPeak(at(this.state.sensors, slot).peaks)?.gustMph
    return gustMph * (slot?.config.gustFactor ?? 1) > (heldMph ?? -1)
  }

  readUncharted(reading: Reading, time: Time): void {
    this.apply(advanceByReading(this.layout, this.state, reading, time), false)
  }

  read(reading: SiteInput & { type: 'reading' }, time: Time): void {
    this.readUncharted(reading, time)
    const ageMs = reading.ageMs ?? 0
    if (ageMs < RECENT_MS) this.chart(reading.sensorId, time.wallMs - ageMs, reading.gustMph)
    const slot = this.layout.sensors.get(reading.sensorId)
    const sensor = slot && at(this.state.sensors, slot)
    for (const { periodMs, mph } of sensor?.fault === null ? sensor.means : [])
      if (mph !== null) this.meanChart(reading.sensorId, periodMs).add(time.wallMs, mph)
  }

  /** Puts a gust on the live charts alone. */
  chart(sensorId: string, atMs: number, gustMph: number): void {
    const sensor = this.layout.sensors.get(sensorId)?.config
    if (!sensor) return
    const chart = this.charts.get(sensorId) ?? new RecentWind()
    this.charts.set(sensorId, chart)
    chart.add(atMs, gustMph * sensor.gustFactor)
  }

  recent(id: string): WindSeries {
    const { config } = this.monitored(id)
    const [periodMs, nowMs] = [meanPeriodOf(config.structure.plan), this.clock().wallMs]
    const series = (chartOf: (sensorId: string) => RecentWind | undefined): WindSeries =>
      recentSeries(
        config.sensors.map(({ id }) => ({ chart: chartOf(id), scale: scaleOf(config, id) })),
        nowMs,
      )
    const gusts = series((sensorId) => this.charts.get(sensorId))
    if (periodMs === null) return gusts
    return { ...gusts, means: series((sensorId) => this.meanChart(sensorId, periodMs)).points }
  }

  private meanChart(sensorId: string, periodMs: number): RecentWind {
    const key = `${sensorId} ${periodMs}`
    const chart = this.meanCharts.get(key) ?? new RecentWind()
    this.meanCharts.set(key, chart)
    return chart
  }

  view(id: string): StructureView {
    return viewOf(this.monitored(id), {
      units: this.site.units,
      problems: this.problems,
      statuses: this.statuses,
      time: this.clock(),
    })
  }

  conditions(time: Time): Condition[] {
    return this.layout.structures.flatMap((slot) =>
      conditionsOf(monitoredIn(this.state, slot), this.site, time),
    )
  }
}
