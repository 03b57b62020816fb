import { readSecret } from '../system/secret.ts'
import type { Ledger } from './ledger.ts'
import { Links } from './links.ts'
import { openRoutes, type Route } from './routes.ts'
import type { NotifySettings } from './settings.ts'

export interface RosterOptions {
  settings: NotifySettings
  siteDir: string
  linkSecret: string | Buffer
  publishMqtt: (topic: string, payload: string) => Promise<void>
  /** In place of the real kinds of channel, for the simulation. */
  channels?: Parameters<typeof openRoutes>[2]
}

function refill<T>(list: T[], items: T[]): void {
  list.splice(0, list.length, ...items)
}

/** Who is told, and by which routes. The notifier's parts share these lists, so new settings change them in place. */
export class Roster {
  readonly routes: Route[] = []
  readonly relays: Route[] = []
  readonly others: Route[] = []
  readonly times: NotifySettings['escalation']
  links: Links
  private readonly memories: Record<string, string>
  /** By route: all that its channel was opened with. */
  private openedWith = new Map<string, string>()

  constructor(
    private readonly options: RosterOptions,
    private readonly ledger: Ledger,
  ) {
    this.times = { ...options.settings.escalation }
    this.links = new Links(options.linkSecret, [])
    this.memories = ledger.open('memories', {})
    this.prepare(options.settings).adopt()
  }

  /** Throws an InputError that names each missing secret or account. `stale` are the routes that go or change. */
  prepare(settings: NotifySettings): { stale: Route[]; adopt: () => void } {
    const { siteDir, linkSecret, publishMqtt, channels } = this.options
    const { memories, ledger } = this
    const secrets = new Map<string, string>()
    const links = new Links(
      linkSecret,
      settings.recipients.map(({ name }) => name),
    )
    const opened = openRoutes(
      settings,
      (id, name) => ({
        publishMqtt,
        secret(ref) {
          const secret = readSecret(ref, siteDir)
          secrets.set(id, `${secrets.get(id)} ${secret}`)
          return secret
        },
        sign: (purpose) => links.sign(purpose),
        memory: {
          name,
          get: () => memories[id],
          set: (value) => ledger.touch(Object.assign(memories, { [id]: value })),
        },
      }),
      channels,
    )
    const openedWith = new Map(
      opened.map(({ id, recipient, channelName: name }) => [
        id,
        JSON.stringify([recipient.channels[name], settings.services[name], secrets.get(id)]),
      ]),
    )
    const stale = this.routes.filter(({ id }) => openedWith.get(id) !== this.openedWith.get(id))
    const adopt = (): void => {
      // A channel that is as it was stays open: a relay's knows what it is waiting to hear.
      const routes = opened.map((route) => {
        const old = this.routes.find((each) => each.id === route.id && !stale.includes(each))
        return old ? Object.assign(old, { recipient: route.recipient }) : route
      })
      const isRelay = ({ channel }: Route): boolean => channel.onUntil !== undefined
      refill(this.routes, routes)
      refill(this.relays, routes.filter(isRelay))
      refill(
        this.others,
        routes.filter((route) => !isRelay(route)),
      )
      Object.assign(this.times, settings.escalation)
      this.links = links
      this.openedWith = openedWith
    }
    return { stale, adopt }
  }
}
