import { Refusal } from '../core/errors.ts'
import type { Clock } from '../core/time.ts'
import type { SiteView } from '../core/view.ts'
import { sha256, type Credentials } from './access/credentials.ts'
import { packageVersion } from './files/package-root.ts'
import { Weather } from './forecast/weather.ts'
import { Hub, type Source } from './http/hub.ts'
import { Intake } from './mqtt/intake.ts'
import type { Link, Listener } from './mqtt/link.ts'
import type { LinkOptions } from './mqtt/open-links.ts'
import { Receipts } from './mqtt/receipts.ts'
import { Notifier, type NotifierOptions } from './notify/notifier.ts'
import { Heartbeat } from './publish/heartbeat.ts'
import { Publisher } from './publish/publisher.ts'
import type { openRecord } from './reports/index.ts'
import { readHeartbeatUrl } from './site/secrets.ts'
import { siteWarnings } from './site/warnings.ts'
import type { Store } from './store/types.ts'
import { Absences } from './watch/absences.ts'
import { resumeClock } from './watch/clock.ts'
import { Recorder } from './watch/recorder.ts'
import { Watch } from './watch/watch.ts'
import { privateSettings } from './site/recorded.ts'

export interface LiveOptions extends LinkOptions, Pick<NotifierOptions, 'channels'> {
  dataDir: string
  mode: Exclude<SiteView['mode'], 'replay'>
  /** The machine's clock. */
  clock: Clock
}

/** A monitored site: the watch, joined to its broker, its record, its recipients and the weather services. */
export class LiveSite implements Source {
  readonly watch: Watch
  readonly hub: Hub
  readonly intake: Intake
  readonly notifier: Notifier
  private links: Link[] = []
  private readonly absences: Absences
  private publisher: Publisher | undefined
  private readonly recorder: Recorder
  private readonly receipts: Receipts
  private readonly weather: Weather
  private readonly heartbeat: Heartbeat | undefined
  private reader: Promise<ReturnType<typeof openRecord>> | undefined
  private running = false

  constructor(
    private readonly options: LiveOptions,
    private readonly store: Store,
    private readonly credentials: Credentials,
    publicUrl: () => string,
  ) {
    const { site, mode, log } = options
    const { settings, description } = site
    const { clock, save } = resumeClock(options.clock, store)
    const heartbeatUrl = readHeartbeatUrl(site)
    this.heartbeat = heartbeatUrl === undefined ? undefined : new Heartbeat(heartbeatUrl, clock, log)
    this.notifier = new Notifier({
      settings,
      siteDir: site.dir,
      site: description,
      clock,
      shelf: store,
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
        ],
        parts: () => ({
          mode,
          forecast: this.weather.view(),
          drill: this.notifier.drill(),
          recordingProblem: store.problem,
        }),
      },
      settings.daily_checks.due.padStart(5, '0'),
    )
    this.weather = new Weather(this.watch, store)
    this.recorder = new Recorder(this.watch, store, save)
    this.absences = new Absences(this.watch)
    this.receipts = new Receipts(description.id, store)
    this.intake = new Intake(this.watch, store, log)
    // First, so that dashboards hear of a change before the disk or any service is waited on.
    this.hub = new Hub(this.watch)
  }

  /** The site's own broker. */
  get link(): Link | undefined {
    return this.links[0]
  }

  get warnings(): string[] {
    return siteWarnings(this.watch.site, this.options.site.settings.recipients)
  }

  /** Resumes the stored state, and then opens the site's broker and any others with `connect`. */
  async open(connect: (listener: Listener) => Promise<Link[]>): Promise<void> {
    const { watch, store, options } = this
    const { description, settings } = options.site
    await this.weather.use(settings.weather)
    const watchedToMs = this.recorder.start(() => {
      watch.record({ type: 'started', version: packageVersion() })
      const others = privateSettings(settings, this.credentials.linkSecret)
      const site = { sha256: options.site.sha256, site: description, others }
      // A flag or a new release can change what is in force while the files stay the same.
      const digest = sha256(JSON.stringify(site))
      if (store.get('site') !== digest) watch.record({ type: 'site', ...site })
      store.put('site', digest)
    })
    this.absences.started(watchedToMs, store.cutShort)
    watch.on('settled', () => {
      if (!this.running) return
      this.recorder.flush()
      this.notifier.sync(watch.book.alerts)
    })
    const { devices } = this.notifier
    this.links = await connect({
      topics: [...this.intake.topics, ...devices.flatMap(({ topics }) => topics)],
      reserved: devices.flatMap(({ commands }) => commands),
      onMessage: (message) => {
        for (const { topics, hear } of devices)
          if (topics.includes(message.topic)) hear(message.topic, Buffer.from(message.payload).toString())
        return this.intake.take(message)
      },
      onOversized: () => void this.intake.counts.oversized++,
    })
    this.publisher = new Publisher(watch, this.links, settings.home_assistant)
  }

  /** Call several times a second. Nothing is sent to anyone until the first call. */
  tick(): void {
    this.running = true
    this.absences.tick()
    this.weather.tick()
    this.watch.tick()
    if (this.link) this.receipts.send(this.link)
    this.publisher?.tick()
    this.heartbeat?.tick(() => this.isWell())
  }

  private isWell(): boolean {
    const { structures } = this.watch
    return !this.notifier.reachesNobody() && structures.ids.every((id) => structures.view(id).live)
  }

  /** For a person whom a signed link or a service names. By now the alert may have closed, which is no fault. */
  acknowledge(alertId: string, name: string): void {
    try {
      if (!this.notifier.answerDrill(alertId, name)) this.watch.acknowledge(alertId, name)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
    }
  }

  /** The record, with all that has happened so far written to it. */
  record(): Promise<ReturnType<typeof openRecord>> {
    this.watch.settle()
    return (this.reader ??= import('./reports/index.ts').then(({ openRecord }) =>
      openRecord(this.options.dataDir, this.watch.clock),
    ))
  }

  async close(): Promise<void> {
    if (this.running) {
      this.absences.stopping()
      this.watch.settle()
    }
    this.running = false
    this.hub.close()
    this.weather.stop()
    await Promise.all([this.notifier.stop(), this.publisher?.stop()])
    await Promise.all([...this.links.map((link) => link.close()), (await this.reader)?.close()])
    this.watch.record({ type: 'stopped' })
    this.recorder.finish()
  }
}
