import { z } from 'zod'
import { HOUR_MS } from '../core/time.ts'
import { isPossibleMph, parseSpeedUnit, tenths, toMph } from '../core/units.ts'

/** A failure whose message is a sentence of ours, fit to show. It never quotes an address or a reply. */
export class FeedError extends Error {
  override name = 'FeedError'
}

const period = z.object({ fromMs: z.number(), toMs: z.number(), gustMph: z.number(), source: z.string() })

const offset = z.tuple([z.number(), z.number()])

// The defaults open what the first release stored.
const warning = z.object({
  id: z.string(),
  /** The latest message about it, which the next update will refer to. */
  messageId: z.string(),
  event: z.string(),
  /** What it is about, where that can stay the same while the event's name changes. */
  hazard: z.string().optional(),
  headline: z.string(),
  text: z.string().default(''),
  issuer: z.string().default(''),
  issuedAtMs: z.number().nullable().default(null),
  startsAtMs: z.number().nullable(),
  endsAtMs: z.number().nullable(),
  gustMph: z.number().nullable(),
  colour: z.string().nullable().default(null),
  topPriority: z.boolean(),
  rings: z.array(z.array(offset)).default([]),
  track: z
    .object({ atMs: z.number(), towardDeg: z.number(), speedMph: z.number(), line: z.array(offset).min(1) })
    .optional(),
  /** When the service first left it out, with no word of its end. */
  missedAtMs: z.number().optional(),
  /** It is kept a while even so, or a stale reply would bring it back. */
  cancelled: z.boolean().optional(),
})

const gust = z.object({ gustMph: z.number(), atMs: z.number() })

/** What a service said, in the one shape that is kept on disk and shown. */
export const answerSchema = z.object({
  periods: z.array(period).optional(),
  warnings: z.array(warning).optional(),
  /** Warnings of storms nearby, which need not cover the site. */
  nearby: z.array(warning).optional(),
  airport: gust.extend({ station: z.string() }).optional(),
  /** The airport's latest report, which may have thunder and no wind. */
  report: z.object({ station: z.string(), atMs: z.number(), text: z.string() }).optional(),
  neighbours: z.array(z.object({ station: z.string(), at: offset, gusts: z.array(gust) })).optional(),
  /** The site's warning area, once it has been listed and so is known to be rightly named. Null until then. */
  listedArea: z.string().nullish(),
  /** A service can go on serving an old issue; from this time that is shown as a problem. */
  staleAtMs: z.number().optional(),
  /** What was wrong with an answer that was still of use. */
  flaw: z.string().optional(),
})

export type Answer = z.infer<typeof answerSchema>
export type Period = z.infer<typeof period>
export type Warning = z.infer<typeof warning>

/** One thing to poll. A new service is one of these and a line in the forecaster's list. */
export interface Feed {
  id: string
  name: string
  credit: string
  link?: string
  terms?: string
  /** It is the site's source of warnings, so people are told when it dies. */
  warns?: boolean
  /** The settings, besides the place, under which a saved answer still holds. */
  scope?: string
  everyMs: number
  /** The service documents If-Modified-Since. */
  conditional?: boolean
  /** `lookUp` fetches JSON, for an address that has to be asked for first. */
  url(lookUp: (url: string) => Promise<unknown>): string | Promise<string>
  /** For a reply that lists a whole country: whether to keep an entry. It is asked as they arrive. */
  keep?(entry: unknown): boolean
  /** Throws where the reply is of no use, so that the last answer stands. `ageMs` is how long ago it was made. */
  read(body: unknown, nowMs: number, last: Answer | undefined, ageMs: number): Answer
  /** Told of each refusal. May say what that status means for this service. */
  refused?(status: number): string | undefined
}

export const OUTLOOK_HOURS = 12
const KEPT_HOURS = 7 * 24

export function address(base: string, path: string, query: Record<string, string> = {}): string {
  const pairs = Object.entries(query).map(([key, value]) => `${key}=${encodeURIComponent(value)}`)
  return (
    base.replace(/\/+$/, '') + path + (pairs.length > 0 ? `?${pairs.join('&').replaceAll('%2C', ',')}` : '')
  )
}

/** Null for a missing or impossible speed. */
export function speedMph(value: number | null | undefined, unitText: string): number | null {
  if (value === null || value === undefined) return null
  const unit = parseSpeedUnit(unitText)
  if (!unit) throw new FeedError('The reply gives the wind in an unknown unit.')
  const mph = toMph(value, unit)
  return isPossibleMph(mph) ? tenths(mph) : null
}

export function higher(...speeds: (number | null)[]): number | null {
  const known = speeds.filter((mph) => mph !== null)
  return known.length > 0 ? Math.max(...known) : null
}

/** A forecast as whole hours, a week at most. An hour that it leaves blank keeps what the last one said. */
export function hourly(periods: Period[], nowMs: number, last: Answer | undefined): Period[] {
  const startMs = Math.floor(nowMs / HOUR_MS) * HOUR_MS
  if (!worst(periods, nowMs, startMs + OUTLOOK_HOURS * HOUR_MS))
    throw new FeedError('The reply has no gusts for the coming hours.')
  return Array.from({ length: KEPT_HOURS }, (_, hour) => startMs + hour * HOUR_MS).flatMap((fromMs) => {
    const toMs = fromMs + HOUR_MS
    const found = worst(periods, fromMs, toMs) ?? worst(last?.periods ?? [], fromMs, toMs)
    return found ? [{ ...found, fromMs, toMs }] : []
  })
}

/** The period with the highest gust among those that overlap a span. */
export function worst<T extends Period>(periods: T[], fromMs: number, toMs: number): T | undefined {
  let found: T | undefined
  for (const each of periods)
    if (each.fromMs < toMs && each.toMs > fromMs && each.gustMph > (found?.gustMph ?? -1)) found = each
  return found
}
