import { randomUUID } from 'node:crypto'
import { areAkin, sameCause } from '../core/alerts.ts'
import type { DeliveryEvent } from '../core/events.ts'
import { STAGES } from '../core/plan.ts'
import { MINUTE_MS, SECOND_MS, type Clock } from '../core/time.ts'
import type { Calls } from './calls.ts'
import { DeliveryError, type Message, type News } from './channel.ts'
import type { Health } from './health.ts'
import type { Ledger } from './ledger.ts'
import type { Quota } from './quota.ts'
import type { Route } from './routes.ts'
import { isUrgent } from './wording.ts'

const FIRST_RETRY_MS = 2 * SECOND_MS
const LONGEST_RETRY_MS = 30 * SECOND_MS
/** No service's word keeps an alert waiting longer than this. */
const LONGEST_RETRY_AFTER_MS = 15 * MINUTE_MS
/** A route sends one message at a time, to keep their order, but waits no longer than this for a slow one. */
const OVERTAKE_MS = 2 * SECOND_MS
const NOTICE_LIFE_MS = 30 * MINUTE_MS

export interface Job extends News {
  id: string
  routeId: string
  queuedAtMs: number
  dueAtMs: number
  tries: number
  /** The last reason recorded, so that an hour offline is one line of the record and not a hundred. */
  reason: string | null
  /** Routine, such as a relay's state said again: tried once, and left out of the record. */
  routine: boolean
}

/** What it takes to call services and keep track of how that went. */
export interface Wiring {
  ledger: Ledger
  routes: Route[]
  clock: Clock
  calls: Calls
  health: Health
}

interface Parts extends Wiring {
  quota: Quota
  /** Resolves once the present state is on disk. Left out where there is no disk. */
  saved?: () => Promise<void>
  /** One message for them all, the most urgent first. */
  compose(jobs: Batch, route: Route): Message
  report(job: Job, route: Route, outcome: DeliveryEvent['outcome'], detail: string): void
  follow(job: Job, route: Route, receipt: string | void): void
}

export type Batch = [Job, ...Job[]]

/** A person gets one message for one cause. A machine gets one for each alert. */
function goTogether(a: Job, b: Job, route: Route): boolean {
  const isNotice = !isUrgent(a) && areAkin(a.alert, b.alert) && a.alert.structureId !== null
  return !route.machine && a.change === b.change && (isNotice || sameCause(a.alert, b.alert))
}

function rank(job: Job): number {
  return isUrgent(job) ? 1 + STAGES.indexOf(job.alert.stage) : 0
}

/** Messages waiting to be taken by a service. An alert does not wait for the disk, and is kept until accepted. */
export class Outbox {
  private readonly state: { jobs: Job[]; heldUntilMs: Record<string, number> }
  private readonly sending = new Map<Job, { startedAtMs: number; droppedFor?: string }>()
  /** News of relief waits for the disk, or a crash could bring back an order that people were told was over. */
  private readonly unsaved = new WeakSet<Job>()

  constructor(private readonly parts: Parts) {
    this.state = parts.ledger.open('outbox', { jobs: [], heldUntilMs: {} })
    this.state.jobs = this.state.jobs.filter((job) => !job.routine && this.routeOf(job))
    for (const job of this.state.jobs) job.dueAtMs = 0
  }

  add(route: Route, news: News, { routine = false } = {}): void {
    const queuedAtMs = this.parts.clock().monoMs
    const id = randomUUID()
    const job = { ...news, id, routeId: route.id, queuedAtMs, dueAtMs: 0, tries: 0, reason: null, routine }
    this.state.jobs.push(job)
    this.parts.ledger.touch(this.state)
    const { saved } = this.parts
    const isRelief = (news.change === 'eased' || news.change === 'ended') && !route.channel.onUntil
    if (saved && isRelief) {
      this.unsaved.add(job)
      void saved().then(() => this.unsaved.delete(job))
    } else {
      // One matter's messages go in order, and this one must not wait.
      for (const earlier of this.waitingFor(route))
        if (earlier.alert.key === news.alert.key) this.unsaved.delete(earlier)
    }
  }

  waitingFor(route: Route): Job[] {
    return this.state.jobs.filter((job) => job.routeId === route.id)
  }

