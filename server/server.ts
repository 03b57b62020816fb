import { messageOf } from '../core/errors.ts'
import type { Clock } from '../core/time.ts'
import {
  completeCredentials,
  readCredentials,
  saveCredentials,
  type Credentials,
} from './access/credentials.ts'
import { People } from './access/people.ts'
import { reachableUrl } from './http/address.ts'
import { startHttp } from './http/app.ts'
import type { HttpContext } from './http/context.ts'
import { Guard } from './http/guard.ts'
import { LiveSite, type LiveOptions } from './live-site.ts'
import { openLinks } from './mqtt/open-links.ts'
import { systemdWatchdog } from './publish/watchdog.ts'
import type { Player } from './replay/player.ts'
import type { ReadUpload } from './replay/recording.ts'
import type { Site } from './site/load.ts'
import { readTls } from './site/secrets.ts'
import { openStore } from './store/index.ts'
import { memoryShelf } from './store/memory-shelf.ts'

const TICK_MS = 250

interface CommonOptions {
  site: Site
  host: string
  port: number
  clock: Clock
  readUpload: ReadUpload
  /** A token for scripts, beside the one in the credentials. */
  token?: string
  log: (line: string) => void
}

export interface Server {
  url: string
  port: number
  /** Set where the broker is the built-in one. */
  mqttPort: number | undefined
  credentials: Credentials
  /** Runs by itself four times a second; a test with a fake clock also calls it. */
  tick: () => void
  stop: () => Promise<void>
}

type Parts = Pick<HttpContext, 'live' | 'player' | 'people' | 'open'> & {
  credentials: Credentials
  address: { url: string }
  close: () => Promise<void>
}

async function serve(options: CommonOptions, parts: Parts): Promise<Server> {
  const { site, host, port, clock, readUpload, log } = options
  const { live, player, people, open, credentials, address } = parts
  const { hosts, public_url: publicUrl } = site.settings
  const guard = new Guard(people, [...hosts, host, ...(publicUrl ? [publicUrl] : [])], clock)
  const context: HttpContext = {
    live,
    player,
    people,
    open,
    guard,
    readUpload,
    log,
    publicUrl: () => address.url,
  }
  const tls = readTls(site)
  const http = await startHttp(context, { host, port, tls })
  address.url = publicUrl?.replace(/\/+$/, '') ?? reachableUrl(host, http.port, tls !== undefined)

  const watchdog = systemdWatchdog(log)
  let tickedMs = clock().monoMs
  const tick = (): void => {
    const { monoMs } = clock()
    live?.tick()
    watchdog(monoMs)
    try {
      context.player?.tick(monoMs - tickedMs)
    } catch (error) {
      // Somebody's log must never take the site's monitoring down with it.
      if (!live) throw error
      log(`The replay failed and has been closed: ${messageOf(error)}`)
      context.player?.hub.close()
      context.player = null
    }
    tickedMs = monoMs
  }
  tick()
  const timer = setInterval(tick, TICK_MS)
  return {
    url: address.url,
    port: http.port,
    mqttPort: live?.link?.port,
    credentials,
    tick,
    async stop() {
      clearInterval(timer)
      context.player?.hub.close()
      await http.close()
      await parts.close()
    },
  }
}

/** A disk that is full must not keep the monitor from starting, so credentials may have to live in memory. */
function openCredentials({ site, dataDir, log }: LiveOptions): Credentials {
  const known = readCredentials(dataDir)
  const credentials = completeCredentials(known, site.logins)
  try {
    if (credentials !== known) saveCredentials(dataDir, credentials)
  } catch (error) {
    log(`${messageOf(error)}. The new credentials last only until the server stops.`)
  }
  return credentials
}

/** Monitors a site. */
export async function startServer(options: CommonOptions & LiveOptions): Promise<Server> {
  const { dataDir, clock, token } = options
  const store = openStore(dataDir, clock)
  let live: LiveSite | undefined
  const close = async (): Promise<void> => {
    await live?.close()
    store.close()
  }
  try {
    const credentials = openCredentials(options)
    const address = { url: '' }
    const { watch } = (live = new LiveSite(options, store, credentials, () => address.url))
    const people = new People({
      credentials,
      saveCredentials: (changed) => saveCredentials(dataDir, changed),
      token,
      shelf: store,
      clock,
      record: (event) => watch.record(event),
    })
    watch.on('event', ({ type }) => {
      try {
        if (type === 'event-ended') people.endEvent()
      } catch (error) {
        options.log(`${messageOf(error)}. The crew's new link lasts only until the server stops.`)
      }
    })
    await live.open((listener) => openLinks(options, credentials, listener))
    return await serve(options, {
      live,
      player: null,
      people,
      open: options.mode === 'demo',
      credentials,
      address,
      close,
    })
  } catch (error) {
    await close()
    throw error
  }
}

/** Only plays a log: no broker, no record and no recipients. */
export function startReplayServer(options: CommonOptions, player: Player): Promise<Server> {
  const { clock, token } = options
  const credentials = completeCredentials(undefined, [])
  const people = new People({
    credentials,
    saveCredentials() {},
    token,
    shelf: memoryShelf(),
    clock,
    record() {},
  })
  return serve(options, {
    live: null,
    player,
    people,
    open: true,
    credentials,
    address: { url: '' },
    async close() {},
  })
}
