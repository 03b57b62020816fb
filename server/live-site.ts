import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { Condition } from '../core/alerts.ts'
import { Refusal } from '../core/errors.ts'
import { SECOND_MS, type Clock } from '../core/time.ts'
import type { SiteView } from '../core/view.ts'
import type { Credentials } from './access/credentials.ts'
import { packageVersion } from '../system/package-root.ts'
import { Weather } from './weather/weather.ts'
import { Hub, type Source } from './http/hub.ts'
import { Intake } from './mqtt/intake.ts'
import type { Link, Listener } from './mqtt/link.ts'
import type { LinkOptions } from './mqtt/open-links.ts'
import { Receipts } from './mqtt/receipts.ts'
import { Notifier, type NotifierOptions } from '../notify/notifier.ts'
import { Heartbeat } from './publish/heartbeat.ts'
import { Publisher } from './publish/publisher.ts'
import { RecordOnThread } from '../record/reports/on-thread.ts'
import { Handover, type Signature } from './site/handover.ts'
import type { Site } from './site/load.ts'
import { readHeartbeatUrl } from './site/secrets.ts'
import { siteWarnings } from './site/warnings.ts'
import type { Store } from '../record/store/types.ts'
import { Absences } from './watch/absences.ts'
import { resumeClock } from './watch/clock.ts'
import { Recorder } from './watch/recorder.ts'
import { Watch } from './watch/watch.ts'

export interface LiveOptions extends LinkOptions, Pick<NotifierOptions, 'channels'> {
  dataDir: string
  mode: Exclude<SiteView['mode'], 'replay' | 'setup'>
  /** The machine's clock. */
  clock: Clock
}

/** How long a person's answer waits for a slow disk. */
const PATIENCE_MS = 5 * SECOND_MS

/** A monitored site: the watch, joined to its broker, its record, its recipients and the weather services. */
export class LiveSite implements Source {
  readonly watch: Watch
  readonly hub: Hub
  readonly intake: Intake
  readonly handover: Handover
  readonly notifier: Notifier
  /** The settings that were last applied. `watch.site` is what of them is in force. */
  site: Site
  /** Further matters to be told of. */
  notices: () => Condition[] = () => []
  private links: Link[] = []
  /** The brokers hold these lists, so they change in place. */
  private readonly filters = { topics: [] as string[], reserved: [] as string[] }
  private devices: Notifier['devices'] = []
  private readonly absences: Absences
  private publisher: Publisher | undefined
  private readonly recorder: Recorder
  private readonly receipts: Receipts
  private readonly weather: Weather
  private heartbeat: Heartbeat | undefined
  private readonly reader: RecordOnThread
  private running = false

  constructor(
    private readonly options: LiveOptions,
    private readonly store: Store,
    credentials: Credentials,
    publicUrl: () => string,
  ) {
    const { site, mode, log } = options
    this.site = site
    const { settings, description } = site
    const { clock, save } = resumeClock(options.clock, store)
    this.heartbeat = this.heartbeatFor(site, clock)
    this.notifier = new Notifier({
      settings,
      siteDir: site.dir,
      site: description,
      clock,
      shelf: store,
      // It asks in the middle of a turn, at whose end the recorder shelves the rest.
      saved: () => Promise.resolve().then(() => store.flush()),
      linkSecret: credentials.linkSecret,
      publicUrl,
      channels: options.channels,
      publishMqtt: async (topic, payload) => {
        if (!this.link) throw new Error('the broker is not connected')
        await this.link.publish(topic, payload, { qos: 1 })
      },
      record: (event) => this.watch.record(event),
      acknowledge: (alertId, name) => this.acknowledge(alertId, name),
    })
    this.watch = new Watch(
      description,
      clock,
      {
        conditions: () => [
          ...this.weather.conditions(),
          ...this.notifier.conditions(),
          ...this.recorder.conditions(),
          ...this.notices(),
          ...this.hub.tablets.conditions(this.notifier.reachesAnyone()),
        ],
        parts: () => ({
          mode: this.watch.site.structures.length > 0 ? mode : 'setup',
          forecast: this.weather.view(),
          drill: this.notifier.drill(),
          recordingProblem: store.problem,
        }),
      },
      settings.daily_checks.due,
    )
    this.handover = new Handover(this.watch, store, credentials.linkSecret)
    this.weather = new Weather(this.watch, store)
    this.recorder = new Recorder(this.watch, store, save)
    this.reader = new RecordOnThread(options.dataDir, clock)
    this.absences = new Absences(this.watch)
    this.receipts = new Receipts(description.id, store)
    this.intake = new Intake(this.watch, store, log)
    // It listens before `open` does, so dashboards hear of a change ahead of the recipients and the record.
    this.hub = new Hub(this.watch)
  }

