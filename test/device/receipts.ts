import { connectAsync } from 'mqtt'
import { onTestFinished } from 'vitest'

/** What a server that had stored these messages would answer. */
export function receiptFor(stream: string, messages) {
  const ranges = []
  const seqs = new Set<number>(messages.filter((message) => message.stream === stream).map(({ seq }) => seq))
  for (const seq of [...seqs].sort((a, b) => a - b)) {
    if (ranges.at(-1)?.[1] === seq - 1) ranges.at(-1)[1] = seq
    else ranges.push([seq, seq])
  }
  return { stream, ranges: ranges.slice(-100) }
}

/** A stand-in for the server: it keeps what one sensor's device publishes, and sends receipts. */
export async function startListener(url: string, { sensor = 'tower', receipts = true, ...options } = {}) {
  const client = await connectAsync(url, options)
  onTestFinished(() => client.endAsync(true))
  const heard = { client, winds: [], statuses: [], problem: () => heard.statuses.at(-1)?.problem }
  client.on('error', () => {})
  client.on('message', (topic, payload) => {
    const message = JSON.parse(String(payload))
    if (topic.includes('/device/')) return void heard.statuses.push(message)
    heard.winds.push(message)
    if (receipts)
      client.publish(`hwap/site/stored/${sensor}`, JSON.stringify(receiptFor(message.stream, heard.winds)))
  })
  await client.subscribeAsync([`hwap/site/wind/${sensor}`, `hwap/site/device/${sensor}`])
  return heard
}
