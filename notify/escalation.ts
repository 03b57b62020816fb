import { ruleFor } from '../core/alert-kinds.ts'
import { isQuiet, overtakes, type Alert } from '../core/alerts.ts'
import { isAtLeast, type Stage } from '../core/plan.ts'
import { MINUTE_MS, type Time } from '../core/time.ts'
import type { News } from './channel.ts'
import type { Health } from './health.ts'
import type { Ledger } from './ledger.ts'
import type { Job, Outbox } from './outbox.ts'
import type { Receipts } from './receipts.ts'
import { hears, owes, type Route } from './routes.ts'
import type { NotifySettings } from './settings.ts'
import { isUrgent } from './wording.ts'

/** Repeats then slow down, and never stop: a day's quota spent overnight would be missed in the morning. */
const QUICK_SENDS = 10
const SLOW_REPEAT_MS = 10 * MINUTE_MS

/** The pursuit of an answer to one alert. Times are monotonic. */
interface Chase {
  /** As last seen. */
  alert: Alert
  /** Its highest stage, which decides who hears: easing must not leave an unanswered alert with nobody to call. */
  stage: Stage
  /** How many people down the chain it has gone, and when it last moved on. */
  reach: number
  reachedAtMs: number
  /** By route. `takenAtMs`, on the wall clock, is when its service first took a message. */
  told: Record<string, { atMs: number; sends: number; takenAtMs?: number }>
  endedAtMs: number | null
}

interface Parts {
  ledger: Ledger
  /** All but relays. */
  routes: Route[]
  times: NotifySettings['escalation']
  outbox: Outbox
  health: Health
  receipts: Receipts
}

function isSame(a: Alert, b: Alert): boolean {
  return a.id === b.id && a.raisedAtMs === b.raisedAtMs
}

function hasSettled({ alert, endedAtMs }: Chase, nowMs: number): boolean {
  return endedAtMs !== null && nowMs - endedAtMs >= ruleFor(alert).offMs
}

/** Decides who is told what, and when, by comparing the open alerts with what has been said so far. */
export class Escalation {
  private readonly state: { chases: Chase[] }
  /** By route and matter: until when a rationed alert may not ring that phone again. */
  private readonly rations: Record<string, number>

  constructor(private readonly parts: Parts) {
    this.state = parts.ledger.open('escalation', { chases: [] })
    this.rations = parts.ledger.open('rations', {})
  }

  /** Whether people are still being called about it. */
  pursues(alert: Alert, nowMs: number): boolean {
    return this.state.chases.some((chase) => isSame(chase.alert, alert) && !hasSettled(chase, nowMs))
  }

  /** A service has taken a message that asks for an answer to it. */
  taken(alert: Alert, route: Route, wallMs: number): void {
    const told = this.chaseOf(alert)?.told[route.id]
    if (!told) return
    told.takenAtMs ??= wallMs
    this.parts.ledger.touch(this.state)
  }

  /** Whether a message about it had gone to this person by then, and was not merely waiting to, or refused. */
  wasTold(alert: Alert, name: string, byWallMs: number): boolean {
    const told = this.chaseOf(alert)?.told
    return this.parts.routes.some(({ id, recipient }) => {
      const takenAtMs = told?.[id]?.takenAtMs
      return recipient.name === name && takenAtMs !== undefined && takenAtMs <= byWallMs
    })
  }

  sync(alerts: Alert[], time: Time): void {
    for (const alert of alerts) {
      if (!this.chaseOf(alert)) this.begin(alert, time.monoMs)
    }
    for (const chase of this.state.chases) {
      const open = alerts.find((alert) => isSame(alert, chase.alert))
      const last = chase.alert
      this.notice(
        chase,
        open ?? { ...last, active: false, endedAtMs: last.endedAtMs ?? time.wallMs },
        time.monoMs,
      )
      if (chase.alert.active) {
        if (!isQuiet(chase.alert)) this.pursue(chase, time.monoMs)
        continue
      }
      const settled = hasSettled(chase, time.monoMs)
      const othersStand = alerts.some(
        (alert) => alert.active && alert.kind !== 'channel' && alert.matter !== null,
      )
      this.finish(chase, settled, othersStand)
      if (settled && !open) this.forget((other) => other === chase)
    }
  }

