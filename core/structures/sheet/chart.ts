import type { DisplayUnits } from '../../display.ts'
import { markup, type Markup } from '../../markup.ts'
import { fromMph, round, toMph } from '../../units.ts'
import { assess, limitGustMph, type Structure } from '../index.ts'
import type { Check } from '../types.ts'
import type { Sheet } from './index.ts'

const PLOT = { left: 44, right: 700, top: 12, bottom: 250 }
const TOP_FACTOR = 4
const LEGEND_COLUMNS = 5
const COLOURS = ['#0b5cad', '#b45309', '#047857', '#7e22ce', '#374151']
/** Each curve differs in its dashes too, for a black-and-white printer. */
const DASHES = ['none', '9 4', '2 4', '12 4 2 4', '5 5', '16 5']

interface Curve {
  name: string
  ratedGustMph: number
  checkAt: (gustMph: number) => Check | null | undefined
}

/** A curve for each position; or for each check, where there is only one position. */
function curvesOf(structure: Structure, { ratings }: Sheet): Curve[] {
  return ratings.flatMap(({ name, position, ratedGustMph }): Curve[] => {
    const at = (gustMph: number): ReturnType<typeof assess> => assess(structure, { gustMph, position })
    if (ratings.length > 1)
      return at(0).governing ? [{ name, ratedGustMph, checkAt: (mph) => at(mph).governing }] : []
    return at(0).checks.map((check, i) => ({
      name: `${check.name}, needs ${check.requiredFactor}`,
      ratedGustMph,
      checkAt: (mph) => at(mph).checks[i],
    }))
  })
}

/** Factor against gust. Null where no factor can be worked out. */
export function factorChart(structure: Structure, sheet: Sheet, units: DisplayUnits): Markup | null {
  const curves = curvesOf(structure, sheet)
  if (curves.length === 0) return null
  const reach = sheet.ratings.flatMap((rating) => [rating.ratedGustMph, limitGustMph(structure, rating) ?? 0])
  const tick =
    [5, 10, 20].find((each) => fromMph(Math.max(...reach), units.speed) <= (each === 5 ? 40 : 10 * each)) ??
    50
  const tickMph = toMph(tick, units.speed)
  const ticks = Math.ceil((1.15 * Math.max(...reach)) / tickMph)
  const x = (mph: number): number =>
    round(PLOT.left + ((PLOT.right - PLOT.left) * mph) / (ticks * tickMph), 1)
  const y = (factor: number): number =>
    round(PLOT.bottom - ((PLOT.bottom - PLOT.top) * factor) / TOP_FACTOR, 1)

  const grid = [
    ...Array.from({ length: ticks + 1 }, (_, i) => i * tickMph).map(
      (mph) =>
        markup`<path d="M${x(mph)} ${PLOT.top}V${PLOT.bottom}" stroke="#ddd"/><text x="${x(mph)}" y="${PLOT.bottom + 16}" text-anchor="middle">${Math.round(fromMph(mph, units.speed))}</text>`,
    ),
    ...Array.from(
      { length: TOP_FACTOR + 1 },
      (_, factor) =>
        markup`<path d="M${PLOT.left} ${y(factor)}H${PLOT.right}" stroke="#ddd"/><text x="${PLOT.left - 8}" y="${y(factor) + 4}" text-anchor="end">${factor}</text>`,
    ),
  ]
  const limits = [...new Set(curves.map((curve) => curve.checkAt(0)?.requiredFactor ?? 1))].map(
    (factor) =>
      markup`<path d="M${PLOT.left} ${y(factor)}H${PLOT.right}" stroke="#b91c1c" stroke-width="1.5"/><text x="${PLOT.left + 6}" y="${y(factor) - 4}" fill="#b91c1c">required ${factor}</text>`,
  )
  const drawn = curves.map(({ name, ratedGustMph, checkAt }, i) => {
    const factorAt = (mph: number): number => checkAt(mph)?.factor ?? 0
    const points = Array.from({ length: 401 }, (_, step) => (step * ticks * tickMph) / 400)
      .filter((mph) => factorAt(mph) <= TOP_FACTOR)
      .map((mph) => `${x(mph)},${y(factorAt(mph))}`)
    const colour = COLOURS[i % COLOURS.length]
    const pen = markup`fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${DASHES[i % DASHES.length]}"`
    const keyX = PLOT.left + (i % LEGEND_COLUMNS) * (curves.length > 2 ? 134 : 260)
    const keyY = PLOT.bottom + 54 + 18 * Math.floor(i / LEGEND_COLUMNS)
    const rated = factorAt(ratedGustMph)
    return markup`<polyline points="${points.join(' ')}" ${pen}/>
${rated <= TOP_FACTOR && markup`<circle cx="${x(ratedGustMph)}" cy="${y(rated)}" r="4.5" fill="${colour}"/>`}
<path d="M${keyX} ${keyY - 4}h30" ${pen}/><text x="${keyX + 35}" y="${keyY}">${name}</text>`
  })
  const height = PLOT.bottom + 44 + 18 * Math.ceil(curves.length / LEGEND_COLUMNS)
  return markup`<svg viewBox="0 0 720 ${height}" role="img" aria-label="Factor of safety against gust" font-size="12">${grid}${limits}${drawn}
<text x="${(PLOT.left + PLOT.right) / 2}" y="${PLOT.bottom + 33}" text-anchor="middle">Gust, ${units.speed}. A dot marks a rating in the plan.</text>
<text transform="translate(14 ${y(TOP_FACTOR / 2)}) rotate(-90)" text-anchor="middle">Factor of safety</text></svg>`
}
