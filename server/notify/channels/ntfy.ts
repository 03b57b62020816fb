import { z } from 'zod'
import { InputError } from '../../../core/errors.ts'
import { isAtLeast } from '../../../core/plan.ts'
import { secretSchema } from '../../files/secret.ts'
import { defineChannel, DeliveryError, type Message } from '../channel.ts'
import { baseUrl, call, strangeReply, type Reply } from '../http.ts'
import { cut } from '../wording.ts'

const DAILY_QUOTA_CODE = 42908
/** Past 4,096 bytes a message turns into an attachment. */
const MAX_CHARACTERS = 1000

/** A drill is as loud as the real thing, since it is there to prove the phone's settings. */
function priority({ urgent, change, alert }: Message): number {
  if (!urgent) return 3
  return change === 'drill' || isAtLeast(alert.stage, 'lower') ? 5 : 4
}

function explain({ json }: Reply): DeliveryError | undefined {
  return json.code === DAILY_QUOTA_CODE ? new DeliveryError("the day's quota is used up", true) : undefined
}

export const ntfy = defineChannel({
  machine: false,
  // On an open server the topic is all that keeps others from reading the acknowledgement links.
  address: secretSchema,
  service: z.strictObject({ url: baseUrl('https://ntfy.sh'), token: secretSchema.optional() }),
  open(address, { secret }, service) {
    const topic = secret(address)
    if (!/^[\w-]{1,64}$/.test(topic)) {
      throw new InputError('expected the name of a topic: up to 64 letters, digits, - and _.')
    }
    const headers = service.token && { authorization: `Bearer ${secret(service.token)}` }
    return {
      async send(message, signal) {
        const { link } = message
        const body = JSON.stringify({
          topic,
          title: cut(message.headline, 250),
          message: cut(message.text, MAX_CHARACTERS),
          priority: priority(message),
          ...(link && {
            click: link,
            actions: [{ action: 'http', label: 'Acknowledge', url: link, method: 'POST', clear: true }],
          }),
        })
        const { json } = await call(`${service.url}/`, { signal, headers, body, explain })
        if (!json.id) throw strangeReply()
      },
    }
  },
})
