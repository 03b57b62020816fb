import { HOUR_MS, MINUTE_MS, SECOND_MS } from './time.ts'
import { fromMph, METRES_PER_FT, round, toMph } from './units.ts'

export const DISPLAY_SPEEDS = ['mph', 'km/h', 'm/s', 'kt'] as const
export const DISPLAY_LENGTHS = ['ft', 'm'] as const

export interface DisplayUnits {
  speed: (typeof DISPLAY_SPEEDS)[number]
  length: (typeof DISPLAY_LENGTHS)[number]
}

export interface Locale {
  units: DisplayUnits
  timeZone: string
}

export const US_UNITS: DisplayUnits = { speed: 'mph', length: 'ft' }

export function roundDown(value: number, decimals: number): number {
  const scale = 10 ** decimals
  return Math.floor(round(value * scale, 6)) / scale
}

export function roundUp(value: number, decimals: number): number {
  return 0 - roundDown(-value, decimals)
}

export function gustFigure(mph: number, units: DisplayUnits): string {
  return round(fromMph(mph, units.speed), 1).toFixed(1)
}

/** A speed in mph that reads, in these units, as the 0.1 that is shown. */
export function shownMph(mph: number, { speed }: Pick<DisplayUnits, 'speed'>): number {
  return round(toMph(round(fromMph(mph, speed), 1), speed), 2)
}

export function gustText(mph: number, units: DisplayUnits): string {
  return `${gustFigure(mph, units)} ${units.speed}`
}

/** A limit is rounded down, so that acting on the converted figure is never acting late. */
export function limitFigure(mph: number, units: DisplayUnits): string {
  const converted = fromMph(mph, units.speed)
  // What the first release recorded does not say how it was written: 12 m/s is there as 26.8 mph.
  const whole = Math.ceil(converted)
  const written = !Number.isInteger(mph) && roundDown(toMph(whole, units.speed), 1) === mph
  return String(written ? whole : roundDown(converted, 1))
}

export function limitText(mph: number, units: DisplayUnits): string {
  return `${limitFigure(mph, units)} ${units.speed}`
}

function hasHundredths(value: number): boolean {
  return Number.isInteger(round(value * 100, 5))
}

/** A length that is a round figure in metres, and not in feet, was written in metres. */
export function isInMetres(ft: number): boolean {
  const metres = ft * METRES_PER_FT
  // LED cabinets are sized to the millimetre.
  const inMillimetres = hasHundredths(metres * 10) && !hasHundredths(ft * 12)
  return (hasHundredths(metres) || inMillimetres) && !hasHundredths(ft)
}

/** As it was written; or else rounded down, so that the converted figure is never taller than the plan allows. */
export function heightText(ft: number, units: DisplayUnits): string {
  const metres = units.length === 'm'
  const asWritten = metres ? isInMetres(ft) : hasHundredths(ft)
  return `${roundDown(metres ? ft * METRES_PER_FT : ft, asWritten ? 2 : 1)} ${units.length}`
}

/** `1 gap`, `1,200 gaps`. */
export function count(n: number, noun: string, plural = `${noun}s`): string {
  return `${n.toLocaleString('en-US')} ${n === 1 ? noun : plural}`
}

/** Rounded down, so that 1.497 never shows as meeting 1.5. */
export function factorText(factor: number): string {
  return factor >= 10 ? 'over 10' : roundDown(factor, 2).toFixed(2)
}

/** Rounded up, so that a friction of the figure shown is enough. */
export function frictionText(needed: number): string {
  return roundUp(needed, 3).toFixed(3)
}

/** A time that a plan or a setting gives, with nothing rounded away: `1 min`, `2 min 30 s`. */
export function settingText(ms: number): string {
  const parts = {
    h: Math.floor(ms / HOUR_MS),
    min: Math.floor(ms / MINUTE_MS) % 60,
    s: round((ms % MINUTE_MS) / SECOND_MS, 3),
  }
  return (
    Object.entries(parts)
      .flatMap(([unit, n]) => (n ? `${n} ${unit}` : []))
      .join(' ') || '0 s'
  )
}

export function durationText(ms: number): string {
  if (ms < 1.5 * MINUTE_MS) return `${Math.round(ms / SECOND_MS)} s`
  const minutes = Math.round(ms / MINUTE_MS)
  if (ms < 1.5 * HOUR_MS) return `${minutes} min`
  return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ''}`
}

const formats = new Map<string, Intl.DateTimeFormat>()

/** `2026-06-13 19:04:16` in the zone. */
export function localText(wallMs: number, timeZone: string): string {
  let format = formats.get(timeZone)
  if (!format) {
    // Swedish writes dates and times in the ISO order.
    format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' })
    formats.set(timeZone, format)
  }
  return format.format(wallMs)
}

/** `19:04` in the zone. */
export function clockText(wallMs: number, timeZone: string): string {
  return localText(wallMs, timeZone).slice(11, 16)
}
