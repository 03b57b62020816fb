import type { Credentials } from '../access/credentials.ts'
import type { Site } from '../site/load.ts'
import { readBroker, readTls, remoteBroker } from '../site/secrets.ts'
import type { Link, Listener } from './link.ts'

export interface LinkOptions {
  site: Site
  host: string
  mqttPort: number
  /** In place of the site file's broker or the built-in one. Credentials are in it or in the environment. */
  brokerUrl?: string
  log: (line: string) => void
}

/** Only the library in use is loaded, and it may be asked for ahead of time. */
export function loadLibrary({ site, brokerUrl }: LinkOptions): Promise<unknown> {
  return (brokerUrl ?? site.settings.broker) ? import('./remote-broker.ts') : import('./built-in-broker.ts')
}

/** The site's broker. */
async function openSiteLink(
  options: LinkOptions,
  credentials: Credentials,
  listener: Listener,
): Promise<Link> {
  const { site, host, mqttPort: port, brokerUrl, log } = options
  const siteId = site.description.id
  const remote = remoteBroker(site, brokerUrl)
  if (remote) {
    const { connectBroker } = await import('./remote-broker.ts')
    return connectBroker({ ...remote, siteId, ...listener, log })
  }
  const { startBroker } = await import('./built-in-broker.ts')
  return startBroker({
    siteId,
    host,
    port,
    tls: readTls(site),
    passwords: credentials.broker,
    ...listener,
  })
}

async function openUplink({ site, log }: LinkOptions): Promise<Link | undefined> {
  const { uplink } = site.settings
  if (!uplink) return undefined
  const { connectBroker } = await import('./remote-broker.ts')
  return connectBroker({
    ...readBroker(uplink, site.dir),
    siteId: site.description.id,
    topics: [],
    onMessage() {},
    log,
  })
}

/** The site's broker first, and then any company's. */
export async function openLinks(
  options: LinkOptions,
  credentials: Credentials,
  listener: Listener,
): Promise<Link[]> {
  const link = await openSiteLink(options, credentials, listener)
  try {
    return [link, (await openUplink(options)) ?? []].flat()
  } catch (error) {
    await link.close()
    throw error
  }
}
