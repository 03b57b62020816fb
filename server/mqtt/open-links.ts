import type { Credentials } from '../access/credentials.ts'
import type { Site } from '../site/load.ts'
import { readBroker, readTls, remoteBroker } from '../site/secrets.ts'
import type { Intake } from './intake.ts'
import type { Link } from './link.ts'

export interface LinkOptions {
  site: Site
  host: string
  mqttPort: number
  /** In place of the site file's broker or the built-in one. Credentials are in it or in the environment. */
  brokerUrl?: string
  log: (line: string) => void
}

/** The site's broker. `port` is set where that is the built-in one. Only the library in use is loaded. */
export async function openSiteLink(
  options: LinkOptions,
  credentials: Credentials,
  intake: Intake,
): Promise<Link & { port?: number }> {
  const { site, host, mqttPort: port, brokerUrl, log } = options
  const siteId = site.description.id
  const onMessage: Intake['take'] = (message) => intake.take(message)
  const remote = remoteBroker(site, brokerUrl)
  if (remote) {
    const { connectBroker } = await import('./remote-broker.ts')
    return connectBroker({ ...remote, siteId, topics: intake.topics, onMessage, log })
  }
  const { startBroker } = await import('./built-in-broker.ts')
  const onOversized = (): void => void intake.counts.oversized++
  return startBroker({
    siteId,
    host,
    port,
    tls: readTls(site),
    passwords: credentials.broker,
    onMessage,
    onOversized,
  })
}

export async function openUplink({ site, log }: LinkOptions): Promise<Link | undefined> {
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
