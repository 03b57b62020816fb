// The keys of a sensor that `hwap serve` reads itself. They are the flags of `hwap device`.
import { z } from 'zod'
import { duration } from '../../core/quantity.ts'
import { MINUTE_MS } from '../../core/time.ts'
import { parseSpeedUnit } from '../../core/units.ts'
import { secretSchema } from '../../system/secret.ts'

/** YAML reads a tag such as 0123 or 25E0 as a number, and its spelling is then lost. */
const text = z.string({ error: 'expected text: put it in quotes' }).trim().min(1, 'expected some text')

const unit = text.transform((written, context) => {
  const parsed = parseSpeedUnit(written)
  if (!parsed) context.addIssue({ code: 'custom', message: 'expected mph, km/h, m/s, kt, ft/s or ft/min' })
  return parsed ?? z.NEVER
})

export const sourceShape = z
  .object({
    source: z
      .union([text, secretSchema], { error: 'expected a serial port, a URL, {env: NAME} or {file: PATH}' })
      .describe('A serial port or a URL. Left out, a separate hwap device feeds it.'),
    protocol: text.toLowerCase(),
    unit,
    baud: z.int().min(300).max(921_600),
    parity: z.enum(['none', 'even', 'odd']),
    topic: text,
    pick: text,
    field: text,
    gust_field: text,
    direction_field: text,
    address: z.union([text, z.int().transform(String)]),
    register: z.int().min(0).max(65_535),
    scale: z.number().min(0.0001).max(100),
    function: z.literal([3, 4], 'expected 3 or 4'),
    float: z.enum(['high-first', 'low-first']),
    poll: duration(250, 10 * MINUTE_MS, '250 ms to 10 min').describe(
      'How often to ask a sensor that must be asked.',
    ),
    gust_window: duration(1, 10 * MINUTE_MS, '1 ms to 10 min').describe(
      'The time over which a T24 sensor averages its gust.',
    ),
    username: text,
    password: secretSchema,
    ca: text.describe('A file with the certificate authority to trust.'),
  })
  .partial().shape

type SourceKey = keyof typeof sourceShape

/** Those of a sensor's keys that say how it is read. */
export function sourceKeysOf(sensor: Partial<Record<SourceKey, unknown>>): SourceKey[] {
  return (Object.keys(sourceShape) as SourceKey[]).filter((key) => sensor[key] !== undefined)
}
