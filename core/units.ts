export const METRES_PER_FT = 0.3048
export const KG_PER_LB = 0.45359237
const MPS_PER_MPH = 0.44704

const MPH_PER = {
  mph: 1,
  'km/h': 1 / 3.6 / MPS_PER_MPH,
  'm/s': 1 / MPS_PER_MPH,
  kt: 1852 / 3600 / MPS_PER_MPH,
  'ft/s': METRES_PER_FT / MPS_PER_MPH,
  'ft/min': METRES_PER_FT / 60 / MPS_PER_MPH,
  'yd/s': (3 * METRES_PER_FT) / MPS_PER_MPH,
}

export type SpeedUnit = keyof typeof MPH_PER

const SPELLINGS: [SpeedUnit, RegExp][] = [
  ['mph', /^(mph|mp\/h|mi(les?)?\/h(r|our)?)$/],
  ['km/h', /^(kmh|kph|kmph|км\/ч|(km|kil[oó]m[eè]t(er|re|ro)s?)\/(hr?|hour|u|uur|t|heure|hora|stunde))$/],
  ['m/s', /^(ms|mps|м\/с|(m|m[eè]t(er|re|ro)s?)\/s(e[ckg]|econde?|ekunde?|egundo)?)$/],
  ['kt', /^(kts?|kn|knots?|knoten|knopen|knop|n(oe|œ)uds?|nudos?|nodi)$/],
  ['ft/s', /^(fps|(ft|feet)\/s(ec|econd)?)$/],
  ['ft/min', /^(fpm|(ft|feet)\/min(ute)?)$/],
  ['yd/s', /^yd\/s$/],
]

/** No anemometer on a stage can read this and survive; anything higher is a fault code. */
export const MAX_POSSIBLE_MPH = 250

/** Reads a unit in any common spelling or letter case: `KT`, `m s-1`, `Metres/Second`, `km_h`. */
export function parseSpeedUnit(text: string): SpeedUnit | undefined {
  const spelled = text
    .trim()
    .toLowerCase()
    .replace(/[\s·.*]?([sh])(\^?-1|⁻¹)$/, '/$1')
    .replace(/\s*(\/|_|\b(per|pro|par|por)\b)\s*/g, '/')
    .replace(/\/+/g, '/')
  return SPELLINGS.find(([, pattern]) => pattern.test(spelled))?.[0]
}

export function toMph(value: number, unit: SpeedUnit): number {
  return value * MPH_PER[unit]
}

export function fromMph(mph: number, unit: SpeedUnit): number {
  return mph / MPH_PER[unit]
}

/** False for NaN too. */
export function isPossibleMph(mph: number): boolean {
  return mph >= 0 && mph <= MAX_POSSIBLE_MPH
}

const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6]

export function round(value: number, decimals: number): number {
  const scale = POWERS[decimals] ?? 10 ** decimals
  return Math.round(value * scale) / scale
}

/** To the 0.1 mph that is shown, so that 13.4112 m/s is 30.0 mph and not a hair over. */
export function tenths(mph: number): number {
  return Math.round(mph * 10) / 10
}

/** Fine enough to tell 0.1 of any unit. Cut rather than rounded, so that rounding it to 0.1 mph is not rounding twice. */
export function hundredths(mph: number): number {
  return Math.floor(mph * 100 + 1e-6) / 100
}
