import { SECOND_MS } from '../../core/time.ts'
import type { ReplayView } from '../../core/view.ts'
import { Hub, type Source } from '../http/hub.ts'
import type { Watch } from '../watch/watch.ts'
import { Replay, type ReplaySite } from './engine.ts'
import type { Recording } from './recording.ts'

export const MAX_SPEED = 100_000
/** A live site shares this thread, so a replay plays slower rather than take more of it. */
const MOST_READINGS_A_TICK = 5000
/** Further readings that a seek runs through, to give the outlook its history. */
const WARM_UP_READINGS = 2000

/** Plays a recording to dashboards, at any speed and from any point. */
export class Player implements Source {
  readonly hub: Hub
  private replay: Replay
  private next = 0
  private playing = true

  constructor(
    private readonly recording: Recording,
    private readonly site: ReplaySite,
    private speed = 1,
  ) {
    this.replay = this.replayAt(this.fromMs)
    this.hub = new Hub(this.watch)
  }

  get watch(): Watch {
    return this.replay.watch
  }

  private get fromMs(): number {
    return this.recording.timeAt(0)
  }

  private get toMs(): number {
    return this.recording.timeAt(this.recording.length - 1)
  }

  control({ playing, speed, seekMs }: { playing?: boolean; speed?: number; seekMs?: number }): void {
    const again = playing && this.replay.nowMs >= this.toMs ? this.fromMs : undefined
    const atMs = seekMs ?? again
    this.playing = playing ?? this.playing
    this.speed = speed ?? this.speed
    if (atMs === undefined) return
    this.watch.removeAllListeners()
    this.hub.follow(this.replayAt(Math.min(Math.max(atMs, this.fromMs), this.toMs)).watch)
  }

  /** `elapsedMs` is real time. */
  tick(elapsedMs: number): void {
    if (this.playing) {
      const limitMs = this.recording.timeAt(this.next + MOST_READINGS_A_TICK)
      this.playTo(Math.min(this.replay.nowMs + elapsedMs * this.speed, limitMs, this.toMs))
      this.playing = this.replay.nowMs < this.toMs
    }
    this.watch.tick()
  }

  /** With all-clears assumed, the order depends on little but the last hold's readings, so it starts from there. */
  private replayAt(atMs: number): Replay {
    const { recording, site } = this
    const { facts } = recording
    const perMs = facts.sensors.reduce((sum, { intervalMs }) => sum + 1 / (intervalMs ?? SECOND_MS), 0)
    const perHold = Math.ceil(1.1 * site.holdMs * perMs)
    this.next = Math.max(0, recording.countThrough(atMs) - perHold - WARM_UP_READINGS)
    this.replay = new Replay({ ...site, name: facts.name }, facts, recording.timeAt(this.next), {
      view: () => this.view(),
    })
    this.playTo(atMs)
    this.watch.tick()
    return this.replay
  }

  private playTo(atMs: number): void {
    const { recording, replay } = this
    for (; recording.timeAt(this.next) <= atMs; this.next++) replay.read(recording.readingAt(this.next))
    replay.nowMs = atMs
  }

  private view(): ReplayView {
    const { fromMs, toMs, playing, speed } = this
    const { facts, peakAtMs } = this.recording
    return { name: facts.name, hasClock: facts.hasClock, fromMs, toMs, playing, speed, peakAtMs }
  }
}
