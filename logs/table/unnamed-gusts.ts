// A gust under a heading that means nothing to an outsider still gives itself away by its figures.
import { quantile } from '../../core/quantile.ts'
import { parseNumber } from './cells.ts'
import type { Column } from './columns.ts'
import { isOtherFigure, isTimeName } from './names.ts'

const FEWEST_ROWS = 8
/** A gust is about 1.3 to 2 times its mean, and up to 4 times a whole day's. */
const RATIOS = { least: 1.1, most: 4 }
const LEAST_CORRELATION = 0.7

type Pair = [mean: number, other: number]

function correlation(pairs: Pair[]): number {
  const average = (of: (pair: Pair) => number): number =>
    pairs.reduce((sum, pair) => sum + of(pair), 0) / pairs.length
  const [x, y] = [average(([a]) => a), average(([, b]) => b)]
  const spread = average(([a]) => (a - x) ** 2) * average(([, b]) => (b - y) ** 2)
  return average(([a, b]) => (a - x) * (b - y)) / Math.sqrt(spread)
}

/** The unknown columns that stay above the mean, and rise and fall with it. */
export function unnamedGusts(mean: Column, columns: Column[], samples: string[][]): Column[] {
  return columns.filter(({ index, heading, role, unit }) => {
    if (index === mean.index || (role ?? unit) || isOtherFigure(heading) || isTimeName(heading)) return false
    const pairs = samples
      .map((cells): Pair => [parseNumber(cells[mean.index] ?? ''), parseNumber(cells[index] ?? '')])
      .filter((pair) => pair.every((figure) => figure > 0 && figure < 999))
    const ratios = pairs.map(([speed, other]) => other / speed)
    const usual = quantile(ratios, 0.5)
    return (
      pairs.length >= FEWEST_ROWS &&
      quantile(ratios, 0.1) >= 1 &&
      usual >= RATIOS.least &&
      usual <= RATIOS.most &&
      correlation(pairs) >= LEAST_CORRELATION
    )
  })
}
