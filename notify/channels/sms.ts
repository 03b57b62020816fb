import { z } from 'zod'
import { SECOND_MS } from '../../core/time.ts'
import { secretSchema } from '../../system/secret.ts'
import { defineChannel, DeliveryError, type Answer } from '../channel.ts'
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

const SERVICE_SID = /^MG[0-9a-f]{32}$/i
const SHORT_CODE = /^\d{4,7}$/
const SENDER_NAME = /^(?=.*[a-z])[a-z0-9 ]{1,11}$/i
/** The carrier's own words, which are no answer to us. */
const KEYWORD = /^\s*(stop(all)?|unsubscribe|cancel|end|quit|help|info|(un)?start|unstop)\s*$/i
/** What a phone sends by itself, to say that its owner has not seen the text. */
const AUTO_REPLIES = [
  /\bI(.m| am) (driving|not receiving notifications)|\bauto(matic|mated)?[ -]?(reply|response)/i,
  /ich fahre gerade|am steuer|beim fahren|automatische antwort/i,
  /je conduis|au volant|réponse automatique/i,
  /estoy (conduciendo|manejando)|respuesta automática/i,
  /estou (dirigindo|a conduzir)|resposta automática/i,
  /sto guidando|alla guida|risposta automatica/i,
  /aan het (auto)?rijden|achter het stuur|automatisch antwoord/i,
]

const listSchema = z.array(
  z.object({
    sid: z.string(),
    direction: z.string(),
    from: z.string().nullable(),
    body: z.string().nullable(),
    date_sent: z.string().nullable(),
  }),
)

const phoneSchema = z
  .string({ error: EXPECTED_NUMBER })
  .transform((text) => text.replace(/\(0\)|[\s().-]/g, ''))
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
    from: z.union(
      [
        z.string().regex(SERVICE_SID),
        phoneSchema,
        z.coerce.string().regex(SHORT_CODE, { abort: true }),
        z.string().regex(SENDER_NAME),
      ],
      {
        error: `${EXPECTED_NUMBER}, a short code, a name of up to 11 letters and digits, or a messaging service's SID`,
      },
    ),
    url: baseUrl('https://api.twilio.com'),
  }),
  open(to, { secret }, service) {
    const messages = `${service.url}/2010-04-01/Accounts/${service.account_sid}/Messages`
    const headers = { authorization: basicAuth(service.account_sid, secret(service.auth_token)) }
    const isService = SERVICE_SID.test(service.from)
    const takesReplies = !SENDER_NAME.test(service.from)
    return {
      async send(message, signal) {
        const body = new URLSearchParams({
          To: to,
          [isService ? 'MessagingServiceSid' : 'From']: service.from,
          Body: smsText(message, takesReplies),
          ValidityPeriod: String(VALIDITY_S),
        })
        const { json } = await call(`${messages}.json`, { signal, headers, body, explain })
        if (typeof json.sid !== 'string') throw strangeReply()
        return json.sid
      },
      ...(takesReplies && {
        replies: {
          pauseMs: 5 * SECOND_MS,
          isFrom: (sender) => sender === to,
          async *listen(_, signal): AsyncGenerator<Answer> {
            // The newest come first. A messaging service has several numbers, so then the account's whole list is read.
            const query = new URLSearchParams({ ...(!isService && { To: service.from }), PageSize: '50' })
            const { json, dateMs } = await call(`${messages}.json?${query}`, { signal, headers })
            const oldestFirst = listSchema.parse(json.messages).reverse()
            for (const { sid, direction, from, body, date_sent: sent } of oldestFirst)
              if (
                direction === 'inbound' &&
                from &&
                body &&
                sent &&
                !KEYWORD.test(body) &&
                !AUTO_REPLIES.some((words) => words.test(body))
              )
                yield { id: sid, sender: from, text: body.trim(), ageMs: dateMs - Date.parse(sent) }
          },
        },
      }),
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
