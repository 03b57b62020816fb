import { connect } from 'node:net'
import { hostOf, type Transport } from './types.ts'

export const tcp: Transport = {
  kind: 'stream',
  needsPort: true,
  open({ url }, { opened, heard, failed }) {
    const socket = connect({ host: hostOf(url), port: Number(url.port), noDelay: true }, opened)
    socket.on('data', (bytes: Buffer) => heard(bytes))
    socket.on('error', failed).on('close', () => failed(new Error('it closed the connection')))
    return {
      send: (bytes) => void (socket.writableLength === 0 && socket.write(bytes)),
      close: () => void socket.destroy(),
    }
  },
}
