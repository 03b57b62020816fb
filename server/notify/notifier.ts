import { setTimeout as delay } from 'node:timers/promises'
import type { Alert, Condition } from '../../core/alerts.ts'
import { messageOf, Refusal } from '../../core/errors.ts'
import type { DeliveryEvent } from '../../core/events.ts'
import { isAtLeast } from '../../core/plan.ts'
import { SECOND_MS, type Clock, type Time } from '../../core/time.ts'
import type { DrillView } from '../../core/view.ts'
import { readSecret } from '../files/secret.ts'
import type { Shelf } from '../store/types.ts'
import { Calls } from './calls.ts'
import type { Channel, Message, News } from './channel.ts'
import { Drill, isDrillId } from './drill.ts'
import { Escalation } from './escalation.ts'
import { Health } from './health.ts'
import { Ledger } from './ledger.ts'
import { Links } from './links.ts'
import { Outbox, type Job } from './outbox.ts'
import { Receipts } from './receipts.ts'
import { Relays } from './relays.ts'
import { openRoutes, type Route } from './routes.ts'
import type { NotifySettings } from './settings.ts'
import { deliveryDetail, faultCondition, isUrgent, trialAlert, wordsFor, type Site } from './wording.ts'

const STOP_GRACE_MS = 3 * SECOND_MS

export interface NotifierOptions {
  settings: NotifySettings
  siteDir: string
  site: Site
  clock: Clock
  shelf: Shelf
  linkSecret: string | Buffer
  publicUrl: () => string
  publishMqtt: (topic: string, payload: string) => Promise<void>
  /** In place of the real kinds of channel, for the simulation. */
  channels?: Parameters<typeof openRoutes>[2]
  record: (event: DeliveryEvent) => void
  /** Someone answered through the service itself, as Pushover allows. */
  acknowledge: (alertId: string, name: string) => void
}

/** Gets the open alerts to people and machines. It has no timer of its own: `sync` is its heartbeat. */
export class Notifier {
  private readonly routes: Route[]
  private readonly ledger: Ledger
  private readonly calls: Calls
  private readonly links: Links
  private readonly health: Health
  private readonly outbox: Outbox
  private readonly receipts: Receipts
  private readonly escalation: Escalation
  private readonly relays: Relays
  private readonly drills: Drill
  private alerts: Alert[] = []
  private phase: 'new' | 'idle' | 'working' | 'stopped' = 'new'
  private fault: string | null = null

  /** Throws an InputError that names each missing secret or account. */
  constructor(private readonly options: NotifierOptions) {
    const { settings, siteDir, clock, publishMqtt } = options
    const routes = (this.routes = openRoutes(
      settings,
      {
        publishMqtt,
        secret: (ref) => readSecret(ref, siteDir),
      },
      options.channels,
    ))
    const ledger = (this.ledger = new Ledger(options.shelf))
    const calls = (this.calls = new Calls(clock, () => this.work()))
    const health = (this.health = new Health(ledger, routes))
    const shared = { ledger, routes, clock, calls, health }
    const receipts = (this.receipts = new Receipts({
      ...shared,
      awaits: ({ alert }, name) =>
        this.drills.awaits(alert.id, name) ||
        (this.isUnanswered(alert) && this.escalation.pursues(alert, clock().monoMs)),
      answered: ({ alert }, name) => this.answered(alert.id, name),
      undelivered: (news, route, reason) => this.report(news, route, 'failed', reason),
    }))
    const outbox = (this.outbox = new Outbox({
      ...shared,
      compose: (job, route) => this.compose(job, route),
      report: (...outcome) => this.report(...outcome),
      follow: (...receipt) => receipts.follow(...receipt),
    }))
    const relays = routes.filter((route) => route.channel.onUntil)
    const others = routes.filter((route) => !route.channel.onUntil)
    this.escalation = new Escalation({
      ledger,
      routes: others,
      times: settings.escalation,
      outbox,
      health,
      receipts,
    })
    this.relays = new Relays(relays, outbox)
    this.drills = new Drill(ledger, routes, outbox)
    this.links = new Links(
      options.linkSecret,
      settings.recipients.map(({ name }) => name),
    )
  }

  /** Call with every open alert, after each change and several times a second. It never waits and never throws. */
  sync(alerts: Alert[]): void {
    this.alerts = alerts
    if (this.phase === 'new') this.phase = 'idle'
    this.work()
  }

  conditions(): Condition[] {
    const { name } = this.options.site
    return [...this.health.conditions(name), ...(this.fault ? [faultCondition(name, this.fault)] : [])]
  }

  /** The relays on the site's broker. */
  get devices(): NonNullable<Channel['mqtt']>[] {
    return this.routes.flatMap(({ channel }) => channel.mqtt ?? [])
  }

