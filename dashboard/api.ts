/** `replay` addresses the log uploaded to a live server; `site` is whatever the server itself watches. */
export type Source = 'site' | 'replay'
type Query = Record<string, string | number | undefined>

const TIMEOUT_MS = 10_000

/** Its message is a sentence for the user. `status` is 0 where the server did not answer. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
    /** The query parameter that would settle a refused upload. */
    readonly option?: string,
  ) {
    super(message)
  }
}

export class Api {
  constructor(readonly source: Source = 'site') {}

  url(path: string, query: Query = {}): string {
    const given = Object.entries({ ...query, source: this.source === 'replay' ? 'replay' : undefined })
    const search = new URLSearchParams(
      given.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
    ).toString()
    return search ? `${path}?${search}` : path
  }

  get<T>(path: string, query?: Query): Promise<T> {
    return request(this.url(path, query), {}, TIMEOUT_MS)
  }

  /** Components use `act`, which signs the person in and shows a refusal. */
  post<T>(path: string, body: object = {}): Promise<T> {
    const headers = { 'content-type': 'application/json' }
    return request(this.url(path), { method: 'POST', headers, body: JSON.stringify(body) }, TIMEOUT_MS)
  }

  /** A large log takes as long as it takes. */
  upload<T>(path: string, file: Blob, query?: Query): Promise<T> {
    const headers = { 'content-type': 'application/octet-stream' }
    return request(this.url(path, query), { method: 'POST', headers, body: file })
  }
}

async function request<T>(url: string, init: RequestInit, timeoutMs?: number): Promise<T> {
  const abort = new AbortController()
  const timer = timeoutMs && setTimeout(() => abort.abort(), timeoutMs)
  try {
    const response = await fetch(url, { ...init, cache: 'no-store', signal: abort.signal })
    if (response.ok) return (await response.json()) as T
    const { error, option } = await response.json().catch(() => ({}))
    throw new ApiError(error ?? `The server answered ${response.status}.`, response.status, option)
  } catch (error) {
    throw error instanceof ApiError ? error : new ApiError('The server did not answer.', 0)
  } finally {
    clearTimeout(timer)
  }
}
