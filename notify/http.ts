import { z } from 'zod'
import { InputError } from '../core/errors.ts'
import { SECOND_MS } from '../core/time.ts'
import { DeliveryError } from './channel.ts'

const MAX_REPLY_BYTES = 256 * 1024
const EXPECTED_URL = 'expected an address that starts with http:// or https://'
const PASSING_STATUSES = [408, 425, 429]
const STATUS_REASONS: Record<number, string> = {
  401: 'the service refused the credentials',
  403: 'the service refused the credentials',
  404: 'the service does not know that address',
  410: 'the service does not know that address',
  429: 'the service is limiting our messages',
}
const NETWORK_REASONS: [RegExp, string][] = [
  [/ENOTFOUND|EAI_AGAIN/, 'the service cannot be found; is the internet down?'],
  [/ECONNREFUSED/, 'the service refused the connection'],
  [/CERT|SSL|TLS|SIGNATURE/, "the service's certificate was not accepted; is this computer's date right?"],
]

export const urlSchema = z.url({ protocol: /^https?$/, error: EXPECTED_URL })

/** A service's address, which a self-hosted service or a test may replace. */
export function baseUrl(usual: string): z.ZodType<string, string | undefined> {
  return urlSchema.transform((url) => url.replace(/\/+$/, '')).default(usual)
}

/** For an address that is itself a secret, and so is not quoted. */
export function checkedUrl(url: string): string {
  if (!urlSchema.safeParse(url).success) throw new InputError(`${EXPECTED_URL}.`)
  return url
}

export function basicAuth(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`
}

export function unreachable(code: unknown): DeliveryError {
  const reason = NETWORK_REASONS.find(([pattern]) => pattern.test(String(code)))?.[1]
  return new DeliveryError(reason ?? 'the service cannot be reached')
}

export interface Reply {
  status: number
  text: string
  /** By the service's own clock, where it gives one. */
  dateMs: number
  /** Empty unless the reply is a JSON object. */
  json: Record<string, unknown>
}

interface Call {
  signal: AbortSignal
  headers?: Record<string, string>
  /** JSON text or a form, to POST. With no body the call is a GET. */
  body?: string | URLSearchParams
  /** The service's own meaning for a refusal, where it says more than the status does. */
  explain?: (reply: Reply) => DeliveryError | undefined
}

async function read(response: Response): Promise<Reply> {
  const chunks: Uint8Array[] = []
  let bytes = 0
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk)
    if ((bytes += chunk.length) > MAX_REPLY_BYTES) break
  }
  const text = Buffer.concat(chunks).toString()
  const dateMs = Date.parse(response.headers.get('date') ?? '') || Date.now()
  try {
    return { status: response.status, text, dateMs, json: Object(JSON.parse(text)) as Reply['json'] }
  } catch {
    return { status: response.status, text, dateMs, json: {} }
  }
}

/** A date is set against the service's own clock where it gives one, since ours may be wrong. */
function retryAfterMs(headers: Headers): number {
  const value = headers.get('retry-after') ?? ''
  if (/^\d+$/.test(value)) return Number(value) * SECOND_MS
  return Math.max(0, Date.parse(value) - (Date.parse(headers.get('date') ?? '') || Date.now())) || 0
}

function refusal({ status, headers }: Response): DeliveryError {
  const because = (reason: string): string => `${STATUS_REASONS[status] ?? reason} (HTTP ${status})`
  if (status < 400) return new DeliveryError(because('the address redirects elsewhere'), true)
  if (status < 500 && !PASSING_STATUSES.includes(status)) {
    return new DeliveryError(because('the service refused the message'), true)
  }
  return new DeliveryError(because('the service has a fault'), false, retryAfterMs(headers))
}

/** Answers with a 2xx reply, or throws a DeliveryError. A redirect is not followed: it would carry secrets off. */
export async function call(address: string, { signal, headers, body, explain }: Call): Promise<Reply> {
  let response: Response
  let reply: Reply
  try {
    const url = new URL(address)
    const sent = new Headers({ 'user-agent': 'hwap', ...headers })
    if (typeof body === 'string') sent.set('content-type', 'application/json')
    if (url.username) {
      sent.set('authorization', basicAuth(decodeURIComponent(url.username), decodeURIComponent(url.password)))
      url.username = url.password = ''
    }
    response = await fetch(url, {
      method: body ? 'POST' : 'GET',
      headers: sent,
      body,
      signal,
      redirect: 'manual',
    })
    reply = await read(response)
  } catch (error) {
    throw unreachable((error as { cause?: { code?: string } }).cause?.code)
  }
  if (!response.ok) throw explain?.(reply) ?? refusal(response)
  return reply
}

/** The lines of a reply that stays open. */
export async function* linesOf(
  url: string,
  { signal, headers }: Pick<Call, 'signal' | 'headers'>,
): AsyncGenerator<string> {
  const response = await fetch(url, {
    signal,
    headers: { 'user-agent': 'hwap', ...headers },
    redirect: 'error',
  })
  if (!response.ok || !response.body) throw refusal(response)
  let rest = ''
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + chunk).split('\n')
    rest = lines.pop() ?? ''
    if (rest.length > MAX_REPLY_BYTES) throw strangeReply()
    yield* lines
  }
}

/** A venue's sign-in page answers 200 to anything, and that must not pass for a message sent. */
export function strangeReply(): DeliveryError {
  return new DeliveryError('something other than the service answered; does the network want a sign-in?')
}
