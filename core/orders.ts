// A plan in words. The tablet, the messages and the papers all say it the same way.
import { clockText, settingText, gustText, heightText, type DisplayUnits, type Locale } from './display.ts'
import { asWritten, limitWords, speedText } from './limit.ts'
import {
  listedSteps,
  meanPeriodOf,
  planSteps,
  writtenAs,
  type Action,
  type Plan,
  type PlanStep,
  type Stage,
} from './plan.ts'
import { MAX_POSSIBLE_MPH } from './units.ts'
import type { Cause, HoldKind } from './view.ts'

export const HOLD_HEADLINES: Record<HoldKind, string> = {
  earthquake: 'EARTHQUAKE: EVENT SUSPENDED',
  lightning: 'LIGHTNING: TAKE SHELTER',
  other: 'EVENT ON HOLD',
}

const CAUSES: Record<Cause['source'], string> = {
  measured: 'gust',
  declared: 'planning for',
  site: 'expected gust',
  forecast: 'forecast gust',
}

/** For the short form, which has no words of its own. */
const MEANINGS: Record<Stage, string> = {
  normal: 'The wind is under every limit of the plan.',
  standby: 'Qualified crew in place and ready.',
  lower: 'The crew acts now.',
  evacuate: 'Stop the show and clear the area.',
  'keep-clear': 'Everyone stays well away from the structure, crew included.',
}

/** `gust 32.0 mph`, `mean 11.5 m/s`. */
export function windText({ source, gustMph, meanMph }: Omit<Cause, 'atMs'>, units: DisplayUnits): string {
  return meanMph === undefined
    ? `${CAUSES[source]} ${gustText(gustMph, units)}`
    : `mean ${gustText(meanMph, units)}`
}

export function causeText(cause: Cause, { units, timeZone }: Locale): string {
  return `${windText(cause, units)} at ${clockText(cause.atMs, timeZone)}`
}

/** One of the plan's own figures, such as a rating. */
export function ratingText(plan: Plan, mph: number, units?: DisplayUnits): string {
  if (mph >= MAX_POSSIBLE_MPH) return 'any gust'
  const limit = planSteps(plan).find(({ fromMph }) => fromMph === mph)?.gust
  return speedText(limit ?? writtenAs(plan, mph), units)
}

/** What to do, in the fewest words. */
export function orderHeadline(plan: Plan, step: PlanStep, units: DisplayUnits): string {
  if (step.name) return step.name
  const height = heightText(step.requiredHeightFt ?? 0, units).toUpperCase()
  switch (step.stage) {
    case 'normal':
      return 'NO ACTION'
    case 'standby':
      return 'CREW TO STANDBY'
    case 'lower':
      return isTallest(plan, step) ? `SCREEN NO HIGHER THAN ${height}` : `LOWER SCREEN TO ${height}`
    case 'evacuate':
      return 'EVACUATE'
    case 'keep-clear':
      return 'KEEP CLEAR'
  }
}

/** A step's name for other programs, which the short form's steps have too. Null for no action. */
export function levelName(plan: Plan, step: PlanStep | undefined, units: DisplayUnits): string | null {
  return step?.rank ? orderHeadline(plan, step, units) : null
}

function owned(who: string | null | undefined, what: string): string {
  const text = who ? `${who}: ${what}` : what
  return /[.!?]$/.test(text) ? text : `${text}.`
}

export function actionText({ who, what, withinMs }: Action): string {
  return owned(who, withinMs === null ? what : `${what.replace(/\.$/, '')}, within ${settingText(withinMs)}`)
}

function heightOrder(plan: Plan, step: PlanStep, units: DisplayUnits): string | false {
  if (step.requiredHeightFt === null || step.stage === 'keep-clear') return false
  const height = heightText(step.requiredHeightFt, units)
  if (isTallest(plan, step))
    return (
      step.stage !== 'evacuate' &&
      (step.stage === 'lower' && !step.name
        ? 'Be ready to lower it.'
        : `${plan.levels ? 'It' : 'The screen'} may be at ${height}.`)
    )
  if (step.name)
    return owned(plan.loweredBy, `Down to ${height}${step.grounded ? ', on the ground and secured' : ''}`)
  if (step.stage === 'evacuate') return owned(plan.loweredBy, `Screen down to ${height}`)
  return owned(
    plan.loweredBy,
    step.grounded
      ? 'Screen on the ground, off the system and secured'
      : 'Lower it from the ground, by remote means',
  )
}

/** The order in full, with its own actions or those given. From keep-clear on, nothing may send anyone toward the structure. */
export function orderDetail(
  plan: Plan,
  step: PlanStep,
  units: DisplayUnits,
  { actions = step.actions, withHeight = true } = {},
): string {
  const height = withHeight && heightOrder(plan, step, units)
  const speaksForItself = step.name ? step.stage !== 'keep-clear' : step.stage === 'lower' && Boolean(height)
  const meaning = !speaksForItself && !(step.stage === 'normal' && height) && MEANINGS[step.stage]
  // The level's own work leads what is left from milder ones, since a banner or a text may be cut.
  const own = actions.filter(({ id }) => step.actions.some((action) => action.id === id))
  return [meaning, ...[...new Set([...own, ...actions])].map(actionText), height].filter(Boolean).join(' ')
}

/** The wind that brings a step on: `up to 20 mph`, `over 35 mph`, `over 15 m/s, or mean over 11 m/s`. */
export function stepRange(plan: Plan, step: PlanStep, units?: DisplayUnits): string {
  if (step.rank > 0)
    return [step.gust && limitWords(step.gust, units), step.mean && `mean ${limitWords(step.mean, units)}`]
      .filter(Boolean)
      .join(', or ')
  const [, first] = planSteps(plan)
  if (!first?.gust || meanPeriodOf(plan)) return 'under every limit'
  return `${first.gust.inclusive && first.name ? 'under' : 'up to'} ${speedText(first.gust, units)}`
}

/** When a step does not apply, when it ends, and how its limits were written. Each is a sentence. */
export function stepTerms(step: PlanStep, holdMs: number | null, units?: DisplayUnits): string[] {
  const { unlessDone, until, gust, mean } = step
  const forMs = until.forMs ?? holdMs
  const written = [gust, mean].flatMap((limit) => (limit && asWritten(limit, units)) || [])
  return [
    unlessDone && `Only while “${unlessDone}” is not done.`,
    (until.under || until.forMs) &&
      `Stands until gusts stay under ${until.under ? speedText(until.under, units) : 'its limit'}${forMs ? ` for ${settingText(forMs)}` : ''}.`,
    written.length > 0 && `Written as ${written.join(' and ')}.`,
  ].filter((term) => typeof term === 'string')
}

/** A line for each level, as it was written, to check against the engineer's original. */
export function planLines(plan: Plan, units: DisplayUnits, holdMs: number | null): string[] {
  return listedSteps(plan).map((step) => {
    const stage = step.name ? ` (${step.stage})` : ''
    const words = [orderDetail(plan, step, units), ...stepTerms(step, holdMs)].filter(Boolean).join(' ')
    return `${stepRange(plan, step)}: ${orderHeadline(plan, step, units)}${stage}. ${words}`.trim()
  })
}

function isTallest(plan: Plan, step: PlanStep): boolean {
  return step.requiredHeightFt === (plan.heights[0]?.heightFt ?? null)
}
