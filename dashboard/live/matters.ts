// What the banner says. Everything that matters to a structure is ranked: the first takes the largest type, and the
// rest stay in view beneath it.
import { clockText, durationText, gustText, heightText } from '../../core/display.ts'
import { HOLD_HEADLINES, orderDetail, orderHeadline, ratingText } from '../../core/orders.ts'
import { actionsAt, lastRatingMph, type PlanStep, type Stage } from '../../core/plan.ts'
import type { AlertView, SiteView } from '../../core/view.ts'
import type { IconName } from '../icons.ts'
import type { Watched } from './watched.ts'
import { outlookText } from './wind-words.ts'
import { spanText } from '../../core/weather/words.ts'

/** Mildest first. */
const RANKS = [
  'normal',
  'advice',
  'standby',
  'done',
  'no-data',
  'weather',
  'hold',
  'lower',
  'evacuate',
  'keep-clear',
] as const

export interface Matter {
  kind: (typeof RANKS)[number]
  tone: Stage | 'unknown'
  icon: IconName
  headline: string
  detail: string
  /** The gust or the person that brought it on, and when. */
  cause: string
  /** The alert that tells of the same thing, by its kind or its id. */
  alertKind?: AlertView['kind']
  alertId?: string
  /** It is worded like an order, and is none. */
  isOutlook?: boolean
}

const CAUSES = { measured: 'Gust', declared: 'Planning for', site: 'Expected', forecast: 'Forecast' }

export function byUrgency(a: Matter, b: Matter): number {
  return RANKS.indexOf(b.kind) - RANKS.indexOf(a.kind)
}

export function isSiteWide({ kind }: Matter): boolean {
  return kind === 'hold' || kind === 'weather'
}

export function isEvacuating({ kind }: Matter): boolean {
  return kind === 'evacuate' || kind === 'keep-clear'
}

function order(watched: Watched, step: PlanStep): Matter {
  const { state, structure, units, timeZone } = watched
  const { cause, lowering, confirmedHeightFt, screenOff } = state
  const { plan } = structure
  const rating = `, past its ${ratingText(plan, lastRatingMph(plan) ?? 0, units)} rating`
  const actions = actionsAt(plan, step).filter(
    ({ id, withinMs }) =>
      state.actions.some((each) => each.id === id && each.doneBy === null) &&
      (withinMs !== null || step.actions.some((own) => own.id === id)),
  )
  const withHeight = !step.name || lowering !== 'done'
  const matter: Matter = {
    kind: step.stage,
    alertKind: 'order',
    tone: step.stage,
    icon: step.stage,
    headline: orderHeadline(plan, step, units),
    detail: [
      step.unlessDone && `“${step.unlessDone}” was not done.`,
      orderDetail(plan, step, units, { actions, withHeight }),
    ]
      .filter(Boolean)
      .join(' '),
    cause:
      cause && step.rank > 0
        ? `${cause.meanMph === undefined ? CAUSES[cause.source] : 'Mean'} ${gustText(cause.meanMph ?? cause.gustMph, units)} at ${clockText(cause.atMs, timeZone)}`
        : '',
  }
  if (state.beyondRating && state.peakGustMph !== null)
    return { ...matter, cause: `Peak ${gustText(state.peakGustMph, units)}${rating}` }
  if (step.stage !== 'lower') return matter
  if (step.name) {
    const detail = `Done, and to stay so while this order stands. ${matter.detail}`
    return state.carriedOut ? { ...matter, kind: 'done', icon: 'done', detail } : matter
  }
  if (lowering === 'eased') {
    const headline = `SCREEN NO HIGHER THAN ${heightText(step.requiredHeightFt ?? 0, units).toUpperCase()}`
    return { ...matter, headline, detail: 'It may go higher again. Tap where the screen is now.' }
  }
  if (lowering !== 'done') return matter

  const height = heightText(confirmedHeightFt ?? 0, units)
  const room = confirmedHeightFt !== step.requiredHeightFt && !step.grounded
  const limit = room ? ` The limit is ${heightText(step.requiredHeightFt ?? 0, units)}.` : ''
  return {
    ...matter,
    kind: 'done',
    icon: 'done',
    headline: screenOff ? 'KEEP SCREEN DOWN' : `KEEP SCREEN AT ${height.toUpperCase()}`,
    detail:
      step.grounded && !screenOff
        ? `Lowered. ${matter.detail}`
        : `Done: confirmed ${screenOff ? 'off the structure' : `at ${height}`}.${limit}`,
  }
}