  private chaseOf(alert: Alert): Chase | undefined {
    return this.state.chases.find((chase) => isSame(chase.alert, alert))
  }

  private begin(alert: Alert, nowMs: number): void {
    const givesWay = (old: Alert): boolean => old.key === alert.key || overtakes(alert, old)
    const earlier = this.state.chases.filter((chase) => givesWay(chase.alert))
    this.forget((chase) => earlier.includes(chase))
    this.drop('a later alert took its place', (job) => givesWay(job.alert))
    const chase = { alert, stage: alert.stage, reach: 1, reachedAtMs: nowMs, told: {}, endedAtMs: null }
    for (const { told, reachedAtMs, alert: old } of earlier) {
      // Whoever holds the old order must get the new one.
      const furthest = this.chain(chase).findLastIndex((person) => person.some(({ id }) => told[id]))
      chase.reach = Math.max(chase.reach, furthest + 1)
      // A rising wind must not keep resetting the time that an absent person has to answer.
      if (old.active && old.acknowledgedBy === null)
        chase.reachedAtMs = Math.min(chase.reachedAtMs, reachedAtMs)
    }
    this.state.chases.push(chase)
  }

  /** Takes in how an alert has changed. */
  private notice(chase: Chase, alert: Alert, nowMs: number): void {
    const last = chase.alert
    if (
      last.active !== alert.active ||
      last.acknowledgedBy !== alert.acknowledgedBy ||
      last.stage !== alert.stage
    ) {
      this.parts.ledger.touch(this.state)
    }
    chase.alert = alert
    chase.endedAtMs = alert.active ? null : (chase.endedAtMs ?? nowMs)
    if (isAtLeast(alert.stage, chase.stage)) chase.stage = alert.stage
    const { outbox } = this.parts
    if (alert.active && !last.active) {
      this.drop('the alert came back', (job) => job.alert.id === alert.id && job.change === 'ended')
    }
    if (alert.acknowledgedBy !== null && last.acknowledgedBy === null) {
      // One person's answer does not excuse the others from hearing of an evacuation.
      const owed = (route: Route): boolean =>
        route.machine || isAtLeast(chase.stage, 'evacuate') || owes(route, alert)
      this.drop(
        'the alert was acknowledged',
        (job, route) =>
          job.alert.id === alert.id && isUrgent(job) && !(job.change === 'raised' && owed(route)),
      )
      for (const route of this.told(chase))
        if (route.machine) outbox.add(route, { change: 'acknowledged', alert })
    }
    if (alert.active && alert.severity < last.severity) {
      this.parts.ledger.touch(this.state)
      const lifted = isAtLeast(last.stage, 'evacuate') && !isAtLeast(alert.stage, 'evacuate')
      for (const route of this.told(chase))
        if (route.machine || lifted) this.replace(route, { change: 'eased', alert })
    }
  }

  private pursue(chase: Chase, nowMs: number): void {
    const { alert } = chase
    const { times, health } = this.parts
    const unanswered = alert.acknowledgedBy === null
    const everyone = isAtLeast(chase.stage, 'evacuate') || ruleFor(alert).pages === 'everyone'
    const chain = alert.matter === null ? [] : this.chain(chase)
    // The first person's time to answer starts once there is something to tell them.
    if (alert.matter === null) chase.reachedAtMs = nowMs
    while (unanswered && !everyone && chase.reach < chain.length) {
      const unreachable = chain[chase.reach - 1]?.every((route) => health.isDown(route, nowMs))
      if (!unreachable && nowMs - chase.reachedAtMs < times.next_after) break
      Object.assign(chase, { reach: chase.reach + 1, reachedAtMs: nowMs })
      this.parts.ledger.touch(this.state)
    }
    const people = everyone ? chain : chain.slice(0, unanswered ? chase.reach : 0)
    const machines = this.audience(chase).filter(({ machine }) => machine)
    const owners = this.parts.routes.filter((route) => owes(route, alert))
    for (const route of new Set([...machines, ...people.flat(), ...owners])) {
      if (alert.kind === 'channel' && !health.canTell(route, alert)) continue
      const told = chase.told[route.id]
      const isRationed = ruleFor(alert).rationMs > 0 && !route.machine
      if (told && (isRationed || !unanswered || !this.isRepeatDue(route, alert, told, nowMs))) continue
      if (isRationed && !this.takeRation(route, alert, nowMs)) continue
      chase.told[route.id] = { ...told, atMs: nowMs, sends: (told?.sends ?? 0) + 1 }
      this.parts.ledger.touch(this.state)
      this.parts.outbox.add(route, { change: told ? 'repeated' : 'raised', alert })
    }
  }

