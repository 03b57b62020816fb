import { SECOND_MS } from '../../core/time.ts'
import { FeedError } from './feed.ts'

const MAX_REPLY_BYTES = 4 * 1024 * 1024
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

export interface Reply {
  /** Undefined for 304, not modified. */
  body: unknown
  lastModified: string | null
  /** The time by the service's clock; NaN where it gives none. */
  serviceMs: number
}

async function readJson(response: Response): Promise<unknown> {
  const chunks: Uint8Array[] = []
  let bytes = 0
  for await (const chunk of response.body ?? []) {
    bytes += chunk.length
    if (bytes > MAX_REPLY_BYTES) throw new FeedError('The reply is larger than 4 MB.')
    chunks.push(chunk)
  }
  try {
    return JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)))
  } catch {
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
export async function requestJson(
  url: string,
  init: { headers: Record<string, string>; signal: AbortSignal },
  redirects = 0,
): Promise<Reply> {
  const response = await fetch(url, { ...init, redirect: 'manual' })
  const { status, headers } = response
  if (status === 200 || status === 304) {
    return {
      body: status === 200 ? await readJson(response) : undefined,
      lastModified: headers.get('last-modified'),
      serviceMs: Date.parse(headers.get('date') ?? '') + (Number(headers.get('age')) || 0) * SECOND_MS,
    }
  }
  await response.body?.cancel()
  const location = status >= 300 && status < 400 ? headers.get('location') : null
  if (location === null) throw new StatusError(status, retryAfterMs(headers))
  const next = new URL(location, url)
  if (next.origin !== new URL(url).origin || redirects >= MAX_REDIRECTS)
    throw new FeedError('The request was sent elsewhere. Does this network have a sign-in page?')
  return requestJson(next.href, init, redirects + 1)
}
