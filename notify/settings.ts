import { z } from 'zod'
import { InputError } from '../core/errors.ts'
import { quantity } from '../core/quantity.ts'
import { HOUR_MS, SECOND_MS } from '../core/time.ts'
import { CHANNELS, type ChannelName } from './channels/index.ts'
import { urlSchema } from './http.ts'

const WEBHOOK_SECRET = 'HWAP_WEBHOOK_SECRET'

/** Each channel's own schema checks, and gives its type to, the value under its name. */
function byChannel(part: 'address' | 'service'): z.ZodType<Partial<Record<ChannelName, unknown>>> {
  const entries = Object.entries(CHANNELS).flatMap(([name, kind]) => {
    const schema: z.ZodType | undefined = kind[part]
    return schema ? [[name, schema.optional()] as const] : []
  })
  return z.strictObject(Object.fromEntries(entries))
}

/** A key whose lines are all commented out reads as null. */
function orEmpty<T>(schema: z.ZodType<T>): z.ZodType<T> {
  return z.preprocess((value) => value ?? {}, schema).prefault({})
}

const waitSchema = quantity('duration').refine(
  (ms) => ms >= SECOND_MS && ms <= HOUR_MS,
  'expected a time from 1 s to 1 h',
)

const recipientSchema = z.strictObject({
  name: z.string().trim().min(1, 'expected a name').max(80, 'expected a name of up to 80 characters'),
  role: z.string().optional(),
  from_stage: z.enum(['standby', 'lower', 'evacuate', 'keep-clear']).default('standby'),
  structures: z.array(z.string()).min(1, 'list a structure, or leave this out to hear of all').optional(),
  channels: byChannel('address').refine(
    (channels) => Object.keys(channels).length > 0,
    `expected at least one of ${Object.keys(CHANNELS).join(', ')}`,
  ),
})

export type Recipient = z.output<typeof recipientSchema>

/** Whether a plan's `who` means this recipient. Any letter case will do. */
export function isOwner(who: string, { name, role }: Recipient): boolean {
  return [name, role].some((each) => each?.trim().toLowerCase() === who.toLowerCase())
}

/** The site file's keys for alerts, to spread into its schema. */
export const notifyShape = {
  recipients: z
    .array(recipientSchema)
    .superRefine((recipients, context) =>
      recipients.forEach(({ name }, i) => {
        if (recipients.findIndex((other) => other.name === name) === i) return
        context.addIssue({ code: 'custom', path: [i, 'name'], message: 'another recipient has this name' })
      }),
    )
    .nullish()
    .transform((recipients) => recipients ?? [])
    .describe('Who is told, in the order in which they are called.'),
  services: orEmpty(byChannel('service')).describe('The accounts that messages are sent from.'),
  escalation: orEmpty(
    z.strictObject({ repeat_after: waitSchema.prefault('1 min'), next_after: waitSchema.prefault('2 min') }),
  ).describe('When an unanswered alert repeats, and goes to the next person.'),
}

export type NotifySettings = z.output<z.ZodObject<typeof notifyShape>>

/** Adds the recipient that `--webhook URL` stands for. */
export function withWebhook<Settings extends NotifySettings>(settings: Settings, url: string): Settings {
  if (!urlSchema.safeParse(url).success) {
    throw new InputError('--webhook takes an address that starts with http:// or https://.')
  }
  const taken = settings.recipients.some(({ name }) => name === 'Webhook')
  const secret = process.env[WEBHOOK_SECRET] ? { env: WEBHOOK_SECRET } : undefined
  const recipient: Recipient = {
    name: taken ? 'Webhook (--webhook)' : 'Webhook',
    from_stage: 'standby',
    channels: { webhook: { url, secret } },
  }
  return { ...settings, recipients: [...settings.recipients, recipient] }
}
