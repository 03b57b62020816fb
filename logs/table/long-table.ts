// A table with a row for each quantity, as from Home Assistant or InfluxDB.
import { InputError } from '../../core/errors.ts'
import { parseSpeedUnit } from '../../core/units.ts'
import type { LogText } from '../types.ts'
import { columnCalled, type Column } from './columns.ts'
import type { Table } from './header.ts'
import { roleOf, unitIn, wordsOf } from './names.ts'
import { QUANTITY, VALUE } from './words.ts'

const MOST_QUANTITIES = 1000

interface LongTable {
  /** The column that names each row's quantity. */
  key: Column
  value: Column
  /** Each as if it were a column. */
  quantities: Column[]
}

/** The whole file is searched, since it may give all of one quantity before the next. */
export async function findLongTable(
  text: LogText,
  { split, above }: Table,
  columns: Column[],
  unitColumn: Column | undefined,
): Promise<LongTable | undefined> {
  const value = columnCalled(columns, VALUE)
  const keys = columns.filter(({ name }) => QUANTITY.test(wordsOf(name)))
  const key =
    keys.find(({ values }) => values.some(roleOf)) ??
    keys.find(({ name }) => !/^(sensor|name|type|topic|measurement)$/.test(wordsOf(name)))
  if (!value || !key || columns.some(({ role }) => role === 'gust' || role === 'speed')) return undefined

  const found = new Map<string, Column>()
  let lineNumber = 0
  for await (const lines of text.lines()) {
    for (const line of lines) {
      if (++lineNumber <= above.length || line.startsWith('#')) continue
      const cells = split(line)
      const name = cells[key.index]?.trim()
      if (!name || name === key.name || found.has(name)) continue
      if (found.size === MOST_QUANTITIES)
        throw new InputError(`"${key.name}" names over ${MOST_QUANTITIES} quantities. Export the wind alone.`)
      const unit = parseSpeedUnit(cells[unitColumn?.index ?? -1] ?? '') ?? unitIn(name) ?? value.unit
      const role = roleOf(name.replace(/^sensor\./, ''))
      found.set(name, { ...value, name, heading: name, role, unit, quantity: name })
    }
  }
  return { key, value, quantities: [...found.values()] }
}
