import { heightText, type DisplayUnits } from '../../core/display.ts'
import { InputError } from '../../core/errors.ts'
import { orderHeadline, windText } from '../../core/orders.ts'
import { planSteps, type Plan, type PlanStep } from '../../core/plan.ts'
import { isScreen, type Position } from '../../core/structures/types.ts'
import { MINUTE_MS } from '../../core/time.ts'
import type { HistoryView } from '../../core/view.ts'
import { Buckets } from '../store/recent.ts'
import { inPeriod, type Period } from './period.ts'
import { ofType, type Logged, type LoggedOf, type Reader } from './reader.ts'
import { eraAt, Setup, type StructureEra } from './setup.ts'
import { longest } from './spans.ts'
import { Trace } from './wind.ts'

const MAX_GAPS = 2000

export function positionText(position: Position, units: DisplayUnits): string {
  return position === 'none' ? 'off the structure' : `at ${heightText(position, units)}`
}

export function causeText({ cause, gustMph, meanMph }: LoggedOf<'step'>, units: DisplayUnits): string {
  return windText({ source: cause, gustMph, meanMph }, units)
}

export function planAt(eras: StructureEra[], atMs: number): Plan | undefined {
  return eraAt(eras, atMs)?.structure.plan
}

export function stepOf(event: LoggedOf<'step'>, plan: Plan): PlanStep | undefined {
  return planSteps(plan).find(
    ({ name, stage, requiredHeightFt }) =>
      stage === event.stage &&
      requiredHeightFt === event.requiredHeightFt &&
      (name === null || name === event.level),
  )
}

/** The order as it was worded under the plan of the time. */
export function headlineOf(event: LoggedOf<'step'>, eras: StructureEra[], units: DisplayUnits): string {
  const plan = planAt(eras, event.atMs)
  const step = plan && stepOf(event, plan)
  return plan && step ? orderHeadline(plan, step, units) : (event.level ?? event.stage.toUpperCase())
}

/** The highest mean in each bucket, of a minute or more. Nothing where none was recorded. */
export function meansOf(events: Logged[], bucketMs: number): Pick<HistoryView, 'means'> {
  const buckets = new Buckets(Math.max(bucketMs, MINUTE_MS))
  for (const { atMs, meanMph } of ofType(events, 'mean')) buckets.add(atMs, meanMph)
  const { points } = buckets.series()
  return points.length > 0 ? { means: points } : {}
}

export function marksOf(events: Logged[], eras: StructureEra[], units: DisplayUnits): HistoryView['marks'] {
  return ofType(events, 'step', 'height', 'action-done', 'all-clear')
    .map((event): HistoryView['marks'][number] => {
      const { atMs } = event
      if (event.type === 'step') {
        const text = `${headlineOf(event, eras, units)}, ${causeText(event, units)}`
        return { atMs, kind: 'order', stage: event.stage, text }
      }
      if (event.type === 'all-clear')
        return { atMs, kind: 'all-clear', stage: null, text: `All-clear by ${event.by}` }
      const what =
        event.type === 'height'
          ? `${eras.every(({ structure }) => isScreen(structure)) ? 'Screen confirmed' : 'Confirmed'} ${positionText(event.position, units)}`
          : `“${event.what}” confirmed`
      const text = `${what} by ${event.by}`
      return { atMs, kind: 'confirmation', stage: null, text }
    })
    .sort((a, b) => a.atMs - b.atMs)
}

export async function history(
  reader: Reader,
  period: Period,
  structureId: string,
  points: number,
): Promise<HistoryView> {
  const events = await reader.events(
    ['site', 'sensor', 'mean', 'step', 'height', 'action-done', 'all-clear'],
    (event) => !('structureId' in event) || (event.structureId === structureId && inPeriod(period, event)),
  )
  const sites = ofType(events, 'site')
  if (sites.length > 0 && !sites.some(({ site }) => site.structures.some(({ id }) => id === structureId)))
    throw new InputError(`The record has no structure "${structureId}".`)

  const setup = new Setup(events, period)
  const eras = setup.erasOf(structureId)
  const trace = new Trace(setup, period, points)
  for (const era of eras)
    for (const sensor of era.sensors)
      for await (const page of reader.summaries(sensor.id, era, trace.needsSeconds))
        for (const summary of page) trace.add(summary, sensor)

  const series = trace.buckets.series()
  return {
    fromMs: period.fromMs,
    toMs: period.toMs,
    ...series,
    ...meansOf(events, series.bucketMs),
    gaps: longest(trace.gaps(), MAX_GAPS),
    marks: marksOf(events, eras, setup.locale.units),
  }
}
