import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { parseMessage } from '../../core/messages.ts'
import { isAtLeast } from '../../core/plan.ts'
import { SECOND_MS } from '../../core/time.ts'
import { secretSchema } from '../../system/secret.ts'
import { defineChannel, DeliveryError, type Answer, type Message } from '../channel.ts'
import { baseUrl, call, linesOf, strangeReply, type Reply } from '../http.ts'
import { cut } from '../wording.ts'

const PUBLIC_URL = 'https://ntfy.sh'
const PUBLIC_PER_DAY = 250
const DAILY_QUOTA_CODE = 42908
/** Past 4,096 bytes a message turns into an attachment. */
const MAX_CHARACTERS = 1000

const postSchema = z.object({ event: z.literal('message'), id: z.string(), message: z.string() })

/** A drill is as loud as the real thing, since it is there to prove the phone's settings. */
function priority({ urgent, change, alert }: Message): number {
  if (!urgent) return 2
  return change === 'drill' || isAtLeast(alert.stage, 'lower') ? 5 : 4
}

function explain({ json }: Reply): DeliveryError | undefined {
  return json.code === DAILY_QUOTA_CODE ? new DeliveryError("the day's quota is used up", true) : undefined
}

export const ntfy = defineChannel({
  machine: false,
  // On an open server the topic is all that keeps others from reading the acknowledgement links.
  address: secretSchema,
  service: z.strictObject({
    url: baseUrl(PUBLIC_URL),
    token: secretSchema.optional(),
    per_day: z.int().min(10).optional(),
  }),
  open(address, { secret, sign }, service) {
    const topic = secret(address)
    if (!/^[\w-]{1,64}$/.test(topic)) {
      throw new InputError('expected the name of a topic: up to 64 letters, digits, - and _.')
    }
    const headers = service.token && { authorization: `Bearer ${secret(service.token)}` }
    const replyUrl = `${service.url}/hwap-${sign('ntfy replies')}`
    return {
      perDay: service.per_day ?? (service.url === PUBLIC_URL ? PUBLIC_PER_DAY : undefined),
      async send(message, signal) {
        const { link, token } = message
        const body = JSON.stringify({
          topic,
          title: cut(message.headline, 250),
          message: cut(message.text, MAX_CHARACTERS),
          priority: priority(message),
          ...(link && {
            click: link,
            actions: [
              {
                action: 'http',
                label: 'Acknowledge',
                url: replyUrl,
                method: 'POST',
                body: token,
                clear: true,
              },
            ],
          }),
        })
        const { json } = await call(`${service.url}/`, { signal, headers, body, explain })
        if (!json.id) throw strangeReply()
      },
      // A stream, since polling would use up the requests that messages need.
      replies: {
        pauseMs: 5 * SECOND_MS,
        async *listen(cursor, signal): AsyncGenerator<Answer | null> {
          const query = new URLSearchParams({ since: cursor ?? '30m' })
          for await (const line of linesOf(`${replyUrl}/json?${query}`, { signal, headers })) {
            const posted = parseMessage(postSchema, Buffer.from(line))
            yield posted ? { id: posted.id, cursor: posted.id, token: posted.message } : null
          }
        },
      },
    }
  },
})
