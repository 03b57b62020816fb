// The third step: all that people must be told about one structure. At keep-clear, nothing may send anyone toward it.
import type { Condition } from '../alerts.ts'
import {
  clockText,
  factorText,
  gustText,
  heightText,
  localText,
  settingText,
  type DisplayUnits,
  type Locale,
} from '../display.ts'
import { limitWords, speedText } from '../limit.ts'
import { actionText, causeText, orderDetail, orderHeadline, ratingText } from '../orders.ts'
import {
  isBeyondRating,
  isEvacuation,
  lastRatingMph,
  planSteps,
  STAGES,
  type PlanStep,
  type Action,
} from '../plan.ts'
import { isScreen } from '../structures/types.ts'
import type { Time } from '../time.ts'
import { overdueActions, standingActions } from './duties.ts'
import { overdue, positionOf } from './height.ts'
import { heldOdds, isWorthAMessage, outlookOdds } from './odds.ts'
import type { SensorState } from './sensor.ts'
import { sensorName, type Monitored, type Order } from './state.ts'
import { checkAt } from './view.ts'
import { doubtText } from './warnings.ts'
import { governingGust, missingSensors, windOf } from './wind.ts'

type Wording = Pick<Condition, 'kind' | 'stage' | 'headline' | 'detail'> & Partial<Condition>

/** By what is ordered and not by its rank, which means something else once a restart has brought a new plan. */
function severityOf({ config }: Monitored, { stage, requiredHeightFt, level, rank }: Order): number {
  const place = rank - planSteps(config.structure.plan).findIndex((step) => step.stage === stage)
  return 1e6 * STAGES.indexOf(stage) - 1e3 * (requiredHeightFt ?? 0) + (level ? 2 * place : 0)
}

function preparation({ name, stage, requiredHeightFt, inclusive }: PlanStep, units: DisplayUnits): string {
  if (name) return `prepare for “${name}”`
  if (stage === 'evacuate') return 'prepare to evacuate'
  if (stage === 'keep-clear') return 'prepare to keep everyone clear'
  if (stage === 'standby' || inclusive) return 'crew to standby'
  return `prepare to lower to ${heightText(requiredHeightFt ?? 0, units)}`
}

function ownersOf(actions: Action[], lowerer?: string): string[] | undefined {
  const owners = [...actions.map(({ who }) => who), lowerer].flatMap((who) => who ?? [])
  return owners.length > 0 ? owners : undefined
}

function aboutOrder(monitored: Monitored, locale: Locale, time: Time): Wording[] {
  const { config, state } = monitored
  const { order, owed, confirmed } = state
  const { plan } = config.structure
  const { units } = locale
  const step = order && planSteps(plan)[order.rank]
  // Only a height sensor can put a screen too high for no action.
  if (!order || !step || (step.rank === 0 && owed.length === 0)) return []
  const undone = standingActions(monitored).filter(({ id }) => !state.done[id])
  const saysBoth = order.stage === 'evacuate' && owed.length > 0 && !step.name
  const wind = windOf(monitored)
  const governing = governingGust(monitored, wind) ?? order.cause
  const beyond = isBeyondRating(plan, wind.peak?.gustMph)
  const height = heightText(order.requiredHeightFt ?? 0, units)
  const why = beyond
    ? `${causeText(governing, locale)}, past its ${ratingText(plan, lastRatingMph(plan) ?? 0, units)} rating`
    : causeText(order.cause, locale)
  const wordings: Wording[] = [
    {
      kind: 'order',
      stage: order.stage,
      severity: severityOf(monitored, order) + Number(beyond),
      episode: state.episode,
      replaces: [`outlook:${state.id}`, `not-lowered:${state.id}`, `overdue:${state.id}`],
      headline: orderHeadline(
        plan,
        { ...step, ...(order.stage !== step.stage && { name: null, stage: order.stage }) },
        units,
      ),
      owners: ownersOf(undone, owed.length > 0 && order.stage !== 'keep-clear' ? plan.loweredBy : undefined),
      detail: saysBoth ? `${why}. Lower screen to ${height}` : why,
      instruction: orderDetail(plan, step, units, {
        actions: undone,
        withHeight: owed.length > 0 && !saysBoth,
      }),
    },
  ]

  const late = overdue(config, state, time)
  if (late) {
    const it = isScreen(config.structure) ? 'SCREEN' : 'STRUCTURE'
    wordings.push({
      kind: 'not-lowered',
      stage: 'lower',
      episode: late.episode,
      owners: ownersOf([], order.stage === 'keep-clear' ? undefined : plan.loweredBy),
      headline:
        order.stage === 'keep-clear'
          ? `${it} MAY STILL BE UP`
          : `${it} NOT CONFIRMED AT ${height.toUpperCase()}`,
      detail: `over ${settingText(config.loweringMs)} since the order, ${causeText(order.cause, locale)}`,
    })
  }

  // An easing lets a confirmation lapse, and that alone is no cause for alarm.
  const excused = confirmed?.lapsed && owed.length === 0
  const check = checkAt(config, governing.gustMph, positionOf(config, state))
  if (check && check.factor < check.requiredFactor && !excused) {
    wordings.push({
      kind: 'low-factor',
      stage: 'lower',
      severity: check.factor < 1 ? 1 : 0,
      headline: `FACTOR OF SAFETY UNDER ${check.factor < 1 ? 1 : check.requiredFactor}`,
      detail: `${check.name} ${factorText(check.factor)}, ${causeText(governing, locale)}`,
    })
  }
  return wordings.filter(({ kind }) => kind !== 'order' || step.rank > 0)
}

