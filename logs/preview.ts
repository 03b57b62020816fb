import { InputError } from '../core/errors.ts'
import type { LogPreview } from '../core/log.ts'
import { isLikeWind, listColumns } from './table/columns.ts'
import { dialectOf } from './table/dialects.ts'
import { findTable } from './table/header.ts'
import { joinQuotedBreaks } from './table/quoted-breaks.ts'
import { findStamps } from './table/stamp-columns.ts'
import { chooseWind } from './table/wind-columns.ts'
import { openText } from './text.ts'
import type { LogOptions } from './types.ts'

const ROWS = 4
const MOST_COLUMNS = 200
const MOST_CHARS = 60

function unlessInDoubt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** A table's first rows, and as much as can be guessed of them, for a person to correct. */
export async function previewLog(path: string, options: LogOptions): Promise<LogPreview> {
  const table = findTable((await joinQuotedBreaks(await openText(path))).head)
  const all = listColumns(table, dialectOf(table.above.join('\n')))
  const wind = unlessInDoubt(() => chooseWind(all, options))
  const clock = options.time === undefined ? (findStamps(all, false)?.columns ?? []) : []
  const uses = new Map<unknown, LogPreview['columns'][number]['use']>([
    ...clock.map((column) => [column, 'time'] as const),
    ...(wind?.peers ?? []).map((column) => [column, 'gust'] as const),
    [wind?.mean, 'mean'],
    [wind?.across, 'mean'],
    [wind?.main, wind?.isGust ? 'gust' : 'mean'],
  ])
  const columns = all.slice(0, MOST_COLUMNS)
  return {
    columns: columns.map((column) => ({
      name: column.name.slice(0, MOST_CHARS),
      use: uses.get(column) ?? null,
      named: column.role !== undefined,
      likeWind: isLikeWind(column),
    })),
    rows: table.samples
      .slice(0, ROWS)
      .map((cells) => columns.map(({ index }) => cells[index]?.slice(0, MOST_CHARS) ?? '')),
    unit: wind?.main.unit ?? options.unit ?? null,
  }
}
