// A WeatherLink Live broadcasts only while it is asked to, and only its polled answer says whether it hears its anemometer.
import { ask, http } from './http.ts'
import { hostOf, type Link, type Transport } from './types.ts'
import { udp } from './udp.ts'

export const REAL_TIME_PATH = '/v1/real_time'
/** It broadcasts for 20 minutes, and is polled every 10 s or so. */
const RENEW_EVERY = 30

export const weatherLinkLive: Transport = {
  kind: 'poll',
  needsPort: false,
  open(target, events) {
    const closing = new AbortController()
    const at = (path: string): typeof target => ({ ...target, url: new URL(path, target.url) })
    const host = hostOf(target.url).startsWith('127.') ? '127.0.0.1' : '0.0.0.0'
    let broadcasts: Link | undefined
    let [answers, isHeard] = [0, false]

    const renew = async (id: string): Promise<void> => {
      const port = /"broadcast_port"\s*:\s*(\d+)/.exec(
        String(await ask(at(REAL_TIME_PATH), closing.signal)),
      )?.[1]
      if (!port) throw new Error('it will not broadcast')
      if (closing.signal.aborted) return
      broadcasts ??= udp.open(at(`udp://${host}:${port}`), {
        opened: () => {},
        failed: events.failed,
        heard(bytes) {
          if (!bytes.includes(id)) return
          isHeard = true
          events.heard(bytes)
        },
      })
    }
    const polls = http.open(at('/v1/current_conditions'), {
      ...events,
      heard(bytes) {
        const id = /"did"\s*:\s*("\w+")/.exec(String(bytes))?.[1]
        if (id && (++answers % RENEW_EVERY === 0 || !isHeard)) renew(id).catch(events.failed)
        isHeard = false
        events.heard(bytes)
      },
    })
    return {
      close() {
        closing.abort()
        polls.close()
        broadcasts?.close()
      },
    }
  },
}
