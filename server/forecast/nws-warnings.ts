import { z } from 'zod'
import { higher, speedMph, type Answer, type Warning } from './feed.ts'

const MAX_WARNINGS = 20
const TOP_PRIORITY =
  /^(severe thunderstorm|tornado|high wind|extreme wind|hurricane|hurricane force wind|typhoon|tropical storm) warning$/i
const ABOUT_WIND =
  /wind(?! chill)|thunderstorm|tornado|hurricane|typhoon|tropical storm|^storm (warning|watch)|gale|squall|dust storm|blizzard|special marine/i
/** Action, then office, phenomenon, significance and number, which stay the same through every update. */
const VTEC = /^\/\w\.(\w{3})\.(\w{4}\.\w\w\.\w\.\d{4})\./
const STATED_GUST = /^(?:up to )?(\d+) ?(mph|kts?|knots)$/i
const DESCRIBED_GUST = /gust(?:s|ing)\s[^.]{0,40}?(\d+)\s+(mph|kts?|knots)\b/gi

// A warning with an odd detail is still a warning, so only its id and event are insisted on.
const text = z.string().catch('')
const texts = z.array(z.string()).catch([])
const featureSchema = z.object({
  properties: z.object({
    id: z.string().max(200),
    event: z.string().max(100),
    status: z.string().catch('Actual'),
    messageType: text,
    headline: text,
    description: text,
    onset: text,
    ends: text,
    expires: text,
    references: z.array(z.object({ identifier: z.string() })).catch([]),
    parameters: z.object({ VTEC: texts, maxWindGust: texts }).catch({ VTEC: [], maxWindGust: [] }),
  }),
})

type Message = z.infer<typeof featureSchema>['properties']

function highestOf(matches: (RegExpMatchArray | null)[]): number | null {
  return higher(...matches.slice(0, 20).map((match) => match && speedMph(Number(match[1]), match[2] ?? '')))
}

function toWarning(message: Message, last: Warning[]): Warning | null {
  const { id, event, parameters } = message
  if (message.status !== 'Actual' || message.messageType === 'Cancel') return null
  const statedMph = highestOf(parameters.maxWindGust.map((gust) => gust.trim().match(STATED_GUST)))
  if (statedMph === null && !ABOUT_WIND.test(event)) return null

  const codes = parameters.VTEC.map((code) => VTEC.exec(code)).filter((code) => code !== null)
  const standing = codes.find(([, action]) => action !== 'CAN' && action !== 'UPG')
  if (codes.length > 0 && !standing) return null
  const earlierIds = [id, ...message.references.map((reference) => reference.identifier)]
  const earlier = last.find((warning) => warning.event === event && earlierIds.includes(warning.messageId))
  return {
    id: earlier?.id ?? standing?.[2] ?? id,
    messageId: id,
    event,
    headline: message.headline.slice(0, 300) || event,
    startsAtMs: Date.parse(message.onset) || null,
    // `expires` is when the message is due to be replaced; it marks the end only where there is no other.
    endsAtMs: Date.parse(message.ends) || Date.parse(message.expires) || null,
    gustMph: statedMph ?? highestOf([...message.description.matchAll(DESCRIBED_GUST)]),
    topPriority: TOP_PRIORITY.test(event),
  }
}

/** Two messages about one warning can be active at once; the later end and the higher gust stand. */
function merge(one: Warning, other: Warning): Warning {
  const later = (other.endsAtMs ?? Infinity) > (one.endsAtMs ?? Infinity) ? other : one
  const startsAtMs = Math.min(one.startsAtMs ?? 0, other.startsAtMs ?? 0) || null
  return { ...later, startsAtMs, gustMph: higher(one.gustMph, other.gustMph) }
}

/** The active alerts that are about wind, most urgent first. */
export function readWarnings(body: unknown, last: Warning[]): Answer {
  const { features } = z.object({ features: z.array(z.unknown()).max(1000) }).parse(body)
  const messages = features.flatMap((feature) => featureSchema.safeParse(feature).data?.properties ?? [])
  const byId = new Map<string, Warning>()
  for (const warning of messages.flatMap((message) => toWarning(message, last) ?? [])) {
    const twin = byId.get(warning.id)
    byId.set(warning.id, twin ? merge(twin, warning) : warning)
  }
  // An unreadable entry could be any of the standing warnings, so none of them is taken to be gone.
  const incomplete = messages.length < features.length
  const kept = incomplete ? last.filter((warning) => !byId.has(warning.id)) : []
  const warnings = [...byId.values(), ...kept]
    .sort((one, other) => Number(other.topPriority) - Number(one.topPriority))
    .slice(0, MAX_WARNINGS)
  return { warnings, flaw: incomplete ? 'One of the warnings could not be read.' : undefined }
}
