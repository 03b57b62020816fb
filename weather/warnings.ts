// The one model of a warning's life. Each source only turns its entries into messages.
import { z } from 'zod'
import { MINUTE_MS } from '../core/time.ts'
import { offsetOf, rounded, type Offset, type Place } from '../core/weather/geometry.ts'
import { higher, speedMph, type Answer, type Warning } from './feed.ts'

const MAX_WARNINGS = 20
const MAX_TEXT = 4000
const MAX_RING_POINTS = 60
/** Services send stale replies now and then, so a warning that is merely left out stands for this long. */
const ABSENCE_MS = 5 * MINUTE_MS
/** A reply as old as this can bring a warning, but cannot show that there is none. */
const OLD_REPLY_MS = 5 * MINUTE_MS

/** A warning with an odd detail is still a warning. */
export const text = z.string().catch('')

export interface Message extends Omit<Warning, 'id' | 'missedAtMs'> {
  /** Stays the same through every update, where the source has such a name. */
  series?: string
  /** The messages that this one replaces. */
  refers: string[]
}

/** What a reply held. It is incomplete where an entry could not be read. */
export interface Messages {
  messages: Message[]
  incomplete: boolean
}

export function readEach<T>(
  entries: unknown[],
  schema: z.ZodType<T>,
  read: (entry: T) => Message[],
): Messages {
  const readable = entries.flatMap((entry) => schema.safeParse(entry).data ?? [])
  return { messages: readable.flatMap(read), incomplete: readable.length < entries.length }
}

export function timeOf(...texts: string[]): number | null {
  return texts.map(Date.parse).find(Boolean) ?? null
}

export function wordsOf(...parts: string[]): string {
  const whole = parts.filter(Boolean).join('\n\n')
  return whole.length > MAX_TEXT ? `${whole.slice(0, MAX_TEXT)} […]` : whole
}

