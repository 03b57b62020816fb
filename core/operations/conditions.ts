import type { Condition } from '../alerts.ts'
import { clockText, localText } from '../display.ts'
import { HOLD_HEADLINES } from '../orders.ts'
import { DAY_MS, type Time } from '../time.ts'
import { LIGHTNING_NEAR } from '../weather/conditions.ts'
import { dailyChecks } from './operations.ts'
import type { OperationsConfig, OperationsState } from './state.ts'

const OVERSTAY_NOTICE_MS = 7 * DAY_MS

/** `keepClear` is whether any structure is at that stage, when no reminder may send anyone toward it. */
export function operationsConditions(
  config: OperationsConfig,
  state: OperationsState,
  keepClear: boolean,
  time: Time,
): Condition[] {
  const site = { structureId: null, subject: config.siteName, severity: 0 }
  const conditions = state.holds.map(({ kind, reason, by, sinceMs }): Condition => {
    const detail = `called at ${clockText(sinceMs, config.timeZone)} by ${by}${reason && `: ${reason}`}`
    const stage = kind === 'other' ? 'lower' : 'evacuate'
    const replaces = kind === 'lightning' ? LIGHTNING_NEAR : undefined
    return {
      ...site,
      stage,
      replaces,
      headline: HOLD_HEADLINES[kind],
      key: `hold:${kind}`,
      kind: 'hold',
      detail,
    }
  })
  if (!state.event) return conditions

  const lead = keepClear ? 'KEEP CLEAR. ' : ''
  const overdue = config.lists.daily.filter(({ id }) => state.overdue[id]).map(({ label }) => label)
  if (overdue.length > 0) {
    const detail = keepClear
      ? 'to be done after the all-clear'
      : `due by ${config.checksDueBy}: ${overdue.join('; ')}`
    const headline = `${lead}DAILY CHECKS OVERDUE`
    conditions.push({ ...site, key: 'checks-overdue', kind: 'check', stage: 'standby', headline, detail })
  }
  for (const { id, label } of dailyChecks(config, state)) {
    const result = state.checks[id]
    if (result?.passed !== false) continue
    const detail = `${label} at ${clockText(result.atMs, config.timeZone)}: ${result.note}`
    const headline = `${lead}DAILY CHECK FAILED`
    conditions.push({ ...site, key: `check-failed:${id}`, kind: 'check', stage: 'lower', headline, detail })
  }

  for (const { id, name, maxDaysInPlace } of config.structures) {
    const endMs = state.event.startedAtMs + (maxDaysInPlace ?? Infinity) * DAY_MS
    if (time.wallMs < endMs - OVERSTAY_NOTICE_MS) continue
    const past = time.wallMs >= endMs
    conditions.push({
      key: `overstay:${id}`,
      kind: 'overstay',
      structureId: id,
      subject: name,
      stage: past ? 'lower' : 'standby',
      severity: Number(past),
      headline: past ? 'UP LONGER THAN ITS DESIGN ALLOWS' : 'DESIGN PERIOD ENDS SOON',
      detail: `its ${maxDaysInPlace} days end on ${localText(endMs, config.timeZone).slice(0, 10)}: ask the engineer`,
    })
  }
  return conditions
}
