import type { SiteDescription } from '../../core/site-description.ts'
import type { SiteView } from '../../core/view.ts'
import type { Api } from '../api.ts'
import { Connection } from '../connection.ts'

/** All that is known of one source: the site as described, and its state as last heard. */
export class Feed {
  site: SiteDescription | null = null
  /** Kept when the connection is lost, so that a standing order is not forgotten. */
  view: SiteView | null = null
  link: 'connecting' | 'connected' | 'lost' = 'connecting'
  /** Rises with each whole state, after which anything fetched earlier may be out of date. */
  epoch = 0

  private readonly connection: Connection
  private describedEpoch = 0
  private describing = false

  constructor(
    readonly api: Api,
    private readonly changed: () => void,
  ) {
    this.connection = new Connection(`${location.origin.replace(/^http/, 'ws')}${api.url('/ws')}`, {
      view: (view, whole) => {
        this.view = view
        this.link = 'connected'
        if (whole) this.epoch++
        if (this.describedEpoch !== this.epoch) void this.describe()
        changed()
      },
      lost: () => {
        this.link = 'lost'
        changed()
      },
    })
  }

  start(): void {
    this.connection.start()
  }

  stop(): void {
    this.connection.stop()
  }

  /** A restarted server may have a different plan. A failure is tried again on the next heartbeat. */
  private async describe(): Promise<void> {
    if (this.describing) return
    this.describing = true
    const { epoch } = this
    const site = await this.api.get<SiteDescription>('/api/site').catch(() => null)
    this.describing = false
    if (site) this.describedEpoch = epoch
    if (JSON.stringify(site) !== JSON.stringify(this.site)) this.site = site
    this.changed()
  }
}
