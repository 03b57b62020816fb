import type { SiteDescription } from '../../core/site-description.ts'
import type { SiteView } from '../../core/view.ts'
import type { Api } from '../api.ts'
import { Connection } from '../connection.ts'

/** How long the last state may stay on screen while the description for a newer one is fetched. */
const DESCRIBE_MS = 1000

/** All that is known of one source: the site as described, and its state as last heard. */
export class Feed {
  site: SiteDescription | null = null
  /** Kept when the connection is lost, so that a standing order is not forgotten. */
  view: SiteView | null = null
  link: 'connecting' | 'connected' | 'lost' = 'connecting'
  /** Rises with each whole state, after which anything fetched earlier may be out of date. */
  epoch = 0

  private readonly connection: Connection
  /** The latest state. It is not shown against an older description, whose plan and structures may differ. */
  private heard: SiteView | null = null
  private statedAtMs = 0
  private stated = 0
  private describing = false

  constructor(
    readonly api: Api,
    private readonly changed: () => void,
    isSounding?: () => boolean,
  ) {
    this.connection = new Connection(`${location.origin.replace(/^http/, 'ws')}${api.url('/ws')}`, {
      view: (view, whole) => {
        this.heard = view
        if (whole) [this.stated, this.statedAtMs] = [this.stated + 1, performance.now()]
        this.show()
      },
      isSounding,
      lost: () => {
        this.heard = null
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

  private show(): void {
    if (!this.heard) return
    if (this.epoch === this.stated) [this.view, this.link] = [this.heard, 'connected']
    else {
      void this.describe()
      if (performance.now() - this.statedAtMs > DESCRIBE_MS)
        [this.view, this.link] = [this.heard, 'connecting']
    }
    this.changed()
  }

  /** A restart or a change of settings may bring a different site. A failure is tried again on the next heartbeat. */
  private async describe(): Promise<void> {
    if (this.describing) return
    this.describing = true
    const { stated } = this
    const site = await this.api.get<SiteDescription>('/api/site').catch(() => null)
    this.describing = false
    if (!site) return
    if (stated === this.stated) {
      this.epoch = stated
      if (JSON.stringify(site) !== JSON.stringify(this.site)) this.site = site
    }
    this.show()
  }
}
