import { z } from 'zod'
import { DAY_MS, SECOND_MS } from '../../core/time.ts'
import { secretSchema } from '../../system/secret.ts'
import { defineChannel, DeliveryError, type Answer } from '../channel.ts'
import { baseUrl, call, strangeReply, type Reply } from '../http.ts'
import { cut } from '../wording.ts'

const WAIT_S = 25
/** So that a reply stays within what is read of one. */
const UPDATES_AT_ONCE = 5

const chatSchema = z.object({ id: z.number() })
/** One of our messages, as the token on its button. */
const quotedSchema = z
  .object({
    reply_markup: z.object({ inline_keyboard: z.array(z.array(z.object({ callback_data: z.string() }))) }),
  })
  .transform(({ reply_markup }) => reply_markup.inline_keyboard[0]?.[0]?.callback_data)

const updates = z.array(
  z.object({
    update_id: z.number(),
    callback_query: z
      .object({
        id: z.string(),
        from: chatSchema,
        message: z.object({ chat: chatSchema }).optional(),
        data: z.string().default(''),
      })
      .optional()
      .catch(undefined),
    message: z
      .object({
        chat: chatSchema,
        date: z.number(),
        text: z.string().default(''),
        reply_to_message: quotedSchema.optional().catch(undefined),
      })
      .optional()
      .catch(undefined),
  }),
)

function explain({ status, json }: Reply): DeliveryError | undefined {
  if (status === 403) return new DeliveryError('the person has blocked the bot', true)
  const waitS = z.object({ retry_after: z.number() }).safeParse(json.parameters).data?.retry_after ?? 0
  return waitS > 0
    ? new DeliveryError('Telegram is limiting our messages', false, waitS * SECOND_MS)
    : undefined
}

export const telegram = defineChannel({
  machine: false,
  address: z.union([z.literal('pair'), z.int()], { error: 'expected pair, or the number of a chat' }),
  service: z.strictObject({
    token: secretSchema,
    bot: z.string().regex(/^@?\w{5,32}$/, "expected the bot's user name, such as fair_wind_bot"),
    url: baseUrl('https://api.telegram.org'),
  }),
  open(address, { secret, sign, memory }, service) {
    const base = `${service.url}/bot${secret(service.token)}`
    const ask = async (method: string, fields: object, signal: AbortSignal): Promise<Reply> => {
      const reply = await call(`${base}/${method}`, { signal, body: JSON.stringify(fields), explain })
      if (reply.json.ok !== true) throw strangeReply()
      return reply
    }
    // A link works once: each pairing changes the next one's code.
    const pairs = (): string[] => memory.get()?.split(' ') ?? []
    const code = (): string => sign(`pair ${memory.name} ${pairs().length}`)
    const chat = (): string | undefined => (address === 'pair' ? pairs().at(-1) : String(address))
    return {
      async send({ text, urgent, token }, signal) {
        if (!chat()) throw new DeliveryError('not paired yet: the link is on the People page', true)
        const button = token && {
          reply_markup: { inline_keyboard: [[{ text: 'Acknowledge', callback_data: token }]] },
        }
        await ask(
          'sendMessage',
          { chat_id: Number(chat()), text: cut(text, 2000), disable_notification: !urgent, ...button },
          signal,
        )
      },
      ...(address === 'pair' && {
        pairing: () => ({
          paired: chat() !== undefined,
          link: `https://t.me/${service.bot.replace('@', '')}?start=${code()}`,
        }),
      }),
      replies: {
        pauseMs: SECOND_MS,
        isFrom: (sender) => sender === chat(),
        pair({ text, sender }) {
          if (address !== 'pair' || text !== `/start ${code()}`) return false
          memory.set([...pairs(), sender].join(' '))
          return true
        },
        async *listen(cursor, signal): AsyncGenerator<Answer> {
          const wanted = {
            timeout: WAIT_S,
            limit: UPDATES_AT_ONCE,
            allowed_updates: ['callback_query', 'message'],
          }
          // Ids start again at random after an idle week, so an old offset could discard new answers.
          const [id = NaN, atMs = 0] = cursor?.split(' ').map(Number) ?? []
          const offset = Date.now() - atMs < 2 * DAY_MS ? id + 1 : undefined
          const { json, dateMs } = await ask('getUpdates', { ...wanted, offset }, signal)
          for (const { update_id, callback_query: tap, message } of updates.parse(json.result)) {
            const place = { id: String(update_id), cursor: `${update_id} ${Date.now()}` }
            if (!tap) {
              yield {
                ...place,
                sender: String(message?.chat.id),
                text: message?.text,
                // Words that quote an order answer that order, and not a later one.
                token: message?.reply_to_message,
                ageMs: dateMs - (message?.date ?? 0) * SECOND_MS,
              }
              continue
            }
            // In a group, the chat is the recipient and whoever tapped is not.
            yield { ...place, sender: String((tap.message?.chat ?? tap.from).id), token: tap.data }
            // It only stops the button's spinner, and is refused when late.
            await ask('answerCallbackQuery', { callback_query_id: tap.id }, signal).catch(() => {})
          }
        },
      },
    }
  },
})
