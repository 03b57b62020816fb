import type { Alert } from '../core/alerts.ts'
import { clockText } from '../core/display.ts'
import type { DeliveryEvent } from '../core/events.ts'
import { MINUTE_MS, SECOND_MS, type Time } from '../core/time.ts'
import type { DrillView } from '../core/view.ts'
import type { News } from './channel.ts'
import type { Ledger } from './ledger.ts'
import type { Outbox } from './outbox.ts'
import type { Route } from './routes.ts'
import { testAlert, type Site } from './wording.ts'

const SIREN_MS = 3 * SECOND_MS
/** After this nothing more is tried and no phone keeps ringing, though a late answer still counts. */
const TRYING_MS = 5 * MINUTE_MS

type Person = DrillView['recipients'][number]

interface Run {
  alert: Alert
  startedAtMs: number
  over: boolean
  view: DrillView
  /** It has gone to people one at a time, and sounds no siren. */
  single?: boolean
}

export function isDrillId(alertId: string): boolean {
  return alertId.startsWith('d')
}

/** The latest test of every route, and who has answered it. */
export class Drill {
  private readonly state: { run?: Run }

  constructor(
    private readonly ledger: Ledger,
    private readonly routes: Route[],
    private readonly outbox: Outbox,
  ) {
    this.state = ledger.open('drill', {})
  }

  /** Replaced, never changed in place, so that a caller can tell a change by comparing. */
  get view(): DrillView | null {
    return this.state.run?.view ?? null
  }

  get alert(): Alert | undefined {
    return this.state.run?.alert
  }

  /** With `only`, it goes to that person alone, and those who were just tested so keep their results. */
  start(by: string, site: Site, { monoMs, wallMs }: Time, only?: string): void {
    const single = only !== undefined
    const joined = single && this.state.run?.single && !this.state.run.over ? this.state.run : undefined
    if (!joined) this.end('another drill began')
    const detail = `wind alert drill at ${clockText(wallMs, site.timeZone)}. Please acknowledge`
    const words = { headline: 'TEST ONLY', subject: site.name, detail }
    const alert = joined?.alert ?? testAlert(`d${Math.trunc(wallMs).toString(36).slice(-6)}`, words, wallMs)
    const tested = this.routes.filter(({ recipient }) => !single || recipient.name === only)
    const people = [...new Set(tested.map((route) => route.recipient))].map((recipient): Person => {
      const routes = tested.filter((route) => route.recipient === recipient)
      return {
        name: recipient.name,
        answeredAtMs: null,
        canAnswer: routes.some((route) => !route.machine),
        channels: routes.map((route) => ({ channel: route.channelName, status: 'queued', detail: '' })),
      }
    })
    const recipients = [...(joined?.view.recipients.filter(({ name }) => name !== only) ?? []), ...people]
    const view = { startedAtMs: joined?.view.startedAtMs ?? wallMs, by, recipients }
    this.state.run = { alert, startedAtMs: monoMs, over: false, view, single }
    this.ledger.touch(this.state)
    for (const route of tested) if (!route.channel.onUntil) this.outbox.add(route, { change: 'drill', alert })
  }

  /** A test must not ring on beside a real evacuation, which it could make people doubt. */
  tick(nowMs: number, evacuating: boolean): void {
    const { run } = this.state
    if (evacuating) this.end('a real evacuation began')
    else if (run && nowMs - run.startedAtMs >= TRYING_MS) this.end('not accepted in 5 min')
  }

  /** The drill's alert, for the moment in which sirens sound for it. */
  sounding(nowMs: number): Alert | undefined {
    const { run } = this.state
    return run && !run.over && !run.single && nowMs - run.startedAtMs < SIREN_MS ? run.alert : undefined
  }

  awaits(alertId: string, name: string): boolean {
    const { run } = this.state
    if (run?.alert.id !== alertId || run.over) return false
    return run.view.recipients.some((person) => person.name === name && person.answeredAtMs === null)
  }

  answer(alertId: string, name: string, wallMs: number): void {
    this.amend(alertId, name, (person) => ({ ...person, answeredAtMs: person.answeredAtMs ?? wallMs }))
  }

  note({ change, alert }: News, route: Route, outcome: DeliveryEvent['outcome'], reason: string): void {
    if (change !== 'drill') return
    const unproven =
      outcome === 'accepted' && route.channel.onUntil && 'the relay switched: check that it sounded'
    const status = outcome === 'dropped' ? 'failed' : outcome
    this.amend(alert.id, route.recipient.name, (person) => ({
      ...person,
      channels: person.channels.map((each) => {
        if (each.channel !== route.channelName) return each
        // Why it kept failing says more than why it was given up.
        return { ...each, status, detail: (outcome === 'dropped' && each.detail) || unproven || reason }
      }),
    }))
  }

  private end(why: string): void {
    const { run } = this.state
    if (!run || run.over) return
    run.over = true
    this.ledger.touch(this.state)
    this.outbox.drop(why, (job) => job.change === 'drill')
  }

  private amend(alertId: string, name: string, change: (person: Person) => Person): void {
    const { run } = this.state
    if (run?.alert.id !== alertId) return
    const recipients = run.view.recipients.map((person) => (person.name === name ? change(person) : person))
    run.view = { ...run.view, recipients }
    this.ledger.touch(this.state)
  }
}
