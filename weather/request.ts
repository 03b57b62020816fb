import { setImmediate } from 'node:timers/promises'
import { ZodError } from 'zod'
import { SECOND_MS } from '../core/time.ts'
import { packageVersion } from '../system/package-root.ts'
import { FeedError } from './feed.ts'
import { Sieve } from './sieve.ts'

const MAX_REPLY_BYTES = 4 * 1024 * 1024
/** Before it is sifted. */
const MAX_LIST_BYTES = 100 * 1024 * 1024
const MAX_REDIRECTS = 3

export class StatusError extends FeedError {
  constructor(
    readonly status: number,
    readonly retryAfterMs: number,
  ) {
    super(
      status === 204
        ? 'The service sent an empty reply.'
        : status === 429
          ? 'The service asks for fewer requests (HTTP 429).'
          : `The service ${status >= 500 ? 'is out of order' : 'refused the request'} (HTTP ${status}).`,
    )
  }
}

interface Reply {
  /** Undefined for 304, not modified. */
  body: unknown
  lastModified: string | null
  /** The time by the service's clock; NaN where it gives none. */
  serviceMs: number
  /** How long it has lain in a cache. */
  cachedMs: number
}

interface Asking {
  contact: string
  signal: AbortSignal
  ifModifiedSince?: string | null
  keep?: (entry: unknown) => boolean
}

async function readJson(response: Response, keep: Asking['keep']): Promise<unknown> {
  const decoder = new TextDecoder()
  const sieve = new Sieve(keep)
  let bytes = 0
  try {
    for await (const chunk of response.body ?? []) {
      sieve.add(decoder.decode(chunk, { stream: true }))
      if ((bytes += chunk.length) > MAX_LIST_BYTES) throw new FeedError('The reply is larger than 100 MB.')
      if (sieve.length > MAX_REPLY_BYTES) throw new FeedError('The reply is larger than 4 MB.')
      // Chunks that are already here would otherwise be read with no turn for the wind.
      if (keep) await setImmediate()
    }
    return sieve.finish()
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
    throw new FeedError('The reply is not weather data. Does this network have a sign-in page?')
  }
}

/** Retry-After is either seconds or a date. */
function retryAfterMs(headers: Headers): number {
  const text = headers.get('retry-after') ?? ''
  const waitMs = /^\d+$/.test(text)
    ? Number(text) * SECOND_MS
    : Date.parse(text) - Date.parse(headers.get('date') ?? '')
  return waitMs > 0 ? waitMs : 0
}

/** Follows redirects only within the service, so that the location and key go nowhere else. */
export async function requestJson(url: string, asking: Asking, redirects = 0): Promise<Reply> {
  const { contact, signal, ifModifiedSince } = asking
  const response = await fetch(url, {
    headers: {
      'user-agent': `hwap/${packageVersion()} (${contact})`,
      ...(ifModifiedSince && { 'if-modified-since': ifModifiedSince }),
    },
    signal,
    redirect: 'manual',
  })
  const { status, headers } = response
  if (status === 200 || status === 304) {
    const cachedMs = (Number(headers.get('age')) || 0) * SECOND_MS
    return {
      body: status === 200 ? await readJson(response, asking.keep) : undefined,
      lastModified: headers.get('last-modified'),
      serviceMs: Date.parse(headers.get('date') ?? '') + cachedMs,
      cachedMs,
    }
  }
  await response.body?.cancel()
  const location = status >= 300 && status < 400 ? headers.get('location') : null
  if (location === null) throw new StatusError(status, retryAfterMs(headers))
  const next = new URL(location, url)
  if (next.origin !== new URL(url).origin || redirects >= MAX_REDIRECTS)
    throw new FeedError('The request was sent elsewhere. Does this network have a sign-in page?')
  return requestJson(next.href, asking, redirects + 1)
}

/** No outside error's text is passed on: it could quote the address, which may hold a key. */
export function problemOf(error: unknown): string {
  if (error instanceof FeedError) return error.message
  if (error instanceof ZodError) return 'The reply is not in the expected form.'
  return 'The service cannot be reached. Check the internet connection.'
}