const SPEED = /(\d+(?:[.,]\d+)?)\s*\[?(mph|kts?|knots|km\/h|m\/s)\b/gi
/** Sentences end at a stop, but not at a decimal point or the `...` of older wording. */
const SENTENCE_END = /(?<!\.)\.(?![.\d])|\n\s*\n/
const WIND = /gust|wind(?!\s+chill)/i
/** A storm's own speed is not a wind's. */
const MOTION = /\bmov(?:ing|ed|ement)\b[\s\w-]{0,40}?\bat\s+\d+(?:\s+to\s+\d+)?\s*\S+/gi

/** The highest of all the speeds in the words. */
export function highestSpeedMph(words: string): number | null {
  const speeds = [...words.matchAll(SPEED)].slice(0, 50)
  return higher(
    ...speeds.map(([, figure = '', unit = '']) => speedMph(Number(figure.replace(',', '.')), unit)),
  )
}

/** The highest speed in the sentences that are about wind. */
export function describedGustMph(words: string): number | null {
  const sentences = words
    .slice(0, 2 * MAX_TEXT)
    .replace(MOTION, '')
    .split(SENTENCE_END)
  return highestSpeedMph(sentences.filter((sentence) => WIND.test(sentence)).join(' '))
}

/** Enough of an outline to draw. */
export function thinned(ring: Offset[]): Offset[] {
  const step = Math.ceil(ring.length / MAX_RING_POINTS)
  return ring.filter((_, index) => index % step === 0).map(rounded)
}

const geoRing = z.array(z.tuple([z.number(), z.number()], z.number())).min(3)

/** GeoJSON's outer rings. Its points are longitude first. */
export const outline = z
  .union([
    z.object({ type: z.literal('Polygon'), coordinates: z.array(geoRing) }).transform((g) => [g.coordinates]),
    z.object({ coordinates: z.array(z.array(geoRing)) }).transform((g) => g.coordinates),
  ])
  .catch([])

export function ringsOf(polygons: z.infer<typeof outline>, site: Place): Offset[][] {
  return polygons
    .flatMap((rings) => rings.slice(0, 1))
    .slice(0, 5)
    .map((ring) => thinned(ring.map(([longitude, latitude]) => offsetOf(site, latitude, longitude))))
}

/** `31.86,-82.01 31.53,-82.17`, latitude first, as CAP and storm tracks give them. */
export function pointsOf(pairs: string, site: Place): Offset[] {
  return [...pairs.matchAll(/(-?[\d.]+),(-?[\d.]+)/g)]
    .map(([, latitude, longitude]) => offsetOf(site, Number(latitude), Number(longitude)))
    .filter(([east]) => Number.isFinite(east))
}

type Said = Omit<Warning, 'id'>

function isAlike(one: Said, other: Said): boolean {
  return (one.hazard ?? one.event) === (other.hazard ?? other.event)
}

/** Where a source gives neither a series nor references, a warning that is issued afresh is known by its time. */
function isReissue(message: Message, warning: Warning, listed: Message[]): boolean {
  return (
    message.hazard !== undefined &&
    !message.cancelled &&
    message.topPriority === warning.topPriority &&
    // Two colours that are listed side by side are two warnings, or the lesser could hide the greater.
    (message.colour === warning.colour || !listed.some(({ messageId }) => messageId === warning.messageId)) &&
    (message.startsAtMs ?? 0) <= (warning.endsAtMs ?? Infinity) &&
    (warning.startsAtMs ?? 0) <= (message.endsAtMs ?? Infinity)
  )
}

function idOf(message: Message, last: Warning[], listed: Message[]): string {
  const alike = last.filter((warning) => isAlike(message, warning))
  const earlier =
    alike.find(({ messageId }) => messageId === message.messageId || message.refers.includes(messageId)) ??
    alike.find((warning) => !warning.cancelled && isReissue(message, warning, listed))
  return earlier?.id ?? message.series ?? message.messageId
}

/** Two messages about one warning can be listed at once. The worse of each part stands. */
function merge(one: Warning, other: Warning): Warning {
  if (one.cancelled || other.cancelled) return one.cancelled ? other : one
  const later = (other.endsAtMs ?? Infinity) > (one.endsAtMs ?? Infinity) ? other : one
  const newer = (other.issuedAtMs ?? 0) >= (one.issuedAtMs ?? 0) ? other : one
  return {
    ...(one.topPriority === other.topPriority ? newer : one.topPriority ? one : other),
    startsAtMs: Math.min(one.startsAtMs ?? 0, other.startsAtMs ?? 0) || null,
    endsAtMs: later.endsAtMs,
    gustMph: higher(one.gustMph, other.gustMph),
  }
}

/** The warnings after one more reply, most urgent first. One ends by its time, a cancellation, or minutes of absence. */
export function follow(
  { messages, incomplete }: Messages,
  before: Warning[] = [],
  nowMs: number,
  ageMs = 0,
): Answer {
  const isOld = ageMs >= OLD_REPLY_MS
  const last = before.filter(({ endsAtMs }) => nowMs < (endsAtMs ?? Infinity) + ABSENCE_MS)
  const byId = new Map<string, Warning>()
  for (const message of messages) {
    if (messages.some((other) => other.refers.includes(message.messageId) && isAlike(other, message)))
      continue
    const { series, refers, ...said } = message
    const warning = { ...said, id: idOf({ ...said, series, refers }, [...last, ...byId.values()], messages) }
    const twin = byId.get(warning.id)
    byId.set(warning.id, twin ? merge(twin, warning) : warning)
  }
  for (const old of last) {
    const now = byId.get(old.id)
    // An unreadable entry could be any of the standing warnings, so none of them is taken to be missing.
    const missedAtMs = now || incomplete || isOld ? undefined : (old.missedAtMs ?? nowMs)
    const stands = now
      ? (now.issuedAtMs ?? Infinity) < (old.issuedAtMs ?? 0)
      : nowMs - (missedAtMs ?? nowMs) < ABSENCE_MS
    if (stands) byId.set(old.id, { ...old, missedAtMs })
  }
  const urgency = ({ cancelled, topPriority }: Warning): number => (cancelled ? -1 : Number(topPriority))
  const warnings = [...byId.values()]
    .filter(({ endsAtMs, cancelled }) => cancelled || nowMs < (endsAtMs ?? Infinity))
    .sort((one, other) => urgency(other) - urgency(one))
    .slice(0, MAX_WARNINGS)
  const flaw = incomplete ? 'One of the warnings could not be read.' : undefined
  return { warnings, flaw, ...(isOld && { staleAtMs: nowMs }) }
}
