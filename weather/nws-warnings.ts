import { z } from 'zod'
import { nearestOn, rounded, type Place } from '../core/weather/geometry.ts'
import type { Track } from '../core/weather/storm.ts'
import { speedMph } from './feed.ts'
import {
  describedGustMph,
  highestSpeedMph,
  outline,
  pointsOf,
  readEach,
  ringsOf,
  text,
  timeOf,
  wordsOf,
  type Message,
  type Messages,
} from './warnings.ts'

/** Those that carry a storm's position and motion. */
export const STORM_EVENTS = [
  'Severe Thunderstorm Warning',
  'Tornado Warning',
  'Special Weather Statement',
  'Special Marine Warning',
  'Snow Squall Warning',
  'Dust Storm Warning',
]
/** A fast storm covers this in an hour and a half. */
const NEARBY_KM = 150
const TOP_PRIORITY =
  /^(severe thunderstorm|tornado|high wind|extreme wind|hurricane|hurricane force wind|typhoon|tropical storm) warning$/i
const ABOUT_WIND =
  /wind(?! chill)|thunderstorm|tornado|hurricane|typhoon|tropical storm|^storm (warning|watch)|gale|squall|dust (storm|advisory)|blizzard|special marine/i
/** Action, then office, phenomenon, significance and number, which stay the same through every update. */
const VTEC = /^\/\w\.(\w{3})\.(\w{4}\.\w\w\.\w\.\d{4})\./
/** The time, the direction that it comes from, its speed and its positions. */
const MOTION = /^(.+?)\.\.\.\w+\.\.\.(\d+)DEG\.\.\.(\d+)KT\.\.\.(.+)$/

const texts = z.array(z.string()).catch([])
const parameters = z.object({ VTEC: texts, maxWindGust: texts, eventMotionDescription: texts })
const featureSchema = z.object({
  geometry: outline,
  properties: z.object({
    id: z.string().max(200),
    event: z.string().max(100),
    status: z.string().catch('Actual'),
    messageType: text,
    senderName: text,
    headline: text,
    description: text,
    instruction: text,
    sent: text,
    onset: text,
    ends: text,
    expires: text,
    references: z.array(z.object({ identifier: z.string() })).catch([]),
    parameters: parameters.catch(parameters.parse({})),
  }),
})

type Feature = z.infer<typeof featureSchema>

function trackOf({ properties }: Feature, site: Place): Track | undefined {
  const [, time = '', fromDeg, knots, positions = ''] =
    MOTION.exec(properties.parameters.eventMotionDescription[0] ?? '') ?? []
  const [atMs, mph] = [timeOf(time), speedMph(Number(knots), 'kt')]
  const line = pointsOf(positions, site).slice(0, 20).map(rounded)
  if (atMs === null || mph === null || line.length === 0) return undefined
  return { atMs, towardDeg: (Number(fromDeg) + 180) % 360, speedMph: mph, line }
}

function toMessages(feature: Feature, site: Place): Message[] {
  const { id, event, parameters, ...said } = feature.properties
  const statedMph = highestSpeedMph(parameters.maxWindGust.filter((gust) => !gust.includes('<')).join(' '))
  const track = trackOf(feature, site)
  if (statedMph === null && !track && !ABOUT_WIND.test(event)) return []

  const codes = parameters.VTEC.map((code) => VTEC.exec(code)).filter((code) => code !== null)
  const standing = codes.find(([, action]) => action !== 'CAN' && action !== 'UPG')
  // A test can withdraw nothing but itself.
  const actual = said.status === 'Actual'
  return [
    {
      messageId: id,
      series: actual ? (standing ?? codes[0])?.[2] : undefined,
      refers: actual ? said.references.map(({ identifier }) => identifier) : [],
      cancelled: !actual || said.messageType === 'Cancel' || (codes.length > 0 && !standing),
      event,
      headline: said.headline.slice(0, 300) || event,
      text: wordsOf(said.description, said.instruction),
      issuer: said.senderName.slice(0, 100),
      issuedAtMs: timeOf(said.sent),
      startsAtMs: timeOf(said.onset),
      // `expires` is when the message is due to be replaced; it marks the end only where there is no other.
      endsAtMs: timeOf(said.ends, said.expires),
      gustMph: statedMph ?? describedGustMph(said.description),
      colour: null,
      topPriority: TOP_PRIORITY.test(event),
      rings: ringsOf(feature.geometry, site),
      track,
    },
  ]
}

export function isNearbyStorm(entry: unknown, site: Place): boolean {
  const feature = featureSchema.safeParse(entry).data
  if (!feature) return true
  const shapes = [...ringsOf(feature.geometry, site), trackOf(feature, site)?.line ?? []]
  return shapes.some((shape) => shape.length > 0 && Math.hypot(...nearestOn(shape)) <= NEARBY_KM)
}

/** The alerts that are about wind. */
export function readMessages(body: unknown, site: Place): Messages {
  const { features } = z.object({ features: z.array(z.unknown()).max(1000) }).parse(body)
  return readEach(features, featureSchema, (feature) => toMessages(feature, site))
}
