import type { Condition } from '../alerts.ts'
import {
  clockText,
  durationText,
  factorText,
  gustText,
  heightText,
  limitText,
  localText,
  type DisplayUnits,
} from '../display.ts'
import { orderHeadline } from '../orders.ts'
import { isAtLeast, planSteps, STAGES, type PlanStep } from '../plan.ts'
import type { Time } from '../time.ts'
import { isFrozen } from './sensor.ts'
import {
  governingGust,
  positionOf,
  sensorOf,
  windOf,
  type Cause,
  type MonitorConfig,
  type MonitorState,
} from './state.ts'
import { checkAt, isBeyondRating } from './view.ts'

export interface Locale {
  units: DisplayUnits
  timeZone: string
}

const CAUSES = {
  measured: 'gust',
  declared: 'declared gust',
  site: 'expected gust',
  forecast: 'forecast gust',
}

function causeText({ source, gustMph, atMs }: Cause, { units, timeZone }: Locale): string {
  return `${CAUSES[source]} ${gustText(gustMph, units)} at ${clockText(atMs, timeZone)}`
}

/** By what is ordered and not by its rank, which means something else once a restart has brought a new plan. */
function severityOf({ stage, requiredHeightFt }: PlanStep): number {
  return 1e6 * STAGES.indexOf(stage) - 1e3 * (requiredHeightFt ?? 0)
}

function preparation({ stage, requiredHeightFt, inclusive }: PlanStep, units: DisplayUnits): string {
  if (stage === 'evacuate') return 'prepare to evacuate'
  if (stage === 'keep-clear') return 'prepare to keep everyone clear'
  if (stage === 'standby' || inclusive) return 'crew to standby'
  return `prepare to lower to ${heightText(requiredHeightFt ?? 0, units)}`
}

/** All that people must be told about one structure. At keep-clear, nothing here may send anyone toward it. */
export function structureConditions(
  config: MonitorConfig,
  state: MonitorState,
  locale: Locale,
  time: Time,
): Condition[] {
  const { id: structureId, structure } = config
  const { units, timeZone } = locale
  const { order, advice, missed } = state
  const steps = planSteps(structure.plan)
  const keepClear = order?.stage === 'keep-clear'
  const conditions: Condition[] = []
  type Wording = Pick<Condition, 'stage' | 'headline' | 'detail'> & Partial<Condition>
  const add = (kind: Condition['kind'], wording: Wording): void => {
    const headline = keepClear && kind !== 'order' ? `KEEP CLEAR. ${wording.headline}` : wording.headline
    const key = `${kind}:${structureId}`
    conditions.push({ key, kind, structureId, subject: structure.name, severity: 0, ...wording, headline })
  }

  const step = order && steps[order.rank]
  if (order && step && order.rank > 0) {
    const wind = windOf(config, state)
    const governing = governingGust(config, state, wind) ?? order.cause
    const beyond = isBeyondRating(config, wind)
    const rating = limitText(structure.plan.frameRatedGustMph ?? 0, units)
    add('order', {
      stage: order.stage,
      severity: severityOf(step) + Number(beyond),
      replaces: `outlook:${structureId}`,
      headline: orderHeadline(structure.plan, step, units),
      detail: beyond
        ? `${causeText(governing, locale)}, past its ${rating} rating`
        : causeText(order.cause, locale),
    })

    if (time.monoMs - (state.tooHighSinceMs ?? Infinity) >= config.loweringMs) {
      const height = heightText(order.requiredHeightFt ?? 0, units).toUpperCase()
      add('not-lowered', {
        stage: 'lower',
        headline: keepClear ? 'SCREEN MAY STILL BE UP' : `SCREEN NOT CONFIRMED AT ${height}`,
        detail: `over ${durationText(config.loweringMs)} since the order, ${causeText(order.cause, locale)}`,
      })
    }

    const check = checkAt(config, governing.gustMph, positionOf(config, state))
    if (check && check.factor < check.requiredFactor) {
      add('low-factor', {
        stage: 'lower',
        severity: check.factor < 1 ? 1 : 0,
        headline: `FACTOR OF SAFETY UNDER ${check.factor < 1 ? 1 : check.requiredFactor}`,
        detail: `${check.name} ${factorText(check.factor)}, ${causeText(governing, locale)}`,
      })
    }
  }

  if (missed) {
    const stayAway = state.silent || !order || isAtLeast(order.stage, 'evacuate')
    add('check', {
      stage: 'lower',
      headline: stayAway ? 'AN EARLIER GUST WAS MISSED' : 'INSPECTION NEEDED',
      detail: `gust ${gustText(missed.gustMph, units)} on ${localText(missed.atMs, timeZone).slice(0, 16)}, reported late`,
    })
  }

  const advised = steps[state.advisedRank ?? -1]
  if (advice && advised) {
    const soon = advice.source === 'site' ? ' within 10 minutes' : ''
    const speed = `${advised.inclusive ? '' : 'over '}${limitText(advised.fromMph, units)}`
    add('outlook', {
      // Advice is never as urgent as the order that it foresees.
      stage: advised.stage === 'standby' || advised.stage === 'lower' ? 'standby' : 'lower',
      severity: advised.rank,
      headline: `Expect ${speed}${soon}: ${preparation(advised, units)}`,
      detail: advice.source === 'site' ? "from the site's own wind" : 'from the weather forecast',
    })
  }

  const since = (atMs: number): string =>
    Number.isFinite(atMs) ? `last reading at ${clockText(atMs, timeZone)}` : 'no reading yet'
  if (state.silent) {
    const lastMs = Math.max(...Object.values(state.sensors).map(({ last }) => last?.atMs ?? -Infinity))
    add('no-data', { stage: 'lower', headline: 'NO WIND DATA', detail: since(lastMs) })
  }
  for (const { id } of config.sensors) {
    const sensor = sensorOf(state, id)
    if (sensor.status === 'lost' && config.sensors.length > 1) {
      const detail = `${id}, ${since(sensor.last?.atMs ?? NaN)}`
      add('sensor', {
        key: `silent:${structureId}:${id}`,
        stage: 'standby',
        headline: 'A SENSOR IS SILENT',
        detail,
      })
    }
    if (isFrozen(sensor)) {
      const detail = `${id} has read ${gustText(sensor.last?.gustMph ?? 0, units)} for over 10 min`
      add('sensor', {
        key: `frozen:${structureId}:${id}`,
        stage: 'standby',
        headline: 'A SENSOR MAY BE STUCK',
        detail,
      })
    }
  }
  return conditions
}
