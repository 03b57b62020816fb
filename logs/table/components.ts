// A sonic anemometer or a weather model may give the wind as two signed speeds at right angles. Either alone reads low.
import type { Column } from './columns.ts'
import { wordsOf } from './names.ts'

const AXES = [
  ['u', 'v'],
  ['ux', 'uy'],
  ['vx', 'vy'],
  ['x', 'y'],
  ['eastward', 'northward'],
  ['zonal', 'meridional'],
] as const

/** A table's pairs of components. Without a unit, only figures below zero show that they are such. */
export function componentsIn(columns: Column[]): [Column, Column][] {
  const padded = ({ name }: Column): string => ` ${wordsOf(name)} `
  const isSigned = ({ values }: Column): boolean => values.some((cell) => /^[-−][\d.,]/.test(cell))
  return columns.flatMap((along) =>
    AXES.flatMap(([first, second]): [Column, Column][] => {
      if (!padded(along).includes(` ${first} `)) return []
      const across = columns.find(
        (other) => padded(other) === padded(along).replace(` ${first} `, ` ${second} `),
      )
      if (!across || across.unit !== along.unit) return []
      const isWind = along.unit !== undefined || (first !== 'x' && [along, across].some(isSigned))
      return isWind ? [[along, across]] : []
    }),
  )
}
