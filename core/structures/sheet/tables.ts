// The wording that the text and the printed sheet share. A table's first row is its heading.
import { durationText, limitText, type DisplayUnits } from '../../display.ts'
import { orderDetail, orderHeadline, ratingText, stepRange, stepTerms } from '../../orders.ts'
import { listedSteps, meanPeriodOf, type Plan } from '../../plan.ts'
import type { Sheet } from './index.ts'
import { numberText } from './numbers.ts'
import { factorFigure, type Line } from './workings.ts'

export const CAVEAT = 'This sheet supports a review by the engineer of record and does not replace it.'

export function verdict({ results }: Sheet): string {
  const failed = results.filter((result) => !result.passed).length
  if (results.length === 0) return 'Nothing could be checked.'
  if (failed > 0) return `${failed} of ${results.length} checks ${failed === 1 ? 'FAILS' : 'FAIL'}.`
  return results.length === 1 ? 'Its one check passes.' : `All ${results.length} checks pass.`
}

export function valueText({ value, rounded, unit }: Line): string {
  return `${typeof value === 'number' ? numberText(rounded ?? value) : (value ?? '')} ${unit}`.trim()
}

export function speedsNote(plan: Plan): string {
  const periodMs = meanPeriodOf(plan)
  return `Speeds are 3-second gusts${periodMs ? `, and means are over ${durationText(periodMs)}` : ''}.`
}

export function planTable(plan: Plan, units: DisplayUnits): string[][] {
  const rows = listedSteps(plan).map((step) => [
    stepRange(plan, step),
    orderHeadline(plan, step, units),
    [step.name && `(${step.stage})`, orderDetail(plan, step, units), ...stepTerms(step, null)]
      .filter(Boolean)
      .join(' '),
  ])
  return [['Gust', 'Order', 'Detail'], ...rows]
}

/** Empty for an engineer's table with no heights, which has no position to rate. */
export function ratingTable({ ratings, kind }: Sheet, plan: Plan, units: DisplayUnits): string[][] {
  if (kind === 'table' && plan.heights.length === 0) return []
  const gust = (mph: number | null): string => (mph === null ? '-' : limitText(mph, units))
  const rows = ratings.map(({ name, ratedGustMph, governing, limitGustMph, factorOneGustMph }) => [
    name,
    ratingText(plan, ratedGustMph, plan.written?.[ratedGustMph] ? undefined : units),
    governing ? factorFigure(governing) : 'unavailable',
    governing ? `${governing.name}, needs ${governing.requiredFactor}` : '-',
    gust(limitGustMph),
    gust(factorOneGustMph),
  ])
  return [['Position', 'Rated to', 'Factor', 'Governing check', 'Holds to', 'Factor 1 at'], ...rows]
}

export function resultTable({ results }: Sheet): string[][] {
  const rows = results.map(({ name, figure, limit, passed }) => [
    name,
    figure,
    limit,
    passed ? 'pass' : 'FAIL',
  ])
  return [['Check', 'Figure', 'Limit', 'Result'], ...rows]
}

export function remarks(sheet: Sheet): [title: string, items: string[]][] {
  const lists: [string, string[]][] = [
    ['Not checked', sheet.notChecked],
    ['Questions for your engineer', sheet.questions],
    ['Notes for the engineer', sheet.notes],
    ['Requirements to be met in the detailing', sheet.requirements],
  ]
  return lists.filter(([, items]) => items.length > 0)
}
