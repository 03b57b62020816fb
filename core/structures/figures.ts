// A structure's sizes and weights, each by a name that a person can read. It relies on units being in the names.
import type { DisplayUnits } from '../display.ts'
import { KG_PER_LB } from '../units.ts'
import { converted } from './sheet/convert.ts'

/** An ending comes before any that it ends with. */
const ENDINGS = Object.entries({
  LbPerFt: 'lb/ft',
  LbFt: 'lb·ft',
  KipFt: 'kip·ft',
  Ft2: 'ft²',
  In2: 'in²',
  In4: 'in⁴',
  Ft: 'ft',
  In: 'in',
  Lb: 'lb',
  Kip: 'kip',
  Psf: 'psf',
  Pcf: 'pcf',
  Psi: 'psi',
  Ksi: 'ksi',
  Mph: 'mph',
  Deg: 'deg',
  Years: 'years',
  M: 'm',
})

function figureText(value: number, unit: string, units: DisplayUnits): string {
  const isMass = unit === 'lb' && units.length === 'm'
  const [figure, shown] = isMass ? [value * KG_PER_LB, 'kg'] : converted(value, unit, units)
  return `${figure.toLocaleString('en-US', { maximumSignificantDigits: 6 })} ${shown}`.trim()
}

/** Such as `['screen weight', '1,800 lb']`. A row of a list goes by its name, or else its number. */
export function figuresOf(value: unknown, units: DisplayUnits, name = '', unit = ''): [string, string][] {
  if (value === null || value === undefined) return []
  if (typeof value === 'number') return [[name, figureText(value, unit, units)]]
  if (typeof value === 'boolean') return [[name, value ? 'yes' : 'no']]
  if (typeof value !== 'object') return [[name, String(value)]]
  if (Array.isArray(value))
    return value.flatMap((row, i) => {
      const isNamed = row?.name && value.findIndex((each) => each?.name === row.name) === i
      return figuresOf(row, units, `${name} ${isNamed ? `“${row.name}”` : i + 1}`, unit)
    })
  return Object.entries(value).flatMap(([key, each]) => {
    if (key === 'name') return []
    const [ending = '', own = unit] = ENDINGS.find(([ending]) => key.endsWith(ending)) ?? []
    const words = key.slice(0, key.length - ending.length).replace(/[A-Z]/g, ' $&')
    return figuresOf(each, units, `${name} ${words.toLowerCase()}`.trim(), own)
  })
}
