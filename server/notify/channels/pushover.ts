import { z } from 'zod'
import { SECOND_MS } from '../../../core/time.ts'
import { secretSchema } from '../../files/secret.ts'
import { defineChannel, DeliveryError } from '../channel.ts'
import { baseUrl, call, strangeReply, type Reply } from '../http.ts'
import { cut } from '../wording.ts'

const RETRY_S = 30
/** Pushover repeats a message 50 times at most. An alert still unanswered by then is sent afresh. */
const EXPIRE_S = 50 * RETRY_S

function explain({ json }: Reply): DeliveryError | undefined {
  if (json.token === 'invalid') return new DeliveryError("Pushover refused the application's token", true)
  if (json.user === 'invalid') return new DeliveryError('Pushover refused the user key', true)
  return undefined
}

export const pushover = defineChannel({
  machine: false,
  address: secretSchema,
  service: z.strictObject({ token: secretSchema, url: baseUrl('https://api.pushover.net') }),
  open(address, { secret }, service) {
    const user = secret(address)
    const token = secret(service.token)
    const receiptUrl = (receipt: string): string => `${service.url}/1/receipts/${encodeURIComponent(receipt)}`
    return {
      async send({ headline, text, urgent, link }, signal) {
        const body = new URLSearchParams({
          token,
          user,
          title: cut(headline, 250),
          message: cut(text, 1024),
          ...(urgent && { priority: '2', retry: String(RETRY_S), expire: String(EXPIRE_S) }),
          ...(link && { url: link, url_title: 'Acknowledge' }),
        })
        const { json } = await call(`${service.url}/1/messages.json`, { signal, body, explain })
        if (json.status !== 1) throw strangeReply()
        return typeof json.receipt === 'string' ? json.receipt : undefined
      },
      receipts: {
        lifeMs: EXPIRE_S * SECOND_MS,
        async poll(receipt, signal) {
          const { json } = await call(`${receiptUrl(receipt)}.json?${new URLSearchParams({ token })}`, {
            signal,
          })
          if (json.acknowledged === 1) return 'acknowledged'
          return json.expired === 1 ? 'finished' : 'waiting'
        },
        async cancel(receipt, signal) {
          await call(`${receiptUrl(receipt)}/cancel.json`, { signal, body: new URLSearchParams({ token }) })
        },
      },
    }
  },
})
