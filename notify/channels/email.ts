import { once } from 'node:events'
import { connect } from 'node:net'
import { z } from 'zod'
import { secretSchema } from '../../system/secret.ts'
import { defineChannel, DeliveryError } from '../channel.ts'
import { unreachable } from '../http.ts'
import { cut } from '../wording.ts'

const PORTS = { starttls: 587, tls: 465, none: 25 }
const addressSchema = z.email({ pattern: z.regexes.html5Email, error: 'expected an email address' })

function failure(error: unknown): DeliveryError {
  const { code, responseCode, message } = error as { code?: string; responseCode?: number; message?: string }
  if (code === 'ETLS' || /certificate|SSL/.test(code === 'ESOCKET' ? String(message) : '')) {
    return new DeliveryError('no encrypted connection to the mail server; check its security and certificate')
  }
  if (!responseCode) return unreachable(code)
  const reason = code === 'EAUTH' ? 'refused the credentials' : 'did not take the message'
  return new DeliveryError(`the mail server ${reason} (SMTP ${responseCode})`, responseCode >= 500)
}

export const email = defineChannel({
  machine: false,
  address: addressSchema,
  service: z
    .strictObject({
      host: z.string().min(1),
      port: z.int().min(1).max(65535).optional(),
      security: z.enum(['starttls', 'tls', 'none']).default('starttls'),
      user: z.string().min(1).optional(),
      password: secretSchema.optional(),
      from: addressSchema,
    })
    .refine(({ user, password }) => !user === !password, 'give both user and password, or neither'),
  open(to, { secret }, { host, security, port = PORTS[security], user, password, from }) {
    const auth = password && { user, pass: secret(password) }
    return {
      async send({ text, link, site }, signal) {
        const { createTransport } = await import('nodemailer')
        // The socket is ours, because nodemailer has no other way to abandon a message.
        const connection = connect({ host, port, signal }).on('error', () => {})
        try {
          await once(connection, 'connect')
          await createTransport({
            host,
            port,
            auth,
            connection,
            secure: security === 'tls',
            requireTLS: security === 'starttls',
            ignoreTLS: security === 'none',
          }).sendMail({
            from: { name: 'hwap', address: from },
            to,
            subject: cut(text, 250),
            text: [text, link && `Acknowledge: ${link}`, `Sent by the wind monitor at ${site.name}.`]
              .filter(Boolean)
              .join('\n\n'),
            headers: { 'Auto-Submitted': 'auto-generated' },
          })
        } catch (error) {
          throw failure(error)
        } finally {
          connection.destroy()
        }
      },
    }
  },
})