function aboutActions(monitored: Monitored, locale: Locale, time: Time): Wording[] {
  const { order } = monitored.state
  const late = overdueActions(monitored, time)
  const [first] = late
  if (!order || !first) return []
  return [
    {
      kind: 'overdue',
      stage: order.stage === 'standby' ? 'standby' : 'lower',
      episode: Math.max(...late.map(({ dueMs }) => dueMs)),
      headline:
        late.length > 1 ? `${late.length} ACTIONS NOT CONFIRMED` : `NOT CONFIRMED: ${first.action.what}`,
      detail: `past the time allowed, ${causeText(order.cause, locale)}`,
      owners: ownersOf(late.map(({ action }) => action)),
      instruction: late.map(({ action }) => actionText({ ...action, withinMs: null })).join(' '),
    },
  ]
}

function aboutMissedGust({ state }: Monitored, { units, timeZone }: Locale): Wording[] {
  const { missed, blind, order } = state
  if (!missed) return []
  const headline = blind || !order || isEvacuation(order) ? 'AN EARLIER GUST WAS MISSED' : 'INSPECTION NEEDED'
  const detail = `gust ${gustText(missed.gustMph, units)} on ${localText(missed.atMs, timeZone).slice(0, 16)}, reported late`
  return [{ kind: 'check', stage: 'lower', headline, detail }]
}

function aboutOutlook(monitored: Monitored, { units }: Locale): Wording[] {
  const { config, state } = monitored
  const { advice, advisedRank } = state
  const advised = planSteps(config.structure.plan)[advisedRank ?? -1]
  if (!advice || !advised?.gust) return []
  const soon = advice.source === 'site' ? ' soon' : ''
  const speed = (advised.inclusive ? speedText : limitWords)(advised.gust, units)
  const odds = outlookOdds(monitored)
  const chance =
    odds &&
    `. About 1 in ${Math.round(1 / odds.share)} that it passes ${speedText(odds.limit, units)} in 15 minutes`
  const why = advice.basis ? `because of ${advice.basis.reason}` : 'from the weather forecast'
  return [
    {
      kind: 'outlook',
      // Advice is never as urgent as the order that it foresees.
      stage: isEvacuation(advised) ? 'lower' : 'standby',
      severity: advised.rank,
      headline: `Expect ${speed}${soon}: ${preparation(advised, units)}`,
      detail: advice.source === 'site' ? `from the site's own wind${chance ?? ''}` : why,
      matter: isWorthAMessage(monitored)
        ? `${state.id} ${heldOdds(monitored)?.limitMph ?? advised.fromMph}`
        : null,
    },
  ]
}

function aboutSensors(monitored: Monitored, { units, timeZone }: Locale): Wording[] {
  const { state, sensors } = monitored
  const trouble = (sensor: SensorState): string => {
    const doubt = doubtText(sensor, units)
    if (doubt) return `${sensorName(monitored, sensor.id)} ${doubt}`
    const since = sensor.last ? `last reading at ${clockText(sensor.last.atMs, timeZone)}` : 'no reading yet'
    return sensors.length > 1 ? `${sensorName(monitored, sensor.id)}, ${since}` : since
  }
  const wordings: Wording[] = []
  if (state.blind) {
    const missing = missingSensors(monitored)
    const [latest] = missing.toSorted((a, b) => (b.last?.atMs ?? 0) - (a.last?.atMs ?? 0))
    const slow = missing.length < sensors.length ? '. What is left is too slow for a gust' : ''
    const detail = latest ? trouble(latest) + slow : 'it has no sensor'
    wordings.push({ kind: 'no-data', stage: 'lower', headline: 'NO WIND DATA', detail })
  }
  for (const sensor of sensors) {
    const add = (name: string, headline: string, detail = trouble(sensor)): unknown =>
      wordings.push({
        kind: 'sensor',
        key: `${name}:${state.id}:${sensor.id}`,
        stage: 'standby',
        headline,
        detail,
      })
    const { fault, twins, id } = sensor
    if (fault === 'stuck' || fault === 'dropped') add('frozen', 'A SENSOR MAY BE STUCK')
    if (fault === 'silent' && sensors.length > 1) add('silent', 'A SENSOR IS SILENT')
    if (fault === 'gappy' && sensors.length > 1) add('silent', 'A SENSOR KEEPS CUTTING OUT')
    if (fault === 'deserted') add('twins', 'TWO DEVICES SHARED ONE SENSOR ID')
    else if (twins.length > 0 && fault !== 'silent')
      add(
        'twins',
        'TWO DEVICES SHARE ONE SENSOR ID',
        `both send as ${id}. The higher governs: give each its own id`,
      )
  }
  return wordings
}

export function conditionsOf(monitored: Monitored, locale: Locale, time: Time): Condition[] {
  const { id: structureId, structure } = monitored.config
  const keepClear = monitored.state.order?.stage === 'keep-clear'
  return [aboutOrder, aboutActions, aboutMissedGust, aboutOutlook, aboutSensors]
    .flatMap((about) => about(monitored, locale, time))
    .map((wording) => ({
      key: `${wording.kind}:${structureId}`,
      structureId,
      subject: structure.name,
      severity: 0,
      ...wording,
      headline: keepClear && wording.kind !== 'order' ? `KEEP CLEAR. ${wording.headline}` : wording.headline,
    }))
}