  private takeRation(route: Route, alert: Alert, nowMs: number): boolean {
    const key = `${route.id} ${alert.kind} ${alert.matter ?? alert.key}`
    if (nowMs < (this.rations[key] ?? -Infinity)) return false
    this.rations[key] = nowMs + ruleFor(alert).rationMs
    this.parts.ledger.touch(this.rations)
    return true
  }

  private isRepeatDue(route: Route, alert: Alert, told: Chase['told'][string], nowMs: number): boolean {
    const { times, outbox, receipts } = this.parts
    const waitMs = Math.max(times.repeat_after, told.sends < QUICK_SENDS ? 0 : SLOW_REPEAT_MS)
    if (route.machine || nowMs - told.atMs < waitMs || receipts.isRepeating(route, alert)) return false
    const waiting = outbox.waitingFor(route).find((job) => job.alert.id === alert.id && isUrgent(job))
    if (!waiting) return true
    // One that has yet to get through is brought up to date, and its repeat counts from about when it does.
    waiting.alert = alert
    told.atMs = nowMs
    return false
  }

  /** Forgetting who was told means that an alert which comes back is news to them again. */
  private finish(chase: Chase, settled: boolean, othersStand: boolean): void {
    const { onMs, once, rationMs } = ruleFor(chase.alert)
    for (const route of this.told(chase)) {
      // A machine hears at once, unless a quick return would be the same alert.
      if (!settled && !(route.machine && onMs === 0)) continue
      delete chase.told[route.id]
      this.parts.ledger.touch(this.state)
      if (route.machine || !(once || rationMs > 0))
        this.replace(route, { change: 'ended', alert: chase.alert, othersStand })
      else if (!once)
        this.drop('the alert ended', (job) => job.routeId === route.id && job.alert.id === chase.alert.id)
    }
  }

  private replace(route: Route, news: News): void {
    this.drop(`the alert ${news.change}`, (job) => job.routeId === route.id && job.alert.id === news.alert.id)
    this.parts.outbox.add(route, news)
  }

  /** A relay's commands name alerts too, and are not ours to drop. */
  private drop(why: string, matches: (job: Job, route: Route) => boolean): void {
    this.parts.outbox.drop(why, (job, route) => this.parts.routes.includes(route) && matches(job, route))
  }

  private audience({ stage, alert }: Chase): Route[] {
    return this.parts.routes.filter((route) => hears(route, { stage, structureId: alert.structureId }))
  }

  /** The people who hear of it, in the site file's order, each as the routes to them. */
  private chain(chase: Chase): Route[][] {
    if (ruleFor(chase.alert).pages === 'nobody') return []
    const routes = this.audience(chase).filter((route) => !route.machine)
    const people = new Set(routes.map((route) => route.recipient))
    return [...people].map((person) => routes.filter((route) => route.recipient === person))
  }

  private told(chase: Chase): Route[] {
    return this.parts.routes.filter((route) => chase.told[route.id])
  }

  private forget(matches: (chase: Chase) => boolean): void {
    this.state.chases = this.state.chases.filter((chase) => !matches(chase))
    this.parts.ledger.touch(this.state)
  }
}
