// A plan's speeds, as a file gives them.
import { z } from 'zod'
import { roundDown } from '../display.ts'
import { InputError } from '../errors.ts'
import { mphOf, type Limit, type Speed } from '../limit.ts'
import { fromText, parseQuantity } from '../quantity.ts'
import { MAX_POSSIBLE_MPH, parseSpeedUnit } from '../units.ts'

/** Where each Beaufort force begins, in m/s, from force 1. */
const BEAUFORT_MPS = [0.3, 1.6, 3.4, 5.5, 8, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7]
const FORCE = /^(?:(?:beaufort|bft\.?|bf)\s*(?:force)?|force|f)\s*(\d+)$|^(\d+)\s*(?:beaufort|bft\.?|bf)$/i
const RELATION = /^(over|above|>(?!=)|at|from|>=|≥)\s*(.*)$/i

function forceSpeed(force: number): Speed {
  const value = BEAUFORT_MPS[force - 1]
  if (value === undefined || force < 2)
    throw new InputError('expected a limit from the start of force 2 to the start of force 12')
  return { value, unit: 'm/s', force }
}

function forceIn(text: string): number | undefined {
  const [, before, after] = FORCE.exec(text) ?? []
  return (before ?? after) === undefined ? undefined : Number(before ?? after)
}

/** `over` reads a force as the end of its band, where the next begins. */
function parseSpeed(written: string, { over = false } = {}): Speed {
  const text = written.trim()
  const force = forceIn(text)
  if (force !== undefined) return forceSpeed(force + Number(over))
  const mph = parseQuantity(text, 'speed')
  if (mph < 1 || mph >= MAX_POSSIBLE_MPH)
    throw new InputError(
      `expected a speed from 1 mph (0.5 m/s) to under ${MAX_POSSIBLE_MPH} mph (111 m/s), not "${text}"`,
    )
  return { value: parseFloat(text), unit: parseSpeedUnit(text.replace(/^[+\d.]+/, '')) ?? 'mph' }
}

function parseLimit(text: string): Limit {
  const [, relation, rest = ''] = RELATION.exec(text.trim()) ?? []
  if (!relation)
    throw new InputError(`expected "over" or "at" and then the speed, such as "over 15 m/s", not "${text}"`)
  const over = /^(over|above|>)$/i.test(relation)
  const speed = parseSpeed(rest, { over })
  return { ...speed, inclusive: !over || speed.force !== undefined }
}

export const speed = fromText('a speed with its unit, such as 30 mph, 13.4 m/s, 48 km/h or 26 kt', (text) =>
  parseSpeed(text),
)

/** The short form's speeds are all "over" or "up to", which a force cannot be: its band ends where the next one starts. */
export const plainSpeed = speed.refine(({ force }) => force === undefined, {
  error: 'a Beaufort force can be used only in levels; give the speed here',
})

export const limit: z.ZodType<Limit, string> = fromText(
  '"over" or "at" a speed or a force, such as over 15 m/s, at 24 mph or over force 6',
  parseLimit,
)

/** Rounded down, so that conversion never loosens a limit. */
export function figureMph(written: Speed): number {
  return roundDown(mphOf(written), 1)
}

/** A plan's `written`. Nothing, where its figures in mph say it all. */
export function writtenOf(speeds: (Speed | null | undefined)[]): { written?: Record<string, Speed> } {
  const entries = speeds.flatMap((each) =>
    each && (each.unit !== 'mph' || each.value !== figureMph(each))
      ? [[figureMph(each), { value: each.value, unit: each.unit }] as const]
      : [],
  )
  return entries.length > 0 ? { written: Object.fromEntries(entries) } : {}
}
