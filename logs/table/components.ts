// A sonic anemometer or a weather model may give the wind as signed speeds at right angles. Any one alone reads low.
import type { Column } from './columns.ts'
import { wordsOf } from './names.ts'

/** The words for two level axes, and for the upright one. */
const AXES = [
  ['u', 'v', 'w'],
  ['ux', 'uy', 'uz'],
  ['vx', 'vy', 'vz'],
  ['x', 'y', 'z'],
  ['e w', 'n s', 'up'],
  ['ew', 'ns', 'up'],
  ['east west', 'north south', 'up'],
  ['eastward', 'northward', 'upward'],
  ['zonal', 'meridional', 'vertical'],
  ['east', 'north', 'up'],
] as const

/** What two components' names need not share. */
const INCIDENTAL = / (wind|speed|velocity|component|m s|km h|mph|kts?|knots)(?= )/g

export interface Components {
  along: Column
  across: Column
  upright: Column | undefined
}

const stemOf = ({ name }: Column): string => ` ${wordsOf(name)} `.replace(INCIDENTAL, '')
const isSigned = ({ values }: Column): boolean => values.some((cell) => /^[-−][\d.,]/.test(cell))

export function componentsIn(columns: Column[]): Components[] {
  const stems = columns.map(stemOf)
  return columns.flatMap((along, i) => {
    const stem = stems[i] ?? ''
    for (const [first, second, third] of AXES.filter(([word]) => stem.includes(` ${word} `))) {
      const [across, upright] = [second, third].map(
        (word) => columns[stems.indexOf(stem.replace(` ${first} `, ` ${word} `))],
      )
      if (!across) continue
      const signed = isSigned(along) || isSigned(across)
      const hasUnits = along.unit !== undefined && across.unit !== undefined
      // East and north may be where two sensors stand, x and y a position, and U and V humidity and volts.
      const isWind = first === 'x' && !along.role ? hasUnits : signed || (hasUnits && first !== 'east')
      if (isWind) return { along, across, upright }
    }
    return []
  })
}
