// The wording that the text and the printed sheet share. A table's first row is its heading.
import { heightText, limitText, US_UNITS, type DisplayUnits } from '../../display.ts'
import { orderDetail, orderHeadline, stepRange } from '../../orders.ts'
import { planSteps, type Plan } from '../../plan.ts'
import type { Sheet } from './index.ts'
import { factorFigure, numberText, type Line } from './workings.ts'

const METRIC: DisplayUnits = { speed: 'm/s', length: 'm' }

export const CAVEAT = 'This sheet supports a review by the engineer of record and does not replace it.'

export function verdict({ results }: Sheet): string {
  const failed = results.filter((result) => !result.passed).length
  if (results.length === 0) return 'Nothing could be checked.'
  if (failed > 0) return `${failed} of ${results.length} checks ${failed === 1 ? 'FAILS' : 'FAIL'}.`
  return results.length === 1 ? 'Its one check passes.' : `All ${results.length} checks pass.`
}

export function valueText({ value, unit }: Line): string {
  return `${typeof value === 'number' ? numberText(value) : (value ?? '')} ${unit}`.trim()
}

export function planTable(plan: Plan): string[][] {
  const rows = planSteps(plan).map((step) => [
    `${stepRange(plan, step, US_UNITS)} (${limitText(step.rank ? step.fromMph : plan.standbyOverMph, METRIC)})`,
    orderHeadline(plan, step, US_UNITS),
    orderDetail(plan, step, US_UNITS),
  ])
  return [['Gust', 'Order', 'Detail'], ...rows]
}

export function ratingTable({ ratings }: Sheet): string[][] {
  const gust = (mph: number | null): string => (mph === null ? '-' : limitText(mph, US_UNITS))
  const rows = ratings.map(({ name, position, ratedGustMph, governing, limitGustMph, factorOneGustMph }) => [
    position === 'none' ? name : `${name} (${heightText(position, METRIC)})`,
    gust(ratedGustMph),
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
    ['Notes for the engineer', sheet.notes],
    ['Requirements to be met in the detailing', sheet.requirements],
  ]
  return lists.filter(([, items]) => items.length > 0)
}
