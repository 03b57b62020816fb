import { gustText, heightText, type DisplayUnits } from '../../core/display.ts'
import { InputError } from '../../core/errors.ts'
import { CAUSES, orderHeadline } from '../../core/orders.ts'
import { planSteps } from '../../core/plan.ts'
import type { Position } from '../../core/structures/types.ts'
import type { HistoryView } from '../../core/view.ts'
import { inPeriod, type Period } from './period.ts'
import { ofType, type Logged, type LoggedOf, type Reader } from './reader.ts'
import { Setup, type StructureEra } from './setup.ts'
import { longest } from './spans.ts'
import { Trace } from './wind.ts'

const MAX_GAPS = 2000

export function positionText(position: Position, units: DisplayUnits): string {
  return position === 'none' ? 'off the structure' : `at ${heightText(position, units)}`
}

export function causeText({ cause, gustMph }: LoggedOf<'step'>, units: DisplayUnits): string {
  return `${CAUSES[cause]} ${gustText(gustMph, units)}`
}

/** The order as it was worded under the plan of the time. */
export function headlineOf(event: LoggedOf<'step'>, eras: StructureEra[], units: DisplayUnits): string {
  const plan = (eras.findLast(({ fromMs }) => fromMs <= event.atMs) ?? eras[0])?.structure.plan
  const step =
    plan &&
    planSteps(plan).find(
      ({ stage, requiredHeightFt }) => stage === event.stage && requiredHeightFt === event.requiredHeightFt,
    )
  return plan && step ? orderHeadline(plan, step, units) : event.stage.toUpperCase()
}

export function marksOf(events: Logged[], eras: StructureEra[], units: DisplayUnits): HistoryView['marks'] {
  return ofType(events, 'step', 'height', 'all-clear')
    .map((event): HistoryView['marks'][number] => {
      const { atMs } = event
      if (event.type === 'step') {
        const text = `${headlineOf(event, eras, units)}, ${causeText(event, units)}`
        return { atMs, kind: 'order', stage: event.stage, text }
      }
      if (event.type === 'all-clear')
        return { atMs, kind: 'all-clear', stage: null, text: `All-clear by ${event.by}` }
      const text = `Screen confirmed ${positionText(event.position, units)} by ${event.by}`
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
    ['site', 'sensor', 'step', 'height', 'all-clear'],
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

  return {
    fromMs: period.fromMs,
    toMs: period.toMs,
    ...trace.buckets.series(),
    gaps: longest(trace.gaps(), MAX_GAPS),
    marks: marksOf(events, eras, setup.locale.units),
  }
}
