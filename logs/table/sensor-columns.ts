// Which columns tell a table's sensors apart. Read as one, a windy sensor and a sheltered one would be averaged together.
import { MOST_SENSORS, ONLY_SENSOR } from '../types.ts'
import { columnCalled, isLikeWind, type Column } from './columns.ts'
import { cellOf } from './date-parts.ts'
import { wordsOf } from './names.ts'
import { Turns } from './turns.ts'
import { SENSOR } from './words.ts'

/** Names that may as well head a row number or a speed. */
const MAYBE_SENSOR =
  /^(id|(location|site|spot|place|mast|tower|structure|node|logger|channel|source|topic|serial)( id| name| number| no)?)$/
/** Only so many are watched. A sensor's name stands near the left, and a table may have thousands of columns. */
const MOST_WATCHED = 30

function isNamedAndTakesTurns({ name, values }: Column): boolean {
  const names = new Set(values).size
  const changes = values.filter((value, i) => i > 0 && value !== values[i - 1]).length
  // Any other id may be a code for the weather, which changes only now and then.
  const mayBe =
    MAYBE_SENSOR.test(wordsOf(name)) || (/ id$/.test(wordsOf(name)) && changes > 0.8 * values.length)
  return mayBe && names > 1 && changes >= 2 * names
}

/** Those that a heading shows, and then any that the rows do: a second sensor may not come until late in the file. */
export class SensorColumns {
  /** Together they name a row's sensor, as a station and a height do. */
  private readonly used: Column[]
  private watched: Column[]
  /** By sensor, and then in the order of `watched`. */
  private readonly turns = new Map<string, Turns[]>()

  /** `known` are those whose meaning is settled, such as the time's. */
  constructor(columns: Column[], known: Column[]) {
    const named = columnCalled(columns, SENSOR) ?? columns.find(isNamedAndTakesTurns)
    this.used = named ? [named] : []
    this.watched = columns
      .filter((column) => column !== named && !known.includes(column) && !column.role && !isLikeWind(column))
      .slice(0, MOST_WATCHED)
  }

  sensorIn(cells: string[]): string {
    let name = ''
    for (const column of this.used) name = name ? `${name} ${cellOf(cells, column)}` : cellOf(cells, column)
    return name || ONLY_SENSOR
  }

  /** Takes each row of one pass over the file. */
  watch(sensorId: string, cells: string[], atMs: number, mph: number): void {
    const { watched } = this
    if (watched.length === 0) return
    let turns = this.turns.get(sensorId)
    if (!turns && this.turns.size < MOST_SENSORS)
      this.turns.set(sensorId, (turns = watched.map(() => new Turns())))
    for (const [i, { index }] of watched.entries()) turns?.[i]?.add(cells[index] ?? '', atMs, mph)
  }

  /** Ends a pass. True where it has shown that what was taken for one sensor is several. */
  learn(): boolean {
    const found = [...this.turns.values()].flatMap((all) =>
      all.flatMap((turns, i) => (turns.areSensors ? { turns, column: this.watched[i] } : [])),
    )
    this.turns.clear()
    // A name says more than the latitude beside it.
    const { column } = found.find(({ turns }) => turns.areWords) ?? found[0] ?? {}
    if (!column) return false
    this.used.push(column)
    this.watched = this.watched.filter((other) => other !== column)
    return true
  }
}
