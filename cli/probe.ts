// Listens to an anemometer that is being set up, as the daemon would, and publishes nothing.
import { staleAfterMs } from '../core/monitor/cadence.ts'
import type { ProbeView } from '../core/settings-view.ts'
import { bootClock } from '../device/clock.ts'
import { startListener } from '../device/listener.ts'
import type { SensorOptions } from '../device/settings.ts'
import type { SourceOptions } from '../device/sources.ts'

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
  let recognised: ProbeView['recognised'] = null
  let needs: ProbeView['needs'] = null
  let latest = { gustMph: 0, untilMs: -Infinity }
  const listener = startListener(options, settings, {
    clock,
    log(line) {
      recognised = /^Reading (.+)\.$/.exec(line)?.[1] ?? recognised
    },
    onHeard(readings, decoded) {
      for (const one of decoded) if ('fault' in one) needs = one.needs ?? needs
      const reading = readings.findLast(({ late }) => !late)
      if (!reading) return
      needs = null
      latest = {
        gustMph: reading.gustMph,
        untilMs: clock().monoMs + staleAfterMs(reading.intervalMs ?? null),
      }
    },
  })
  return {
    view() {
      const gustMph = clock().monoMs < latest.untilMs ? latest.gustMph : null
      const problem = listener.problem()
      return { recognised, gustMph, needs, problem: problem && inPageWords(problem) }
    },
    stop: listener.stop,
  }
}
