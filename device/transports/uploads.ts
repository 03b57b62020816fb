// For stations that upload to a "custom server". A form or a query becomes one JSON object.
import { createHash } from 'node:crypto'
import { createServer } from 'node:http'
import { asLine, hostOf, readBody, type Transport } from './types.ts'

const MAX_CONNECTIONS = 32
const UPLOAD_MS = 5000

function messageIn(path: string, body: Buffer): Buffer {
  // Ambient may put its fields straight after the path, with no "?".
  const text = body.length > 0 ? body.toString() : path.replace(/^[^=]*[/?&]/, '')
  if (!/^[\w.-]+=[^,\n]*(&|$)/.test(text)) return body
  const form = [...new URLSearchParams(text)]
  // Stations behind one router share an address. Their keys tell them apart, but are secret.
  const key = form.find(([name]) => /^passkey$/i.test(name))?.[1]
  const uploader = key && createHash('sha256').update(key).digest('hex').slice(0, 4)
  const fields = form.filter(([name]) => !/passkey|password/i.test(name))
  return Buffer.from(JSON.stringify({ ...Object.fromEntries(fields), uploader }))
}

export const uploads: Transport = {
  kind: 'listener',
  needsPort: true,
  open({ url }, { opened, heard, failed }) {
    const limits = { requestTimeout: UPLOAD_MS, connectionsCheckingInterval: UPLOAD_MS }
    const server = createServer(limits, (request, response) => {
      const sender = request.socket.remoteAddress
      readBody(request).then(
        (body) => {
          response.setHeader('connection', 'close').end('success')
          heard(asLine(messageIn(request.url ?? '', body)), sender)
        },
        () => response.destroy(),
      )
    })
    server.maxConnections = MAX_CONNECTIONS
    server.on('error', failed).listen(Number(url.port), hostOf(url), opened)
    return { close: () => server.close().closeAllConnections() }
  },
}
