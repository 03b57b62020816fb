// What the lines above a table say of its columns.
import { parseSpeedUnit, type SpeedUnit } from '../../core/units.ts'
import { roleOf, unitIn, type Role } from './names.ts'

/** In a legend these tell how long a row lasts, where in a heading they would mark a running peak. */
const PERIOD = /\b(daily|day|time|24 h\w*)\b/gi

/** Neither the gust nor the plain mean. */
const OTHER_MEAN = /vector|(maximum|highest) [\w-]+ mean/i

/** A line such as `Wind units: km/h`. */
export function declaredUnit(above: string[]): SpeedUnit | undefined {
  const written = above.map((line) => /^\W*(?:wind ?)?(?:speed ?)?units?\W+(.*?)\W*$/i.exec(line)?.[1] ?? '')
  return written.map(parseSpeedUnit).find((unit) => unit !== undefined)
}

/** The text after a column's name in lines such as `FX = Highest gust (0.1 m/s)` or `long_name,fx,Gust,knots`. */
export function legendOf(name: string, lines: string[]): string {
  if (!/^[\w .-]+$/.test(name)) return ''
  const literal = name.replaceAll('.', '\\.')
  const entry = new RegExp(`^[\\s#*"]*(?:\\w+,${literal},|${literal}(?: *[=:;\\t]| - |  ))(.*)`)
  return lines.flatMap((line) => entry.exec(line)?.[1] ?? []).join(' ')
}

/** Prose mentions the wind freely, so it describes a speed only where it gives a unit of speed. */
export function roleInLegend(legend: string): Role | undefined {
  const role = roleOf(legend.replace(PERIOD, ''))
  return role === 'direction' || (unitIn(legend) && !OTHER_MEAN.test(legend)) ? role : undefined
}

/** The 0.1 of `0.1 m/s`, `1/10 kt` or `tenths of a knot`. */
export function scaleIn(text: string): number | undefined {
  const [, fraction, after = ''] =
    /(?<![\d.,])(0[.,]0?1|1\/100?)(?!\d) ?([a-z]+(?:\/[a-z]+)?)/i.exec(text) ?? []
  if (fraction && parseSpeedUnit(after)) return /01|100/.test(fraction) ? 0.01 : 0.1
  return /\b(tenths|zehntel|dixi[eè]mes|d[eé]cimas|tienden)\b|\b(kt|knots|m\/s) ?[*x] ?10\b/i.test(text)
    ? 0.1
    : undefined
}
