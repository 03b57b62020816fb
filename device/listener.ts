// From a source to readings. The daemon, `hwap decode` and the set-up pages all listen this way, so they agree.
import { Feed } from './feed.ts'
import type { Reading } from './gusts.ts'
import type { Decoded, DecoderSettings } from './protocols/index.ts'
import type { Hooks } from './source.ts'
import { startSource, type SourceOptions } from './sources.ts'
import { Stamps } from './stamps.ts'

interface ListenerHooks extends Omit<Hooks, 'onDecoded'> {
  /** Takes the readings that arrived together, and all that was decoded with them. */
  onHeard: (readings: Reading[], decoded: Decoded[]) => void
}

interface Listener {
  /** Why no wind comes, or what is amiss with it. */
  problem(): string | null
  /** The battery and signal last reported. */
  status(): string | undefined
  stop(): Promise<void>
}

export function startListener(
  options: SourceOptions,
  settings: DecoderSettings,
  { clock, log, onHeard }: ListenerHooks,
): Listener {
  const feed = new Feed(clock().monoMs)
  const stamps = new Stamps()
  const onDecoded = (decoded: Decoded[]): void => {
    const now = clock()
    onHeard(feed.take(stamps.judge(decoded, now), now.monoMs), decoded)
  }
  const source = startSource(options, settings, { clock, log, onDecoded })
  return {
    problem: () => source.outage() ?? feed.problem(clock().monoMs, source.silence()),
    status: () => feed.status,
    stop: () => source.stop(),
  }
}
