import { setTimeout as delay } from 'node:timers/promises'
import type { Alert, Condition } from '../core/alerts.ts'
import { InputError, messageOf, Refusal } from '../core/errors.ts'
import type { DeliveryEvent } from '../core/events.ts'
import { isAtLeast } from '../core/plan.ts'
import type { RecipientView } from '../core/settings-view.ts'
import type { Shelf } from '../core/shelf.ts'
import { SECOND_MS, type Clock, type Time } from '../core/time.ts'
import type { DrillView } from '../core/view.ts'
import { Answers } from './answers.ts'
import { Calls } from './calls.ts'
import type { Channel, Message, News } from './channel.ts'
import { Drill } from './drill.ts'
import { Escalation } from './escalation.ts'
import { Health } from './health.ts'
import { Inbox } from './inbox.ts'
import { Ledger } from './ledger.ts'
import { Outbox, type Batch } from './outbox.ts'
import { Quota } from './quota.ts'
import { Receipts } from './receipts.ts'
import { Relays } from './relays.ts'
import { Roster, type RosterOptions } from './roster.ts'
import type { Route } from './routes.ts'
import { deliveryDetail, faultCondition, isUrgent, trialAlert, wordsFor, type Site } from './wording.ts'

const STOP_GRACE_MS = 3 * SECOND_MS

export interface NotifierOptions extends RosterOptions {
  site: Site
  clock: Clock
  shelf: Shelf
  /** Resolves once all that is on the shelf is on disk. */
  saved?: () => Promise<void>
  publicUrl: () => string
  record: (event: DeliveryEvent) => void
  /** Someone answered through the service itself, as Pushover allows. */
  acknowledge: (alertId: string, name: string) => void
}

/** Gets the open alerts to people and machines. It has no timer of its own: `sync` is its heartbeat. */
export class Notifier {
  readonly answers: Answers
  private readonly roster: Roster
  private readonly routes: Route[]
  private readonly ledger: Ledger
  private readonly calls: Calls
  private readonly health: Health
  private readonly outbox: Outbox
  private readonly receipts: Receipts
  private readonly escalation: Escalation
  private readonly inbox: Inbox
  private readonly relays: Relays
  private readonly drills: Drill
  /** By route: when its service last took a message. */
  private readonly accepted: Record<string, number>
  private alerts: Alert[] = []
  private phase: 'new' | 'idle' | 'working' | 'stopped' = 'new'
  private fault: string | null = null

  /** Throws an InputError that names each missing secret or account. */
  constructor(private options: NotifierOptions) {
    const { clock } = options
    const ledger = (this.ledger = new Ledger(options.shelf))
    this.accepted = ledger.open('accepted', {})
    const roster = (this.roster = new Roster(options, ledger))
    const routes = (this.routes = roster.routes)
    this.inbox = new Inbox(
      ledger,
      routes,
      () => clock().monoMs,
      (answer, own) => this.answers.hear(answer, own),
    )
    const calls = (this.calls = new Calls(clock, () => this.work()))
    const health = (this.health = new Health(ledger, routes))
    const shared = { ledger, routes, clock, calls, health }
    const receipts = (this.receipts = new Receipts({
      ...shared,
      awaits: ({ alert }, name) =>
        this.drills.awaits(alert.id, name) ||
        (this.answers.isUnanswered(alert) && this.escalation.pursues(alert, clock().monoMs)),
      answered: ({ alert }, name) => void this.answers.answer(alert.id, name),
      undelivered: (news, route, reason) => this.report(news, route, 'failed', reason),
    }))
    const outbox = (this.outbox = new Outbox({
      saved: options.saved,
      ...shared,
      quota: new Quota(ledger, clock),
      compose: (jobs, route) => this.compose(jobs, route),
      report: (...outcome) => this.report(...outcome),
      follow: (job, route, receipt) => {
        if (receipt) receipts.follow(job, route, receipt)
        if (isUrgent(job)) this.inbox.expect(route)
      },
    }))
    this.escalation = new Escalation({
      ledger,
      routes: roster.others,
      times: roster.times,
      outbox,
      health,
      receipts,
    })
    this.relays = new Relays(roster.relays, outbox)
    this.drills = new Drill(ledger, routes, outbox)
    this.answers = new Answers({
      clock,
      roster,
      outbox,
      drills: this.drills,
      escalation: this.escalation,
      site: () => this.options.site,
      alerts: () => this.alerts,
      acknowledge: (alertId, name) => this.guard(() => options.acknowledge(alertId, name)),
      work: () => this.work(),
    })
  }

