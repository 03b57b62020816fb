// Listens to an anemometer that is being set up, as the daemon would, and publishes nothing.
import type { ProbeView } from '../core/settings-view.ts'
import { bootClock } from '../device/clock.ts'
import { Feed } from '../device/feed.ts'
import type { Decoded } from '../device/protocols/index.ts'
import { startSource, type SourceOptions } from '../device/sources.ts'
import type { SensorOptions } from '../device/settings.ts'

export interface Probe {
  view(): ProbeView
  stop(): Promise<void>
}

/** The daemon's advice names its flags, and the page has fields. */
export function inPageWords(advice: string): string {
  return advice.replace(/--([a-z][a-z-]*)/g, (_, flag: string) => `“${flag.replaceAll('-', ' ')}”`)
}

export function startProbe(options: SourceOptions, settings: SensorOptions): Probe {
  const clock = bootClock()
  const feed = new Feed(clock().monoMs)
  const heard: Omit<ProbeView, 'problem'> & { untilMs: number } = {
    recognised: null,
    gustMph: null,
    needs: null,
    untilMs: 0,
  }
  const onDecoded = (decoded: Decoded[]): void => {
    const { monoMs } = clock()
    for (const one of decoded) if ('fault' in one) heard.needs = one.needs ?? heard.needs
    const reading = feed.take(decoded, monoMs).findLast(({ late }) => !late)
    if (!reading) return
    Object.assign(heard, {
      gustMph: reading.gustMph,
      needs: null,
      untilMs: monoMs + Math.max(5000, 3 * (reading.intervalMs ?? 0)),
    })
  }
  const log = (line: string): void =>
    void (heard.recognised = /^Reading (.+)\.$/.exec(line)?.[1] ?? heard.recognised)
  const source = startSource(options, settings, { clock, log, onDecoded })
  return {
    view() {
      const { monoMs } = clock()
      const { untilMs, ...view } = heard
      const problem = source.outage() ?? feed.problem(monoMs, source.silence())
      return {
        ...view,
        gustMph: monoMs < untilMs ? view.gustMph : null,
        problem: problem && inPageWords(problem),
      }
    },
    stop: () => source.stop(),
  }
}
