// A row's wind, out of the cells of the columns that were chosen.
import type { Row, Skip } from '../../core/log.ts'
import { parseSpeedUnit, type SpeedUnit } from '../../core/units.ts'
import { parseComponent, parseWind } from './cells.ts'
import type { Column } from './columns.ts'
import type { WindColumns } from './wind-columns.ts'

interface Terms {
  average: Column | undefined
  /** For a column that gives none of its own, as is `scale`. */
  unit: SpeedUnit
  scale: number | undefined
  /** Where each row gives its unit. */
  unitColumn: Column | undefined
}

interface WindReader {
  windIn: (cells: string[], column: Column) => number | Skip
  /** The row's gust or, with no such column, its speed. */
  highestIn: (cells: string[]) => number | Skip
}

export function windReader(
  { main, across, peers, mean }: WindColumns,
  { average, unit, scale, unitColumn }: Terms,
): WindReader {
  const windIn = (cells: string[], column: Column): number | Skip => {
    const inForce = unitColumn ? parseSpeedUnit(cells[unitColumn.index] ?? '') : (column.unit ?? unit)
    if (!inForce) return 'unreadable wind value'
    // An unused column may be a component too, and its size is what tells against the wind that was used.
    const isPlain =
      column === mean || column === average || (column === main ? !across : peers.includes(column))
    const parse = isPlain ? parseWind : parseComponent
    return parse(cells[column.index] ?? '', inForce, column.scale ?? scale)
  }
  const highestIn = (cells: string[]): number | Skip => {
    let wind = windIn(cells, main)
    if (across && typeof wind === 'number') {
      const other = windIn(cells, across)
      return typeof other === 'number' ? Math.hypot(wind, other) : other
    }
    for (const peer of peers) {
      const other = windIn(cells, peer)
      if (typeof other === 'number' && (typeof wind === 'string' || other > wind)) wind = other
    }
    return wind
  }

  return { windIn, highestIn }
}

/** The speed of the row's instant may raise its gust, or stand in for it. The logger's average is only its mean. */
export function withAverage(row: Row, average: number | Skip): Row {
  const { gustMph, speedMph = 0 } = row
  const averageMph = typeof average === 'number' ? average : undefined
  return gustMph === undefined
    ? { ...row, speedMph: Math.max(speedMph, averageMph ?? 0) }
    : { ...row, gustMph: Math.max(gustMph, speedMph), speedMph: averageMph }
}
