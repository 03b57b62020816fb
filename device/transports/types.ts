export const MAX_MESSAGE_BYTES = 65_536

export interface Target {
  url: URL
  /** The value of an `Authorization` header. */
  authorization: string | undefined
  ca: string | Buffer | undefined
  /** What to say on a new WebSocket. */
  greeting: string | undefined
  pollMs: number
}

interface LinkEvents {
  opened(): void
  /** `sender` is an address, where anyone may send. */
  heard(bytes: Buffer, sender?: string): void
  failed(error: Error): void
}

export interface Link {
  send?(bytes: Uint8Array): void
  close(): void
}

/** Moves bytes and knows no protocol. It tries once: its source does the reconnecting. */
export interface Transport {
  /** A `stream` may begin with what was buffered; a `poll` has its own deadline; a `listener` only waits. */
  kind: 'stream' | 'poll' | 'listener'
  needsPort: boolean
  open(target: Target, events: LinkEvents): Link
}

export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '')
}

/** A whole message as the line that a decoder expects. */
export function asLine(message: Buffer): Buffer {
  const text = message.toString('latin1')
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean)
  const isOneObject =
    lines[0]?.startsWith('{') &&
    lines.at(-1)?.endsWith('}') &&
    !lines.some((line, i) => line.startsWith('{') && lines[i - 1]?.endsWith('}'))
  return Buffer.from(`${isOneObject ? lines.join('') : text}\n`, 'latin1')
}

export async function readBody(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = []
  let length = 0
  for await (const chunk of stream) {
    if ((length += chunk.length) > MAX_MESSAGE_BYTES) throw new Error('it sends far more than a wind report')
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}
