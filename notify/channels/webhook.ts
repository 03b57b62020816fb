import { createHmac } from 'node:crypto'
import { z } from 'zod'
import { SECOND_MS } from '../../core/time.ts'
import { secretSchema } from '../../system/secret.ts'
import { defineChannel, type Message } from '../channel.ts'
import { call, checkedUrl, urlSchema } from '../http.ts'

const BASE64_PREFIX = 'whsec_'

function keyFrom(secret: string): Buffer {
  if (!secret.startsWith(BASE64_PREFIX)) return Buffer.from(secret)
  return Buffer.from(secret.slice(BASE64_PREFIX.length), 'base64')
}

function payload({ change, text, site, alert }: Message): object {
  const { id, kind, stage, structureId, headline, subject, detail, instruction, active, acknowledgedBy } =
    alert
  return {
    version: 1,
    event: change,
    text,
    site,
    alert: {
      ...{ id, kind, stage, structureId, headline, subject, detail, instruction, active, acknowledgedBy },
      raisedAt: new Date(alert.raisedAtMs).toISOString(),
      endedAt: alert.endedAtMs === null ? null : new Date(alert.endedAtMs).toISOString(),
    },
  }
}

/** Signed as the Standard Webhooks specification lays down, so that a receiver can use a ready-made verifier. */
export const webhook = defineChannel({
  machine: true,
  address: z.strictObject({
    url: z.union([urlSchema, secretSchema], {
      error: 'expected an http:// or https:// address, {env: NAME} or {file: PATH}',
    }),
    secret: secretSchema.optional(),
  }),
  open(address, { secret }) {
    const url = typeof address.url === 'string' ? address.url : checkedUrl(secret(address.url))
    const key = address.secret && keyFrom(secret(address.secret))
    return {
      async send(message, signal) {
        const body = JSON.stringify(payload(message))
        const timestamp = String(Math.floor(message.sentAtMs / SECOND_MS))
        const mac =
          key && createHmac('sha256', key).update(`${message.id}.${timestamp}.${body}`).digest('base64')
        const headers = {
          'webhook-id': message.id,
          'webhook-timestamp': timestamp,
          ...(mac && { 'webhook-signature': `v1,${mac}` }),
        }
        await call(url, { signal, headers, body })
      },
    }
  },
})
