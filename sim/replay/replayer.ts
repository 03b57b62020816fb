import type { MonitorEvent } from '../../core/events.ts'
import { assumedAllClear } from '../../core/monitor/actions.ts'
import { advance, type MonitorInput } from '../../core/monitor/monitor.ts'
import { NEW_SENSOR, staleAfterMs } from '../../core/monitor/sensor.ts'
import { newMonitor, windOf, type MonitorConfig, type MonitorState } from '../../core/monitor/state.ts'
import type { Structure } from '../../core/structures/index.ts'
import { MINUTE_MS } from '../../core/time.ts'
import type { LogDescription, LogReading } from '../logs/index.ts'

const HOLD_MS = 30 * MINUTE_MS
const LOWERING_MS = 5 * MINUTE_MS

/** Runs the monitor on a log's own clock, which serves as both its wall and its monotonic time. */
export class Replayer {
  state: MonitorState
  private readonly config: MonitorConfig
  private readonly intervalsMs: Map<string, number | undefined>
  private readonly staleMs: Map<string, number>
  /** When the last of the sensors will have been quiet too long. */
  private silentAtMs = -Infinity

  constructor(
    private readonly log: LogDescription,
    structure: Structure,
    private readonly onEvent: (event: MonitorEvent, atMs: number) => void,
  ) {
    const sensors = log.sensors.map((sensor) => ({
      ...sensor,
      gustFactor: 1,
      heightFt: null,
      distanceFt: null,
    }))
    this.config = {
      id: 'screen',
      structure,
      sensors,
      holdMs: HOLD_MS,
      loweringMs: LOWERING_MS,
      bindingOutlook: false,
    }
    this.intervalsMs = new Map(sensors.map(({ id, intervalMs }) => [id, intervalMs ?? undefined]))
    this.staleMs = new Map(sensors.map((sensor) => [sensor.id, staleAfterMs(sensor, NEW_SENSOR)]))
    this.state = newMonitor(this.config, log.firstMs)
  }

  read({ atMs, sensorId, gustMph, directionDeg }: LogReading): void {
    if (atMs > this.silentAtMs && this.state.order) {
      // No timer runs in a replay, so a gap's start and end are ticked here.
      this.apply({ type: 'tick' }, this.silentAtMs)
      this.apply({ type: 'tick' }, atMs)
    }
    this.silentAtMs = Math.max(this.silentAtMs, atMs + (this.staleMs.get(sensorId) ?? 0))
    const intervalMs = this.intervalsMs.get(sensorId)
    this.apply({ type: 'reading', sensorId, gustMph, directionDeg, intervalMs, basis: this.log.basis }, atMs)
    for (const action of assumedAllClear(this.config, this.state)) this.apply(action, atMs)
  }

  private apply(input: MonitorInput, atMs: number): void {
    const { state, events } = advance(this.config, this.state, input, { monoMs: atMs, wallMs: atMs })
    this.state = state
    for (const event of events) this.onEvent(event, atMs)
  }

  /** What the dashboard would show as the outlook. */
  expectedGustMph(): number | null {
    return windOf(this.config, this.state).outlookMph
  }
}