  /** Whether there are recipients, and every way to them is failing. A siren reaches nobody who is off the site. */
  reachesNobody(): boolean {
    const far = this.routes.filter(({ channel }) => !channel.onUntil)
    const routes = far.length > 0 ? far : this.routes
    return routes.length > 0 && routes.every((route) => this.health.isAlerting(route))
  }

  /** The alert may have closed since: that is for the alert book to say. */
  verifyLink(token: string): { alertId: string; name: string } | undefined {
    return this.links.verify(token, this.alerts)
  }

  /** Throws a Refusal during an evacuation. */
  startDrill(by: string): void {
    if (this.isEvacuating()) {
      throw new Refusal(
        'No drill while an evacuation or a warning stands: a test could make people doubt the real message.',
      )
    }
    this.drills.start(by, this.options.site, this.options.clock())
    this.work()
  }

  drill(): DrillView | null {
    return this.drills.view
  }

  /** False where the id is a real alert's. An answer to an earlier drill counts for nothing. */
  answerDrill(alertId: string, name: string): boolean {
    if (!isDrillId(alertId)) return false
    this.drills.answer(alertId, name, this.options.clock().wallMs)
    this.work()
    return true
  }

  /** Gives messages on their way a moment to land, so that the next start does not send them twice. */
  async stop(): Promise<void> {
    await Promise.race([this.calls.settled(), delay(STOP_GRACE_MS, null, { ref: false })])
    this.phase = 'stopped'
    this.calls.abandon()
    await this.calls.settled()
    this.ledger.commit()
  }

  private work(): void {
    if (this.phase !== 'idle' || this.routes.length === 0) return
    this.phase = 'working'
    const time = this.options.clock()
    this.fault = null
    // Apart, so that a fault in one does not keep the others from getting an alert out.
    this.guard(() => this.calls.timeOut(time.monoMs))
    this.guard(() => this.drills.tick(time.monoMs, this.isEvacuating()))
    this.guard(() => this.relays.sync(this.alerts, this.drills.sounding(time.monoMs), time))
    this.guard(() => this.escalation.sync(this.alerts, time))
    this.guard(() => this.tryFailingRoutes(time))
    this.guard(() => this.outbox.pump(time.monoMs))
    this.guard(() => this.receipts.tick(time.monoMs))
    this.ledger.commit()
    this.phase = 'idle'
  }

  private guard(step: () => void): void {
    try {
      step()
    } catch (error) {
      if (!(error instanceof Refusal)) this.fault = messageOf(error)
    }
  }

  /** With nothing else to send, a failing channel would never be seen to work again. */
  private tryFailingRoutes({ monoMs, wallMs }: Time): void {
    for (const route of this.routes) {
      if (route.channel.onUntil || !this.health.isAlerting(route) || this.outbox.waitingFor(route).length > 0)
        continue
      if (!this.health.takeTrial(route, monoMs)) continue
      this.outbox.add(
        route,
        { change: 'restored', alert: trialAlert(this.options.site, wallMs) },
        { routine: true },
      )
    }
  }

  private isUnanswered({ id }: Alert): boolean {
    return this.alerts.some((alert) => alert.id === id && alert.acknowledgedBy === null)
  }

  private isEvacuating(): boolean {
    return this.alerts.some((alert) => alert.active && isAtLeast(alert.stage, 'evacuate'))
  }

  private answered(alertId: string, name: string): void {
    if (!this.answerDrill(alertId, name)) this.guard(() => this.options.acknowledge(alertId, name))
  }

  private compose({ id, change, alert, othersStand }: Job, route: Route): Message {
    const { site, clock, publicUrl } = this.options
    // A message that has waited is worded as the alert is now: keep-clear may have come meanwhile.
    const current = this.alerts.find((each) => each.id === alert.id && each.active)
    const news = { change, alert: (isUrgent({ change, alert }) && current) || alert, othersStand }

    const token =
      !route.machine &&
      (this.isUnanswered(alert) || change === 'drill') &&
      this.links.token(alert, route.recipient.name)
    return {
      ...news,
      ...wordsFor(news, site.timeZone),
      id,
      site: { id: site.id, name: site.name },
      urgent: isUrgent(news),
      link: token ? `${publicUrl().replace(/\/+$/, '')}/a/${token}` : null,
      sentAtMs: clock().wallMs,
    }
  }

  private report(news: News, route: Route, outcome: DeliveryEvent['outcome'], reason: string): void {
    this.drills.note(news, route, outcome, reason)
    const { recipient, channelName: channel } = route
    const detail = deliveryDetail(news, route.channel.onUntil !== undefined, reason)
    this.guard(() =>
      this.options.record({
        type: 'delivery',
        alertId: news.alert.id,
        recipient: recipient.name,
        channel,
        outcome,
        detail,
      }),
    )
  }
}
