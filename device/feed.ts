import { Gusts, type Reading } from './gusts.ts'
import type { Decoded, Sample } from './protocols/index.ts'
import { listed } from './source.ts'

const MAX_SENSORS = 16
/** Silence is explained a little before the server, at 5 s or 3 intervals, raises its alert. */
const QUIET_MS = 4000
const TWO_AS_ONE =
  'Its readings leap between two speeds, as if two sensors shared one name, so the highest governs. Give each its own line or name.'

interface Heard {
  gusts: Gusts
  /** The first sender heard, or one heard twice. A name that turns up once among others may only be damaged. */
  real: boolean
  last?: Reading
  warning?: string
  /** It has told of a fault, or sent old wind. */
  unwell?: boolean
}

const lateReading = ({ speedMph, gustMph = 0, directionDeg }: Sample, monoMs: number): Reading => ({
  monoMs,
  gustMph: Math.max(speedMph, gustMph),
  directionDeg,
  late: true,
})

function quietAfterMs(last: Reading | undefined): number {
  return Math.max(QUIET_MS, 2.5 * (last?.intervalMs ?? 0))
}

/**
 * Turns all that a source decodes into one run of readings, and knows why there are none. Of several senders the highest
 * governs. Any may be a stray, whose calm must not stand in for ours, so once one stops the rest are no longer current.
 */
export class Feed {
  /** The battery and signal last reported. */
  status: string | undefined
  private readonly sensors = new Map<string, Heard>()
  private last: Reading | undefined
  private fault: { text: string; damaged: boolean; monoMs: number } | undefined

  constructor(private readonly startedMs: number) {}

  take(decoded: Decoded[], nowMs: number): Reading[] {
    const samples = new Map<string, Sample[]>()
    const late: Reading[] = []
    for (const one of decoded) {
      if ('fault' in one) {
        this.noteFault(one.fault, !!one.damaged, nowMs)
        // A wind that is worked out is void on any instrument that lacks the figures for it.
        if (!one.damaged && !one.needs && !one.rank) this.noteUnwell(one.source)
      } else if (one.late || !this.admit(one.source)) {
        late.push(lateReading(one, nowMs))
        if (!one.warning) continue
        this.noteFault(one.warning, false, nowMs)
        this.noteUnwell(one.source)
      } else {
        const together = samples.get(one.source) ?? []
        samples.set(one.source, together)
        together.push(one)
        this.status = one.status ?? this.status
        this.fault = undefined
      }
    }
    return [...late, ...[...samples].flatMap(([source, together]) => this.read(source, together, nowMs))]
  }

  /** What is wrong, if anything. `silence` is the source's own account of hearing nothing. */
  problem(nowMs: number, silence: string): string | null {
    const { last, fault } = this
    const quietMs = quietAfterMs(last)
    const isQuiet = nowMs - (last?.monoMs ?? this.startedMs) > quietMs
    // A slow sensor's fault stands until its next message is due.
    if (fault && (isQuiet || !last) && nowMs - fault.monoMs < Math.max(quietMs, 60_000)) return fault.text
    if (isQuiet) return silence
    const stopped = this.stopped(nowMs)
    if (last && stopped.length > 0)
      return `Of several senders, ${listed(stopped)} has stopped. What is left may be sheltered, or not yours: choose with --pick.`
    const heard = this.current(nowMs)
    const several =
      heard.length > 1 &&
      `Several senders are heard (${listed(heard.map(([source]) => source))}), and the highest governs: choose with --pick.`
    return [heard.find(([, { warning }]) => warning)?.[1].warning, several].filter(Boolean).join(' ') || null
  }

  private current(nowMs: number): [string, Heard][] {
    return [...this.sensors].filter(([, { last }]) => last && nowMs - last.monoMs <= quietAfterMs(last))
  }

  private stopped(nowMs: number): string[] {
    return [...this.sensors]
      .filter(
        ([, { last, real, unwell }]) => real && (last ? nowMs - last.monoMs > quietAfterMs(last) : unwell),
      )
      .map(([source]) => source)
  }

  private noteFault(text: string, damaged: boolean, monoMs: number): void {
    // The sensor's own word is more use than the odd damaged frame among its reports.
    if (damaged && this.fault && !this.fault.damaged && monoMs - this.fault.monoMs < QUIET_MS) return
    this.fault = { text, damaged, monoMs }
  }

  /** Ours may have failed before it was first heard, and a stray must not stand in for it then either. */
  private noteUnwell(source: string): void {
    const heard = source !== '' && this.admit(source) && this.sensors.get(source)
    if (!heard) return
    heard.real ||= !!heard.unwell
    heard.unwell = true
  }

  /** A crowd of new names never pushes out a real sender. */
  private admit(source: string): boolean {
    if (this.sensors.has(source)) return true
    if (this.sensors.size >= MAX_SENSORS) {
      const passing = [...this.sensors].find(([, { real }]) => !real)
      if (!passing) return false
      this.sensors.delete(passing[0])
    }
    this.sensors.set(source, { gusts: new Gusts(), real: this.sensors.size === 0 })
    return true
  }

  private read(source: string, samples: Sample[], nowMs: number): Reading[] {
    const heard = this.sensors.get(source)
    if (!heard) return samples.map((sample) => lateReading(sample, nowMs))
    heard.real ||= heard.last !== undefined
    const readings = heard.gusts.add(samples, nowMs)
    heard.warning = heard.gusts.interleaving.isSeen(nowMs) ? TWO_AS_ONE : samples.at(-1)?.warning
    return readings.map((reading) => {
      heard.last = reading
      let worst = reading
      for (const [, { last }] of this.current(nowMs)) if (last && last.gustMph > worst.gustMph) worst = last
      const late = this.stopped(nowMs).some((other) => other !== source)
      return (this.last = { ...worst, monoMs: reading.monoMs, ...(late && { late }) })
    })
  }
}
