import { z } from 'zod'
import { SECOND_MS } from '../../core/time.ts'
import { secretSchema } from '../../system/secret.ts'
import { defineChannel, DeliveryError } from '../channel.ts'
import { baseUrl, call, strangeReply, type Reply } from '../http.ts'
import { cut } from '../wording.ts'

const RETRY_S = 30
/** Pushover repeats a message 50 times at most. An alert still unanswered by then is sent afresh. */
const EXPIRE_S = 50 * RETRY_S

const CALLS_AT_ONCE = 2
const SOONEST_RETRY_MS = 5 * SECOND_MS

/** For each account, the last call of each of its queues. */
const queues = new WeakMap<object, Promise<unknown>[]>()

function inTurn(service: object, url: string, options: Parameters<typeof call>[1]): Promise<Reply> {
  const lanes = queues.get(service) ?? Array.from({ length: CALLS_AT_ONCE }, () => Promise.resolve())
  const reply = Promise.resolve(lanes[0]).then(() => call(url, { ...options, explain }))
  queues.set(service, [...lanes.slice(1), reply.catch(() => {})])
  return reply
}

function explain({ status, json }: Reply): DeliveryError | undefined {
  if (status === 429) return new DeliveryError("the month's quota is used up", true)
  if (status >= 500)
    return new DeliveryError(`the service has a fault (HTTP ${status})`, false, SOONEST_RETRY_MS)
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
        const { json } = await inTurn(service, `${service.url}/1/messages.json`, { signal, body })
        if (json.status !== 1) throw strangeReply()
        if (/no active devices/i.test(String(json.info)))
          throw new DeliveryError('the person has no active device', true)
        return typeof json.receipt === 'string' ? json.receipt : undefined
      },
      receipts: {
        lifeMs: EXPIRE_S * SECOND_MS,
        async poll(receipt, signal) {
          const url = `${receiptUrl(receipt)}.json?${new URLSearchParams({ token })}`
          const { json } = await inTurn(service, url, { signal })
          if (json.acknowledged === 1) return 'acknowledged'
          return json.expired === 1 ? 'finished' : 'waiting'
        },
        async cancel(receipt, signal) {
          await inTurn(service, `${receiptUrl(receipt)}/cancel.json`, {
            signal,
            body: new URLSearchParams({ token }),
          })
        },
      },
    }
  },
})
