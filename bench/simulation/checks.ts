// The four promises, judged at every step from what a dashboard shows. It shares no code with the monitor.
import type { AlertView, SiteView, StructureView } from '../../core/view.ts'
import type { Deed } from './crew.ts'
import { rowFor, STAGES, type TruePlan } from './plans.ts'
import type { Truth } from './truth.ts'

const S = 1000
/** Time enough for three failed tries, or for the next person in the chain. */
const TELLING_MS = 200 * S
const EVACUATE = STAGES.indexOf('evacuate')

export class Violation extends Error {}

export interface Moment {
  nowMs: number
  /** Time for which the server has been up. */
  upMs: number
  loweringMs: number
  plan: TruePlan
  sensors: Truth[]
  trueHeightFt: number
  /** The levels whose work has really been done. */
  done: ReadonlySet<string>
  /** The highest gust that was delivered just now. */
  freshMph: number
}

const rankOf = ({ stage }: { stage: string | null }): number => STAGES.indexOf(stage ?? 'normal')

export class Checks {
  private last: StructureView | undefined
  private cleared = false
  private lastAlertId = 0
  /** A worsening that nobody is known to have heard of, by an alert later than this one. */
  private untold: { sinceMs: number; afterId: number; stage: string | null; heightFt: number } | undefined
  private unchased: { sinceMs: number } | undefined
  /** Since when each action has been owed. */
  private owed = new Map<string, number>()
  private orderIds: string[] = []

  constructor(readonly id: string) {}

  /** An order has reached someone's phone, or someone has answered it. */
  heard(alertId: string): void {
    if (this.orderIds.includes(alertId) && Number(alertId) > (this.untold?.afterId ?? 0))
      this.untold = undefined
  }

  done(deed: Deed): void {
    if (deed.type === 'answered') this.heard(deed.alertId)
    else if (deed.structureId === this.id && deed.type === 'all-clear') this.cleared = true
  }

  judge(site: SiteView, view: StructureView, moment: Moment): void {
    const alerts = site.alerts.filter(({ structureId }) => (structureId ?? this.id) === this.id)
    this.neverTooMild(view, moment)
    this.neverFalselyLive(view, moment)
    this.noteWorsening(view, moment)
    this.alwaysChased(view, alerts, moment)
    this.actionsChased(view, alerts, moment)
    this.alwaysHeard(view, alerts, moment)
    this.last = view
    this.cleared = false
    this.lastAlertId = Math.max(this.lastAlertId, ...site.alerts.map(({ id }) => Number(id)))
  }

  private fail(text: string): never {
    throw new Violation(`${this.id}: ${text}`)
  }

  private neverTooMild(view: StructureView, { plan, sensors, done }: Moment): void {
    let gustMph = 0
    for (const { gusts } of sensors) for (const gust of gusts) gustMph = Math.max(gustMph, gust.gustMph)
    const row = rowFor(plan, gustMph, done)
    const tooEarly =
      row.name && plan.rows.findIndex(({ name }) => name === view.level) < plan.rows.indexOf(row)
    if (tooEarly || rankOf(view) < rankOf(row) || (view.requiredHeightFt ?? plan.tallestFt) > row.heightFt)
      this.fail(
        `the order is ${view.stage} at ${view.requiredHeightFt} ft, while ${gustMph} mph must still govern`,
      )
    if (this.last && rankOf(this.last) >= EVACUATE && rankOf(view) < rankOf(this.last) && !this.cleared)
      this.fail('an evacuation eased with no all-clear')
  }

  private neverFalselyLive(view: StructureView, { sensors, nowMs }: Moment): void {
    const quickestMs = Math.min(...sensors.map(({ sensor }) => sensor.plan.intervalMs))
    const able = sensors.filter(({ sensor }) => sensor.plan.intervalMs === quickestMs)
    const slowIsNew = sensors.some((truth) => !able.includes(truth) && !truth.isKnown)
    if (view.live && !slowIsNew && !able.some((truth) => truth.isBelievable(nowMs)))
      this.fail(`${view.gustMph} mph is shown as live, though no gust sensor can be believed`)
  }

  private noteWorsening(view: StructureView, { plan, upMs, freshMph, done }: Moment): void {
    const { last } = this
    const heightFt = view.requiredHeightFt ?? plan.tallestFt
    const lower = heightFt < (last?.requiredHeightFt ?? plan.tallestFt)
    const hadDropped = last?.allClear === 'ready' || last?.allClear === 'needs-inspection'
    const returned = hadDropped && rankOf(rowFor(plan, freshMph, done)) >= EVACUATE
    if (lower) this.unchased = { sinceMs: upMs }
    if (lower || returned || rankOf(view) > rankOf(last ?? { stage: null }))
      this.untold = { sinceMs: upMs, afterId: this.lastAlertId, stage: view.stage, heightFt }
  }

  private alwaysChased(view: StructureView, alerts: AlertView[], moment: Moment): void {
    const tooHigh = moment.trueHeightFt > (view.requiredHeightFt ?? Infinity)
    if (tooHigh && view.lowering !== 'due')
      this.fail(
        `the screen is at ${moment.trueHeightFt} ft, above the order, and lowering is "${view.lowering}"`,
      )
    const chased = alerts.some((each) => each.kind === 'not-lowered' && each.active && !each.acknowledgedBy)
    if (!tooHigh || chased) this.unchased = undefined
    if (moment.upMs - (this.unchased?.sinceMs ?? Infinity) > moment.loweringMs + 5 * S)
      this.fail(`the screen is still at ${moment.trueHeightFt} ft, and nobody is chased for the new order`)
  }

  private actionsChased(view: StructureView, alerts: AlertView[], { plan, done, upMs }: Moment): void {
    const inForce = plan.rows.slice(0, plan.rows.findIndex(({ name }) => name === view.level) + 1)
    const owed = inForce.filter(
      ({ name = '', withinS, unlessDone }) =>
        withinS && !unlessDone && !done.has(name) && view.stage !== 'keep-clear',
    )
    this.owed = new Map(owed.map(({ name = '' }) => [name, this.owed.get(name) ?? upMs]))
    for (const { name = '', withinS = 0 } of owed) {
      if (view.actions.find(({ what }) => what === name)?.doneBy !== null)
        this.fail(`the work of ${name} is not done, and is not shown as owed`)
      const chased = alerts.some(
        ({ kind, active, text }) => kind === 'overdue' && active && text.includes(name),
      )
      if (!chased && upMs - (this.owed.get(name) ?? upMs) > (withinS + 5) * S)
        this.fail(`the work of ${name} is past its time, and nobody is chased`)
    }
  }

  private alwaysHeard(view: StructureView, alerts: AlertView[], { upMs }: Moment): void {
    const { untold } = this
    this.orderIds = alerts.filter(({ kind }) => kind === 'order').map(({ id }) => id)
    if (!untold) return
    const over = rankOf(view) < rankOf(untold) || (view.requiredHeightFt ?? 0) > untold.heightFt
    if (!this.orderIds.some((id) => Number(id) > untold.afterId) && !over)
      this.fail(`the order to ${untold.stage} raised no new alert`)
    if (over || alerts.some(({ kind, active }) => kind === 'channel' && active)) this.untold = undefined
    else if (upMs - untold.sinceMs > TELLING_MS)
      this.fail(`the order to ${untold.stage} reached nobody, and no alert says so`)
  }
}
