import { Gusts, type Reading } from './gusts.ts'
import type { Decoded, Sample } from './protocols/index.ts'
import { listed } from './source.ts'

const MAX_SENSORS = 16
/** Silence is explained a little before the server, at 5 s or 3 intervals, raises its alert. */
const QUIET_MS = 4000
/** A sensor that has not been heard for this long is no longer one of several. */
const FORGET_MS = 600_000

interface Heard {
  gusts: Gusts
  last?: Reading
  warning?: string
}

function quietAfterMs(last: Reading | undefined): number {
  return Math.max(QUIET_MS, 2.5 * (last?.intervalMs ?? 0))
}

/** Turns all that a source decodes into one run of readings, and knows why there are none. */
export class Feed {
  private readonly sensors = new Map<string, Heard>()
  private last: Reading | undefined
  private fault: { text: string; damaged: boolean; monoMs: number } | undefined

  private readonly ignored = new Map<string, number>()

  /**
   * Sensors on one wire are all the site's own, so the `highest` governs. A topic may carry a neighbour's, whose calm
   * must not stand in for ours, so there only the `first` heard is followed.
   */
  constructor(
    private readonly ofSeveral: 'highest' | 'first',
    private readonly startedMs: number,
  ) {}

  take(decoded: Decoded[], nowMs: number): Reading[] {
    const samples = new Map<string, Sample[]>()
    for (const one of decoded) {
      if ('fault' in one) {
        if (one.needs === 'field' || !this.isStranger(one.source))
          this.noteFault(one.fault, !!one.damaged, nowMs)
      } else if (this.isStranger(one.source)) {
        if (this.ignored.size < MAX_SENSORS || this.ignored.has(one.source))
          this.ignored.set(one.source, nowMs)
      } else {
        this.admit(one.source)
        const together = samples.get(one.source) ?? []
        samples.set(one.source, together)
        together.push(one)

        this.fault = undefined
      }
    }
    return [...samples].flatMap(([source, together]) => this.read(source, together, nowMs))
  }

  /** What is wrong, if anything. `silence` is the source's own account of hearing nothing. */
  problem(nowMs: number, silence: string): string | null {
    const { last, fault } = this
    const quietMs = quietAfterMs(last)
    const isQuiet = nowMs - (last?.monoMs ?? this.startedMs) > quietMs
    // A slow sensor's fault stands until its next message is due.
    if (fault && (isQuiet || !last) && nowMs - fault.monoMs < Math.max(quietMs, 60_000)) return fault.text
    const others = [...this.ignored].filter(([, atMs]) => nowMs - atMs < FORGET_MS).map(([source]) => source)
    if (others.length > 0) {
      const followed = listed(this.sensors.keys())
      return `Several sensors are on the topic. Following ${followed} and not ${listed(others)}: choose with --pick.`
    }
    if (isQuiet) return silence
    const stopped = this.stopped(nowMs)
    if (stopped.length > 0)
      return `Of the sensors on the wire, ${listed(stopped)} has stopped. What is left may be sheltered, or a wind vane.`
    return [...this.sensors.values()].find(({ warning }) => warning)?.warning ?? null
  }

  /** One that never showed an interval may have been only a damaged name. */
  private stopped(nowMs: number): string[] {
    return [...this.sensors]
      .filter(([, { last }]) => last?.intervalMs !== undefined && nowMs - last.monoMs > quietAfterMs(last))
      .map(([source]) => source)
  }

  private noteFault(text: string, damaged: boolean, monoMs: number): void {
    // The sensor's own word is more use than the odd damaged frame among its reports.
    if (damaged && this.fault && !this.fault.damaged && monoMs - this.fault.monoMs < QUIET_MS) return
    this.fault = { text, damaged, monoMs }
  }

  private isStranger(source: string): boolean {
    return this.ofSeveral === 'first' && this.sensors.size > 0 && !this.sensors.has(source)
  }

  /** Keeps the sensors in the order last heard, so that the bound drops the stalest. */
  private admit(source: string): void {
    const heard = this.sensors.get(source) ?? { gusts: new Gusts() }
    this.sensors.delete(source)
    this.sensors.set(source, heard)
    const [stalest = ''] = this.sensors.keys()
    if (this.sensors.size > MAX_SENSORS) this.sensors.delete(stalest)
  }

  private read(source: string, samples: Sample[], nowMs: number): Reading[] {
    const heard = this.sensors.get(source)
    if (!heard) return []
    heard.warning = samples.at(-1)?.warning
    return heard.gusts.add(samples, nowMs).map((reading) => {
      heard.last = reading
      let worst = reading
      for (const { last } of this.sensors.values()) {
        const isCurrent = last && nowMs - last.monoMs <= 2 * (last.intervalMs ?? 1000)
        if (isCurrent && last.gustMph > worst.gustMph) worst = last
      }
      return (this.last = { ...worst, monoMs: reading.monoMs })
    })
  }
}