  /** The site's own broker. */
  get link(): Link | undefined {
    return this.links[0]
  }

  get warnings(): string[] {
    return siteWarnings(this.watch.site, this.site.settings)
  }

  /** Resumes the stored state, and then opens the site's broker and any others with `connect`. */
  async open(connect: (listener: Listener) => Promise<Link[]>): Promise<void> {
    const { watch, store } = this
    const { settings } = this.site
    await this.weather.use(settings.weather)
    let looser: string[] = []
    const watchedToMs = await this.recorder.start((stored, offMs) => {
      watch.record({ type: 'started', version: packageVersion() })
      looser = this.handover.start(this.site, stored, offMs)
    })
    this.absences.started(watchedToMs, store.cutShort)
    if (looser.length > 0) this.handover.tellOfLooser(looser, this.options.log)
    watch.on('settled', () => {
      if (!this.running) return
      this.notifier.sync(watch.book.alerts)
      this.recorder.flush()
    })
    this.refilter()
    this.links = await connect({
      ...this.filters,
      onMessage: (message) => {
        for (const { topics, hear } of this.devices)
          if (topics.includes(message.topic)) hear(message.topic, Buffer.from(message.payload).toString())
        return this.intake.take(message)
      },
      onOversized: () => void this.intake.counts.oversized++,
    })
    this.publisher = new Publisher(watch, this.links, settings.home_assistant)
  }

  /** Throws an InputError for a missing secret, or gives the way to put these settings in force with no gap. */
  prepare(site: Site): (signature: Signature) => Promise<void> {
    const heartbeat = this.heartbeatFor(site, this.watch.clock)
    const adoptRecipients = this.notifier.prepare({ settings: site.settings, site: site.description })
    return async (signature) => {
      const { weather } = this.site.settings
      this.site = site
      this.heartbeat = heartbeat
      adoptRecipients()
      this.refilter()
      this.change(signature)
      if (!isDeepStrictEqual(weather, site.settings.weather)) await this.weather.use(site.settings.weather)
    }
  }

  private change(signature: Signature): void {
    this.handover.change(this.site, signature)
    this.recorder.restock()
    this.watch.settle()
  }

  private refilter(): void {
    const devices = (this.devices = this.notifier.devices)
    const { topics, reserved } = this.filters
    const wanted = [...this.intake.topics, ...devices.flatMap((device) => device.topics)]
    const hasMore = wanted.some((topic) => !topics.includes(topic))
    topics.splice(0, Infinity, ...wanted)
    reserved.splice(0, Infinity, ...devices.flatMap(({ commands }) => commands))
    if (hasMore) this.link?.subscribe?.()
  }

  private heartbeatFor(site: Site, clock: Clock): Heartbeat | undefined {
    const url = readHeartbeatUrl(site)
    return url === undefined ? undefined : new Heartbeat(url, clock, this.options.log)
  }

  /** Call several times a second. Nothing is sent to anyone until the first call. */
  tick(): void {
    this.running = true
    this.absences.tick()
    this.weather.tick()
    this.watch.tick()
    if (this.handover.hasMoreOf(this.site))
      this.change({ reason: 'The rest of an earlier change, which had waited for a standing order.' })
    if (this.link) this.receipts.send(this.link)
    this.publisher?.tick()
    this.heartbeat?.tick(() => this.isWell())
  }

  private isWell(): boolean {
    const { structures } = this.watch
    const { ids } = structures
    return !this.notifier.reachesNobody() && ids.length > 0 && ids.every((id) => structures.view(id).live)
  }

  /** For a person whom a signed link or a service names. By now the alert may have closed, which is no fault. */
  acknowledge(alertId: string, name: string): void {
    try {
      if (!this.notifier.answers.answerDrill(alertId, name)) this.watch.acknowledge(alertId, name)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
    }
  }

  /** Tells of all that has happened, and waits until that is on disk, unless the disk is failing. */
  async saved(): Promise<void> {
    this.watch.settle()
    await Promise.race([this.store.flush(), sleep(PATIENCE_MS, null, { ref: false })])
  }

  /** The record, with all that has happened so far written to it. */
  async record(): Promise<RecordOnThread> {
    await this.saved()
    return this.reader
  }

  async close(): Promise<void> {
    const hasWatched = this.running
    if (hasWatched) this.absences.stopping()
    // Even after a start that failed, so that its news of a crash is kept for the next.
    this.watch.settle()
    this.running = false
    this.hub.close()
    this.weather.stop()
    await Promise.all([this.notifier.stop(), this.publisher?.stop()])
    await Promise.all([...this.links.map((link) => link.close()), this.reader.close()])
    this.watch.record({ type: 'stopped' })
    this.recorder.finish(hasWatched)
  }
}