function noData({ state, timeZone }: Watched): Matter {
  const { feed, lastReadingAtMs, sensors } = state
  const doubted = sensors.find(({ verdict }) => verdict === 'doubtful')
  const problem = doubted
    ? `${doubted.name} cannot be believed. ${doubted.warnings[0]}`
    : sensors.find((sensor) => sensor.problem)?.problem
  return {
    kind: 'no-data',
    alertKind: 'no-data',
    tone: 'unknown',
    icon: 'unknown',
    headline: feed === 'waiting' ? 'WAITING FOR WIND DATA' : 'NO WIND DATA',
    detail: problem ? `The wind is not known: ${problem}` : 'The wind is not known. Do not take it as calm.',
    cause: doubted
      ? ''
      : lastReadingAtMs === null
        ? 'No reading yet'
        : `Last reading at ${clockText(lastReadingAtMs, timeZone)}`,
  }
}

function siteWide({ operations, forecast, timeMs }: SiteView, timeZone: string): Matter[] {
  const holds = operations.holds.map(({ kind, reason, by, sinceMs, endsAtMs }): Matter => ({
    kind: 'hold',
    alertKind: 'hold',
    tone: 'evacuate',
    icon: kind === 'lightning' ? 'storm' : 'hold',
    headline: HOLD_HEADLINES[kind],
    detail: {
      earthquake: 'The hold ends only with a recorded inspection.',
      lightning: `The hold ends in ${durationText(Math.max(0, (endsAtMs ?? timeMs) - timeMs))} if there is no other strike.`,
      other: reason,
    }[kind],
    cause: `Called at ${clockText(sinceMs, timeZone)} by ${by}`,
  }))
  const warnings = (forecast?.warnings ?? [])
    .filter(({ topPriority }) => topPriority)
    .map((warning): Matter => ({
      kind: 'weather',
      alertKind: 'weather',
      tone: 'evacuate',
      icon: 'storm',
      headline: warning.event.toUpperCase(),
      detail: 'From the weather service. Do not wait for the anemometer.',
      cause: spanText(warning, timeMs, timeZone).replace(/^\w/, (first) => first.toUpperCase()),
    }))
  return [
    ...holds,
    ...warnings.filter((a, index) => warnings.findIndex((b) => a.headline === b.headline) === index),
  ]
}

/** Not paperwork, and not the monitor's own troubles: only what casts doubt on the wind or the structure. */
function isDoubt({ kind, stage }: AlertView): boolean {
  return (
    kind === 'outlook' ||
    kind === 'sensor' ||
    ((kind === 'check' || kind === 'overstay') && stage === 'lower')
  )
}

/** "No action" must not stand above an alert that says to get ready, or that the calm may be false. */
function advice({ alerts }: SiteView, watched: Watched): Matter | null {
  const structureId = watched.state.id
  const alert = alerts.find(
    (each) => each.active && isDoubt(each) && (each.structureId ?? structureId) === structureId,
  )
  if (!alert) return null
  const { kind, headline, detail } = alert
  const [, expectation, action] = (kind === 'outlook' && /^(.*?): (.*)/.exec(headline)) || []
  return {
    kind: 'advice',
    alertId: alert.id,
    isOutlook: kind === 'outlook',
    tone: kind === 'sensor' ? 'unknown' : 'standby',
    icon: kind === 'sensor' ? 'unknown' : 'standby',
    headline: (action ?? headline).toUpperCase(),
    detail: action ? `${outlookText(watched) ?? expectation}.` : detail,
    cause: action ? `Advice ${detail.split('. ')[0]}` : '',
  }
}

type Matters = [Matter, ...Matter[]]

export interface Standing {
  watched: Watched
  /** Most urgent first. "No action" appears only alone, and only with live wind. */
  matters: Matters
  /** The same, were there nothing that concerns the whole site. */
  own: Matters
}

export function standingOf(watched: Watched, view: SiteView): Standing {
  const { state, step, timeZone } = watched
  const pressing = [
    ...(step && step.rank > 0 ? [order(watched, step)] : []),
    ...(state.live ? [] : [noData(watched)]),
  ]
  const ranked = (matters: Matter[]): Matters => {
    const [first, ...rest] = [...matters].sort(byUrgency)
    return [first ?? advice(view, watched) ?? (step ? order(watched, step) : noData(watched)), ...rest]
  }
  return { watched, own: ranked(pressing), matters: ranked([...pressing, ...siteWide(view, timeZone)]) }
}

/** Equals keep the site file's order, so that names do not change places with each gust. */
export function worstFirst(all: Watched[], view: SiteView): Standing[] {
  return all
    .map((watched) => standingOf(watched, view))
    .sort(
      (a, b) =>
        byUrgency(a.matters[0], b.matters[0]) ||
        b.matters.length - a.matters.length ||
        (b.watched.state.stepRank ?? 0) - (a.watched.state.stepRank ?? 0),
    )
}
