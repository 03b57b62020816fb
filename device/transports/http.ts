import { once } from 'node:events'
import { get as getPlain, type IncomingMessage } from 'node:http'
import { get as getSecure } from 'node:https'
import { asLine, readBody, type Target, type Transport } from './types.ts'

const ANSWER_MS = 4000

export async function ask({ url, authorization, ca }: Target, closing: AbortSignal): Promise<Buffer> {
  const headers = { 'cache-control': 'no-cache', ...(authorization && { authorization }) }
  const request = (url.protocol === 'https:' ? getSecure : getPlain)(url, {
    headers,
    ca,
    agent: false,
    signal: closing,
  })
  const timer = setTimeout(() => request.destroy(new Error('it does not answer')), ANSWER_MS)
  try {
    const [response] = (await once(
      request.on('error', () => {}),
      'response',
    )) as [IncomingMessage]
    if (response.statusCode !== 200) throw new Error(`it answers with HTTP status ${response.statusCode}`)
    return await readBody(response)
  } finally {
    clearTimeout(timer)
    request.destroy()
  }
}

export const http: Transport = {
  kind: 'poll',
  needsPort: false,
  open(target, { opened, heard, failed }) {
    const closing = new AbortController()
    let timer: NodeJS.Timeout | undefined
    const poll = (): void =>
      void ask(target, closing.signal).then((body) => {
        if (closing.signal.aborted) return
        if (!timer) opened()
        timer = setTimeout(poll, target.pollMs)
        heard(asLine(body))
      }, failed)
    poll()
    return {
      close() {
        clearTimeout(timer)
        closing.abort()
      },
    }
  },
}
