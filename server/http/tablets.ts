import type { WebSocket } from 'ws'
import type { Condition } from '../../core/alerts.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import type { Watch } from '../watch/watch.ts'

/** A dashboard with its sound on answers each heartbeat with this. */
const SOUND_ON = '{"type":"sound"}'
/** Long enough to reload a page and tap, and for a tablet to find a server that has restarted. */
const UNHEARD_MS = MINUTE_MS
const MOST_MESSAGES_A_SECOND = 100

/** Whether any dashboard would be heard. */
export class Tablets {
  /** On the monotonic clock: when an alarm would last have been heard, or did not need to be. */
  private heardMs: number | undefined

  constructor(private readonly watch: () => Watch) {}

  listen(socket: WebSocket): void {
    let [count, sinceMs] = [0, -Infinity]
    socket.on('message', (data) => {
      if (performance.now() - sinceMs > SECOND_MS) [count, sinceMs] = [0, performance.now()]
      // One that talks so much is no dashboard.
      if (++count > MOST_MESSAGES_A_SECOND) socket.terminate()
      else if (String(data) === SOUND_ON) this.heardMs = this.watch().clock().monoMs
    })
  }

  /** Ask on every tick. `othersReached` is whether an alert would reach a phone, a siren or another program. */
  conditions(othersReached: boolean): Condition[] {
    const { clock, operations, site } = this.watch()
    const { monoMs } = clock()
    if (othersReached || !operations.event || this.heardMs === undefined) this.heardMs = monoMs
    if (monoMs - this.heardMs < UNHEARD_MS) return []
    return [
      {
        key: 'unheard',
        kind: 'unheard',
        structureId: null,
        stage: 'standby',
        severity: 0,
        headline: 'NOBODY WOULD HEAR AN ALARM',
        subject: site.name,
        detail: 'no tablet has its sound on, and no phone can be reached',
        instruction: 'Tap “Turn on and test” on a tablet that stays open.',
      },
    ]
  }
}
