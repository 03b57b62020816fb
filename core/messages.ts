import { z } from 'zod'
import { HOUR_MS } from './time.ts'
import { MAX_POSSIBLE_MPH } from './units.ts'

export const MAX_MESSAGE_BYTES = 4096

/** Ids become levels of an MQTT topic and parts of a URL. */
export const idSchema = z
  .string()
  .regex(/^[A-Za-z0-9][\w-]{0,39}$/, 'expected up to 40 letters, digits, "-" or "_", such as main-stage')

export const BASES = ['gust', 'peak', 'mean', 'spot'] as const

/**
 * What a reading's figure is: a true 3-second `gust`; or, from a slower sensor, the `peak` of its interval, the `mean`
 * of it, or a `spot` sample. The last two under-read.
 */
export type Basis = (typeof BASES)[number]

/** An extra that is unusable is left out; it must not cost the message its gust. */
function extra<T extends z.ZodType>(schema: T): z.ZodCatch<z.ZodOptional<T>> {
  return schema.optional().catch(undefined)
}

const speedMph = z.number().min(0).max(MAX_POSSIBLE_MPH)

/** On `hwap/<site>/wind/<sensor>`. */
export const windMessageSchema = z.object({
  gustMph: speedMph,
  speedMph: extra(speedMph),
  directionDeg: extra(z.number().min(0).max(360)),
  /** When it was measured, by the sender's wall clock: ISO 8601 with an offset, or Unix milliseconds. */
  time: z.union([z.iso.datetime({ offset: true }), z.number().min(0).max(8e15)]).nullish(),
  /** How long before sending it was measured. */
  ageMs: z.number().min(0).nullish(),
  /** Sent from a backlog: never current, whatever its age. */
  late: z.boolean().optional(),
  /** The sender's monotonic clock at sending. It shows up a message that was held on the way. */
  sentMs: extra(z.number()),
  /** The time between this sensor's readings, where the sender has measured it. */
  intervalMs: extra(z.number().positive().max(HOUR_MS)),
  basis: extra(z.enum(BASES)),
  /** Names one run of the sender. With `seq`, which counts up by one within it, it identifies the reading. */
  stream: extra(z.string().min(1).max(64)),
  seq: extra(z.int().min(0)),
})
export type WindMessage = z.infer<typeof windMessageSchema>

/** On `hwap/<site>/stored/<sensor>`, from the server: these runs of `seq`, ends included, are on its disk. */
export const storedMessageSchema = z.object({
  stream: z.string(),
  ranges: z.array(z.tuple([z.int(), z.int()])),
})
export type StoredMessage = z.infer<typeof storedMessageSchema>

/** A device's problem while messages come with no wind in them. The server knows it by these words. */
export const NO_WIND_SPEED = 'The sensor sends no wind speed in its messages.'

/** On `hwap/<site>/device/<sensor>`, retained and as the last will: why a sensor is silent, if the device knows. */
export const deviceMessageSchema = z
  .object({
    /** A message of strikes may leave it out. */
    online: z.boolean().optional(),
    problem: z.string().max(300).nullish(),
    /** The sensor's battery and signal, in a few words. */
    status: extra(z.string().max(100)),
    /** Lightning since the last message, never retained. The time only tells a repeat. Null is one that cannot be read. */
    strikes: z
      .array(
        z
          .object({ timeMs: extra(z.number().min(0).max(8e15)), distanceKm: z.number().min(0) })
          .nullable()
          .catch(null),
      )
      .catch([null])
      .optional(),
  })
  .refine(({ online, strikes }) => online !== undefined || strikes !== undefined)
export type DeviceMessage = z.infer<typeof deviceMessageSchema>

/** On `hwap/<site>/height/<structure>`: the height of the screen's top, from a hoist controller or a distance sensor. */
export const heightMessageSchema = z.object({ heightFt: z.number().min(0).max(1000) })

export function heightTopic(siteId: string, structureId: string): string {
  return `hwap/${siteId}/height/${structureId}`
}

export function sensorTopic(siteId: string, kind: 'wind' | 'stored' | 'device', sensorId: string): string {
  return `hwap/${siteId}/${kind}/${sensorId}`
}

/** A site sends its summary at least this often. */
export const SUMMARY_EVERY_MS = 5000

export function stateTopic(siteId: string): string {
  return `hwap/${siteId}/state`
}

/** Retained, `online` or `offline`; the latter is also the server's last will. */
export function statusTopic(siteId: string): string {
  return `hwap/${siteId}/status`
}

/** Undefined for anything oversized, malformed or out of range. */
export function parseMessage<T>(schema: z.ZodType<T>, payload: Uint8Array): T | undefined {
  if (payload.length > MAX_MESSAGE_BYTES) return undefined
  try {
    return schema.safeParse(JSON.parse(decoder.decode(payload))).data
  } catch {
    return undefined
  }
}

const decoder = new TextDecoder()