  /** One that is already on its way cannot be recalled, but is not tried again. */
  drop(why: string, matches: (job: Job, route: Route) => boolean): void {
    for (const job of [...this.state.jobs]) {
      const route = this.routeOf(job)
      if (!route || !matches(job, route)) continue
      this.remove(job)
      const flight = this.sending.get(job)
      if (flight) flight.droppedFor = why
      else this.report(job, route, 'dropped', why)
    }
  }

  /** Starts whatever is due: on each route the most urgent, and of one alert's messages the earliest. */
  pump(nowMs: number): void {
    if (this.state.jobs.length === 0) return
    this.drop('too old to be of use', (job) => !isUrgent(job) && nowMs - job.queuedAtMs > NOTICE_LIFE_MS)
    this.drop(
      "the day's quota is being kept for orders",
      (job, route) => !this.sending.has(job) && !this.parts.quota.allows(route, job),
    )
    for (const route of this.parts.routes) {
      if (this.isBusy(route, nowMs)) continue
      const [job, ...rest] = this.waitingFor(route)
        .filter((each, i, all) => all.findIndex((other) => other.alert.key === each.alert.key) === i)
        .filter((each) => nowMs >= each.dueAtMs && !this.sending.has(each) && !this.unsaved.has(each))
        .sort((a, b) => rank(b) - rank(a) || STAGES.indexOf(b.alert.stage) - STAGES.indexOf(a.alert.stage))
      if (job) this.send([job, ...rest.filter((other) => goTogether(job, other, route))], route, nowMs)
    }
  }

  private isBusy(route: Route, nowMs: number): boolean {
    if (nowMs < (this.state.heldUntilMs[route.id] ?? -Infinity)) return true
    return [...this.sending].some(
      ([job, { startedAtMs }]) => job.routeId === route.id && nowMs - startedAtMs < OVERTAKE_MS,
    )
  }

  private send(jobs: Batch, route: Route, startedAtMs: number): void {
    for (const job of jobs) this.sending.set(job, { startedAtMs })
    this.parts.calls.start(
      (signal) => route.channel.send(this.parts.compose(jobs, route), signal),
      (outcome) => {
        if (outcome instanceof DeliveryError) {
          const mayAlert = jobs[0].alert.kind !== 'channel'
          this.parts.health.failed(route, outcome, this.parts.clock().monoMs, { mayAlert })
          for (const job of jobs) this.failed(job, route, outcome)
        } else this.accepted(jobs, route, outcome)
        for (const job of jobs) this.sending.delete(job)
      },
    )
  }

  private accepted(jobs: Batch, route: Route, receipt: string | void): void {
    for (const job of jobs) this.remove(job)
    this.parts.health.worked(route, 'accepted')
    this.parts.quota.spend(route)
    this.parts.follow(jobs[0], route, receipt)
    for (const job of jobs) this.report(job, route, 'accepted', '')
  }

  private failed(job: Job, route: Route, error: DeliveryError): void {
    const nowMs = this.parts.clock().monoMs
    this.parts.ledger.touch(this.state)
    if (error.retryAfterMs > 0) {
      this.state.heldUntilMs[route.id] = nowMs + Math.min(error.retryAfterMs, LONGEST_RETRY_AFTER_MS)
    }
    const droppedFor = this.sending.get(job)?.droppedFor
    if (droppedFor) return this.report(job, route, 'dropped', droppedFor)
    if (error.permanent || job.routine) {
      this.remove(job)
      return this.report(job, route, 'failed', error.message)
    }
    job.dueAtMs = nowMs + Math.min(FIRST_RETRY_MS * 2 ** job.tries++, LONGEST_RETRY_MS)
    if (job.reason !== error.message) this.report(job, route, 'retrying', error.message)
    job.reason = error.message
  }

  private report(job: Job, route: Route, outcome: DeliveryEvent['outcome'], detail: string): void {
    if (!job.routine) this.parts.report(job, route, outcome, detail)
  }

  private remove(job: Job): void {
    this.state.jobs = this.state.jobs.filter((other) => other !== job)
    this.parts.ledger.touch(this.state)
  }

  private routeOf(job: Job): Route | undefined {
    return this.parts.routes.find((route) => route.id === job.routeId)
  }
}