  /** Throws as the constructor does, or gives the way to take up new settings. Nobody is told anything twice. */
  prepare(next: Pick<NotifierOptions, 'settings' | 'site'>): () => void {
    const { stale, adopt } = this.roster.prepare(next.settings)
    return () => {
      const isKept = ({ recipient, channelName }: Route): boolean =>
        next.settings.recipients.some(
          ({ name, channels }) => name === recipient.name && channelName in channels,
        )
      this.outbox.drop('the recipient was removed', (_job, route) => !isKept(route))
      for (const route of stale) {
        this.health.forget(route)
        this.inbox.hangUp(route.channelName)
      }
      this.options = { ...this.options, ...next }
      adopt()
    }
  }

  /** Everyone who is told, with no address. */
  recipients(): RecipientView[] {
    return this.options.settings.recipients.map(({ name, role, from_stage: fromStage, structures }) => ({
      name,
      role: role ?? null,
      fromStage,
      structureIds: structures ?? null,
      channels: this.routes
        .filter(({ recipient }) => recipient.name === name)
        .map((route) => ({
          channel: route.channelName,
          machine: route.machine,
          failing: this.health.isAlerting(route),
          problem: route.channel.pairing?.().paired === false ? 'not paired yet' : this.health.problem(route),
          acceptedAtMs: this.accepted[route.id] ?? null,
        })),
    }))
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

  /** Whether an alert would get to any phone, siren or program. */
  reachesAnyone(): boolean {
    return this.routes.some(
      (route) => !this.health.isAlerting(route) && route.channel.pairing?.().paired !== false,
    )
  }

  /** Throws a Refusal during an evacuation. */
  startDrill(by: string, only?: string): void {
    if (only !== undefined && !this.roster.others.some(({ recipient }) => recipient.name === only))
      throw new InputError(`There is nobody named "${only}" to send a test to.`)
    if (this.isEvacuating()) {
      throw new Refusal(
        'No drill while an evacuation or a warning stands: a test could make people doubt the real message.',
      )
    }
    this.drills.start(by, this.options.site, this.options.clock(), only)
    this.work()
  }

  drill(): DrillView | null {
    return this.drills.view
  }

  /** The links that people must open before a service can reach them. They are secrets. */
  pairings(): { name: string; channel: string; paired: boolean; link: string }[] {
    return this.routes.flatMap(({ recipient, channelName, channel }) =>
      channel.pairing ? { name: recipient.name, channel: channelName, ...channel.pairing() } : [],
    )
  }

  /** Gives messages on their way a moment to land, so that the next start does not send them twice. */
  async stop(): Promise<void> {
    await Promise.race([this.calls.settled(), delay(STOP_GRACE_MS, null, { ref: false })])
    this.phase = 'stopped'
    this.calls.abandon()
    this.inbox.stop()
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
    this.guard(() => this.inbox.tick())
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

  private isEvacuating(): boolean {
    return this.alerts.some((alert) => alert.active && isAtLeast(alert.stage, 'evacuate'))
  }

  private compose(jobs: Batch, route: Route): Message {
    const { site, clock, publicUrl } = this.options
    // A message that has waited is worded as the alert is now: keep-clear may have come meanwhile.
    const asNow = ({ change, alert, othersStand }: News): News => {
      const current = this.alerts.find((each) => each.id === alert.id && each.active)
      return { change, alert: (isUrgent({ change, alert }) && current) || alert, othersStand }
    }
    const [{ id, change, alert }] = jobs
    const news = asNow(jobs[0])
    const token =
      !route.machine &&
      (this.answers.isUnanswered(alert) || change === 'drill') &&
      this.roster.links.token(alert, route.recipient.name)
    return {
      ...news,
      ...wordsFor(jobs.map(asNow), site.timeZone),
      id,
      site: { id: site.id, name: site.name },
      urgent: isUrgent(news),
      token: token || null,
      link: token ? `${publicUrl().replace(/\/+$/, '')}/a/${token}` : null,
      sentAtMs: clock().wallMs,
    }
  }

  private report(news: News, route: Route, outcome: DeliveryEvent['outcome'], reason: string): void {
    this.drills.note(news, route, outcome, reason)
    if (outcome === 'accepted') {
      const { wallMs } = this.options.clock()
      this.ledger.touch(Object.assign(this.accepted, { [route.id]: wallMs }))
      if (isUrgent(news)) this.escalation.taken(news.alert, route, wallMs)
    }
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
