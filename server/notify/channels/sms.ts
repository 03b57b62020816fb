import { z } from 'zod'
import { SECOND_MS } from '../../../core/time.ts'
import { secretSchema } from '../../files/secret.ts'
import { defineChannel, DeliveryError } from '../channel.ts'
import { baseUrl, basicAuth, call, strangeReply, type Reply } from '../http.ts'
import { smsText } from '../sms-text.ts'

/** Twilio would otherwise keep trying for ten hours, and deliver an order long since overtaken. */
const VALIDITY_S = 300
const EXPECTED_NUMBER = 'expected a phone number with its country code, in quotes: "+1 202 555 0100"'
const REASONS: Record<number, string> = {
  20003: 'Twilio refused the credentials',
  21211: 'the phone number is not valid',
  21606: 'the sending number cannot send texts',
  21608: 'a trial account may text only verified numbers',
  21610: 'the recipient has unsubscribed',
  21614: 'the number cannot receive texts',
  30034: 'the sending number is not registered for US texting',
}

const phoneSchema = z
  .string({ error: EXPECTED_NUMBER })
  .transform((text) => text.replace(/[\s().-]/g, ''))
  .pipe(z.string().regex(/^\+[1-9]\d{6,14}$/, EXPECTED_NUMBER))

function reasonFor(code: unknown, otherwise: string): string {
  return typeof code === 'number' ? `${REASONS[code] ?? otherwise} (Twilio ${code})` : otherwise
}

function explain({ status, json }: Reply): DeliveryError | undefined {
  if (status !== 400 && status !== 401) return undefined
  return new DeliveryError(reasonFor(json.code, 'Twilio refused the message'), true)
}

export const sms = defineChannel({
  machine: false,
  address: phoneSchema,
  service: z.strictObject({
    account_sid: z
      .string()
      .regex(/^AC[0-9a-f]{32}$/i, 'expected a Twilio account SID: AC and 32 more characters'),
    auth_token: secretSchema,
    from: z.union([z.string().regex(/^MG[0-9a-f]{32}$/i), phoneSchema], {
      error: `${EXPECTED_NUMBER}, or a messaging service's SID`,
    }),
    url: baseUrl('https://api.twilio.com'),
  }),
  open(to, { secret }, service) {
    const messages = `${service.url}/2010-04-01/Accounts/${service.account_sid}/Messages`
    const headers = { authorization: basicAuth(service.account_sid, secret(service.auth_token)) }
    return {
      async send(message, signal) {
        const body = new URLSearchParams({
          To: to,
          [service.from.startsWith('+') ? 'From' : 'MessagingServiceSid']: service.from,
          Body: smsText(message),
          ValidityPeriod: String(VALIDITY_S),
        })
        const { json } = await call(`${messages}.json`, { signal, headers, body, explain })
        if (typeof json.sid !== 'string') throw strangeReply()
        return json.sid
      },
      // A carrier can block a text that Twilio has accepted, and only its status tells.
      receipts: {
        lifeMs: (VALIDITY_S + 30) * SECOND_MS,
        async poll(sid, signal) {
          const { json } = await call(`${messages}/${encodeURIComponent(sid)}.json`, { signal, headers })
          if (json.status === 'undelivered' || json.status === 'failed') {
            return { undelivered: reasonFor(json.error_code, 'the text was not delivered') }
          }
          return json.status === 'delivered' ? 'finished' : 'waiting'
        },
      },
    }
  },
})
