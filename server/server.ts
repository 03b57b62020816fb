import { messageOf } from '../core/errors.ts'
import type { Clock } from '../core/time.ts'
import {
  completeCredentials,
  readCredentials,
  saveCredentials,
  type Credentials,
} from './access/credentials.ts'
import { People } from './access/people.ts'
import { isLoopback } from './access/throttle.ts'
import { hostFor, reachableUrl } from './http/address.ts'
import type { HttpContext } from './http/context.ts'
import { Guard } from './http/guard.ts'
import { LiveSite, type LiveOptions } from './live-site.ts'
import { loadLibrary, openLinks } from './mqtt/open-links.ts'
import { systemdWatchdog } from './publish/watchdog.ts'
import type { Player } from './replay/player.ts'
import type { ReadUpload } from './replay/recording.ts'
import { Editor, type EditorOptions } from './site/editing/editor.ts'
import type { Site } from './site/load.ts'
import { readTls } from './site/secrets.ts'
import { openStore } from '../record/store/index.ts'
import { memoryShelf } from '../core/shelf.ts'

const TICK_MS = 250

/** The HTTP server is half of all the code, so it is loaded while the store's thread opens the record. */
const loadHttp = (): Promise<typeof import('./http/app.ts')> => import('./http/app.ts')

interface CommonOptions {
  site: Site
  host: string
  /** No flag gave the host, so it follows the site's `open_to_network`. */
  hostFromSite?: boolean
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
  /** About the settings that it started with. */
  warnings: string[]
  /** Runs by itself four times a second; a test with a fake clock also calls it. */
  tick: () => void
  /** Resolves once all that has happened is on disk, or the disk has failed. */
  saved: () => Promise<void>
  stop: () => Promise<void>
}

type Parts = Pick<HttpContext, 'live' | 'editor' | 'player' | 'people' | 'open'> & {
  credentials: Credentials
  /** Filled in once the server listens. */
  address: { url: string; follow?: (site: Site) => Promise<void> }
  close: () => Promise<void>
}

async function serve(options: CommonOptions, parts: Parts): Promise<Server> {
  const { site, port, clock, readUpload, log } = options
  let { host } = options
  const { live, editor, player, people, open, credentials, address } = parts
  const { hosts, public_url: publicUrl } = site.settings
  const guard = new Guard(people, [...hosts, host, ...(publicUrl ? [publicUrl] : [])], clock)
  const context: HttpContext = {
    live,
    editor,
    player,
    people,
    open,
    guard,
    readUpload,
    log,
    publicUrl: () => address.url,
    network: () => ({ open: !isLoopback(host), byFlag: !options.hostFromSite, url: address.url }),
  }
  const tls = readTls(site)
  const http = await (await loadHttp()).startHttp(context, { host, port, tls })
  const urlNow = (): string =>
    publicUrl?.replace(/\/+$/, '') ?? reachableUrl(host, http.port, tls !== undefined)
  address.url = urlNow()
  address.follow = async ({ settings }) => {
    const wanted = hostFor(settings.open_to_network)
    if (!options.hostFromSite || wanted === host) return
    try {
      await http.move(wanted)
      host = wanted
    } catch (error) {
      log(messageOf(error))
      await http.move(host)
    }
    address.url = urlNow()
  }

  const watchdog = systemdWatchdog(log)
  let tickedMs = clock().monoMs
  const tick = (): void => {
    const { monoMs } = clock()
    live?.tick()
    editor?.tick()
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
    warnings: live?.warnings ?? [],
    tick,
    saved: async () => live?.saved(),
    async stop() {
      clearInterval(timer)
      context.player?.hub.close()
      await http.close()
      await parts.close()
    },
  }
}

/** A disk that is full must not keep the monitor from starting, so credentials may have to live in memory. */
async function openCredentials({ site, dataDir, log }: LiveOptions): Promise<Credentials> {
  const known = readCredentials(dataDir)
  const credentials = completeCredentials(known, site.logins)
  try {
    if (credentials !== known) await saveCredentials(dataDir, credentials)
  } catch (error) {
    log(`${messageOf(error)}. The new credentials last only until the server stops.`)
  }
  return credentials
}

/** Monitors a site. */
export async function startServer(
  given: CommonOptions & LiveOptions & Pick<EditorOptions, 'hardware' | 'amend'>,
): Promise<Server> {
  const options = { ...given, site: given.amend?.(given.site) ?? given.site }
  const { dataDir, clock, token, log } = options
  const [store] = await Promise.all([openStore(dataDir, clock), loadHttp(), loadLibrary(options)])
  let live: LiveSite | undefined
  const close = async (): Promise<void> => {
    await live?.close()
    await store.close()
  }
  try {
    const credentials = await openCredentials(options)
    const address: Parts['address'] = { url: '' }
    const { watch } = (live = new LiveSite(options, store, credentials, () => address.url))
    const people = new People({
      credentials,
      saveCredentials: (changed) => saveCredentials(dataDir, changed),
      token,
      shelf: store,
      clock,
      record: (event) => watch.record(event),
    })
    watch.on('event', async ({ type }) => {
      try {
        if (type === 'event-ended') await people.endEvent()
      } catch (error) {
        log(`${messageOf(error)}. The crew's new link lasts only until the server stops.`)
      }
    })
    await live.open((listener) => openLinks(options, credentials, listener))
    const changed = async (site: Site): Promise<void> => {
      try {
        await people.addLogins(site.logins)
      } catch (error) {
        log(`${messageOf(error)}. The new passwords last only until the server stops.`)
      }
      await address.follow?.(site)
    }
    const isBrokerLocal = options.hostFromSite && isLoopback(options.host) && live.link?.port !== undefined
    const editor =
      options.mode === 'live' ? new Editor(live, given.site, { ...options, changed, isBrokerLocal }) : null
    live.notices = () => editor?.conditions() ?? []
    return await serve(options, {
      live,
      editor,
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
    async saveCredentials() {},
    token,
    shelf: memoryShelf(),
    clock,
    record() {},
  })
  return serve(options, {
    live: null,
    editor: null,
    player,
    people,
    open: true,
    credentials,
    address: { url: '' },
    async close() {},
  })
}
