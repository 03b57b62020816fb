import type { SiteDescription } from '../../core/events.ts'
import { assumedAllClear } from '../../core/monitor/actions.ts'
import { monitorConfigs, type MonitorConfig } from '../../core/monitor/state.ts'
import { SECOND_MS, type Time } from '../../core/time.ts'
import type { ReplayView } from '../../core/view.ts'
import { Hub } from '../http/hub.ts'
import type { Source } from '../http/source.ts'
import { Watch } from '../watch/watch.ts'
import type { Recording } from './recording.ts'

export const MAX_SPEED = 100_000
/** A live site shares this thread, so a replay plays slower rather than take more of it. */
const MOST_READINGS_A_TICK = 5000
/** Further readings that a seek runs through, to give the outlook its history. */
const WARM_UP_READINGS = 2000

/** Plays a recording through a watch of its own, on the log's clock. It has no store and no recipients. */
export class Player implements Source {
  watch: Watch
  readonly hub: Hub
  private readonly site: SiteDescription
  private readonly configs: MonitorConfig[]
  private nowMs = 0
  private next = 0
  private playing = true

  /** The log's sensors stand in for the site's, on its first structure. */
  constructor(
    private readonly recording: Recording,
    site: SiteDescription,
    private speed = 1,
  ) {
    const { name, timeZone, sensors } = recording.facts
    this.site = {
      ...site,
      name,
      timeZone,
      sensors: sensors.map((sensor) => ({ ...sensor, gustFactor: 1, heightFt: null, distanceFt: null })),
      structures: site.structures
        .slice(0, 1)
        .map((each) => ({ ...each, sensorIds: sensors.map(({ id }) => id) })),
    }
    this.configs = monitorConfigs(this.site)
    this.watch = this.watchAt(this.fromMs)
    this.hub = new Hub(this.watch)
  }

  private get fromMs(): number {
    return this.recording.timeAt(0)
  }

  private get toMs(): number {
    return this.recording.timeAt(this.recording.length - 1)
  }

  control({ playing, speed, seekMs }: { playing?: boolean; speed?: number; seekMs?: number }): void {
    const again = playing && this.nowMs >= this.toMs ? this.fromMs : undefined
    const atMs = seekMs ?? again
    this.playing = playing ?? this.playing
    this.speed = speed ?? this.speed
    if (atMs === undefined) return
    this.watch.removeAllListeners()
    this.hub.follow(this.watchAt(Math.min(Math.max(atMs, this.fromMs), this.toMs)))
  }

  /** `elapsedMs` is real time. */
  tick(elapsedMs: number): void {
    if (this.playing) {
      const limitMs = this.recording.timeAt(this.next + MOST_READINGS_A_TICK)
      this.playTo(Math.min(this.nowMs + elapsedMs * this.speed, limitMs, this.toMs))
      this.playing = this.nowMs < this.toMs
    }
    this.watch.tick()
  }

  /** With all-clears assumed, the order depends only on the last hold's worth of readings, so it starts from there. */
  private watchAt(atMs: number): Watch {
    const { recording, site } = this
    const perMs = site.sensors.reduce((sum, { intervalMs }) => sum + 1 / (intervalMs ?? SECOND_MS), 0)
    const perHold = Math.ceil(1.1 * site.holdMs * perMs)
    this.next = Math.max(0, recording.countThrough(atMs) - perHold - WARM_UP_READINGS)
    this.nowMs = recording.timeAt(this.next)
    const clock = (): Time => ({ monoMs: this.nowMs, wallMs: this.nowMs })
    this.watch = new Watch(site, clock, {
      conditions: () => [],
      parts: () => ({ mode: 'replay', replay: this.view() }),
    })
    this.playTo(atMs)
    this.watch.tick()
    return this.watch
  }

  private playTo(atMs: number): void {
    const { recording, watch } = this
    const { structures } = watch
    for (; recording.timeAt(this.next) <= atMs; this.next++) {
      this.nowMs = recording.timeAt(this.next)
      structures.read(recording.readingAt(this.next), watch.clock())
      for (const config of this.configs) {
        for (const input of assumedAllClear(config, structures.stateOf(config.id)))
          structures.input(config.id, input)
      }
    }
    this.nowMs = atMs
  }

  private view(): ReplayView {
    const { fromMs, toMs, playing, speed } = this
    const { facts, peakAtMs } = this.recording
    return { name: facts.name, hasClock: facts.hasClock, fromMs, toMs, playing, speed, peakAtMs }
  }
}
