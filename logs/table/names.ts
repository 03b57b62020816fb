// What a column's heading says of it.
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { parseSpeedUnit, METRES_PER_FT, type SpeedUnit } from '../../core/units.ts'
import { DIRECTION, GUST, HIGHEST, LOWEST, SPEED, TIME } from './words.ts'

export type Role = 'gust' | 'speed' | 'direction'

/** Lower-case words without accents, parted also at capitals and digits: `WindSpd80mMax` is `wind spd 80 m max`. */
export function wordsOf(name: string): string {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .normalize('NFC')
    .replace(/(?<=[a-z])(?=[A-Z\d])|(?<=\d)(?=[A-Za-z])|(?<=[A-Z])(?=[A-Z][a-z]{2}|\d)/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
}

/** Wind-like names that are not the wind now: a component, a spread, a low, a long-run peak or something else entirely. */
const OTHER = new RegExp(
  [
    'cross|head ?wind|tail ?wind|vertical|chill|daily|today|monthly|weekly|yearly|lull|factor|count|sound|current speed',
    'temp|rain|press|humid|limit|thresh|alarm|forecast|status|quality|sample|window|wave|boat|vessel|ground speed',
    'windrun|windweg|recorrido|kvalitet|qualit|\\b(q|qn|j|ctime|hhmm|hora|heure|zeit|uhrzeit|tijd|ind|code)$|^(hora|heure|q) ',
    '品質|均質|時分|時刻|시각|时间',
    LOWEST.source,
    '\\b(run|day|24 h\\w*|std\\w*|sd|stdev|dev|sigma|var|samp|tx|(?<!km )[uvw][xyz]?|tmx|time|date|flag|qc|fan|gps|rpm|bft|beaufort|deg|degrees|units?|id|volts?)\\b',
    '(?<!(\\d|\\bft|\\bfeet|\\bper) )\\bmin\\b',
  ].join('|'),
)
/** Words that tell one sensor's figures apart, and not one sensor from another. */
const STATISTIC = /^(of|in|de|du|del|hourly|mph|km|kmh|kph|h|m|s|ms|mps|kts?|kn|knots?)$/

/** What is left of a name without its words for the wind: `north` of `North peak gust (mph)`. */
export function sensorIn(name: string): string {
  const isWind = (word: string): boolean => [GUST, SPEED, HIGHEST, STATISTIC].some((each) => each.test(word))
  return wordsOf(name)
    .split(' ')
    .filter((word) => !isWind(word))
    .join(' ')
}

/** A low, a spread, a running peak and the like. */
export function isOtherFigure(name: string): boolean {
  return OTHER.test(wordsOf(name))
}

export function roleOf(name: string): Role | undefined {
  // HOBO puts serial numbers and a free label in brackets.
  const words = wordsOf(name.replace(/\(LGR.*/, ''))
  if (DIRECTION.test(words))
    return /\b(std|sd|sigma|flag|quality|qc\b)|品質/.test(words) ? undefined : 'direction'
  if (OTHER.test(words)) return undefined
  if (GUST.test(words)) return 'gust'
  if (!SPEED.test(words) && !(unitIn(name) && /^((max|peak|avg|mean|value) )?\w+( [hs])?$/.test(words)))
    return undefined
  return HIGHEST.test(words) ? 'gust' : 'speed'
}

export function isTimeName(name: string): boolean {
  const words = wordsOf(name)
  return TIME.test(words) || /^(t|ts|utc|valid|secs?|seconds?|minutes?|t m?s)$/.test(words)
}

/** The unit in `Gust (km/h)`, `wind_max_m_s`, `WindSpeedMPH` or `windgustmph`. */
export function unitIn(name: string): SpeedUnit | undefined {
  const words = name
    .normalize('NFKC')
    // This is a height and the south boom, not metres a second.
    .replace(/\d[ _]?m[ _]?S/g, ' ')
    .replace(/(speed|gusts?|wind|spd|max|avg)/gi, ' $1 ')
    .split(/[^\p{Script=Latin}\p{Script=Cyrillic}\d]+/u)
    .filter((word) => word !== '' && !/^(per|pro|par|por)$/i.test(word))
  const units = words.map((word, i) => parseSpeedUnit(`${word}/${words[i + 1]}`) ?? parseSpeedUnit(word))
  return units.findLast((unit) => unit !== undefined)
}

export function heightM(name: string): number | undefined {
  const [, digits, unit] = /(\d+(?:\.\d+)?)[ _]?(m|M(?!IN|PH|PS)|ft|FT)(?![a-z/])/.exec(name) ?? []
  return digits === undefined
    ? undefined
    : Number(digits) * (unit?.toLowerCase() === 'ft' ? METRES_PER_FT : 1)
}

const PERIODS: [RegExp, unitMs: number][] = [
  [/(?<![\d.])(\d+) ?(?:mn|min(?:s|ut\w*)?|мин\S*)(?![^ ])/, MINUTE_MS],
  [/(\d+) ?[分분]/, MINUTE_MS],
  [/\b(\d+) (?:h|hr|hours?)\b/, HOUR_MS],
  // Anywhere else, `10m` is a height and `10s` may be the south boom.
  [/\b(?:avg|mean) (\d+) m$/, MINUTE_MS],
  [/\b(?:avg|mean) (\d+) s$/, SECOND_MS],
  [/\b(\d+) sec(?:s|onds?)?\b/, SECOND_MS],
]
const IN_FIGURES: Record<string, string> = { one: '1', two: '2', five: '5', ten: '10' }

/** The time that a figure is over, in `10-Minute Mean Speed`, `1 hr avg` or `windspdmph_avg10m`. */
export function periodMsIn(name: string): number | undefined {
  const plain = name.replace(/(?<=(?:medi[ao]|moy\w*|mittel\w*) \d+)['′]/i, ' min')
  const words = wordsOf(plain)
    .replace(/ (m s|km h|mph|kts?|knots)$/, '')
    .replace(/\b(one|two|five|ten)\b/, (word) => IN_FIGURES[word] ?? word)
  return PERIODS.map(([pattern, unitMs]) => Number(pattern.exec(words)?.[1]) * unitMs).find((ms) => ms > 0)
}
