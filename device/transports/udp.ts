import { createSocket } from 'node:dgram'
import { isIPv6 } from 'node:net'
import { asLine, hostOf, type Transport } from './types.ts'

/** A serial server cuts its datagrams anywhere, so only JSON or a checksummed sentence can do without a line end. */
const WHOLE = /^(\{[^]*\}|\$.*\*[0-9A-F]{2})$/i

export const udp: Transport = {
  kind: 'listener',
  needsPort: true,
  open({ url }, { opened, heard, failed }) {
    const host = hostOf(url)
    // Several sensors, and other programs, may listen to one broadcast.
    const socket = createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', reuseAddr: true })
    socket.on('message', (bytes, { address }) =>
      heard(WHOLE.test(bytes.toString('latin1')) ? asLine(bytes) : bytes, address),
    )
    socket.on('error', failed).bind(Number(url.port), host, opened)
    return { close: () => void socket.close() }
  },
}
