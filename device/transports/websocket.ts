import { WebSocket } from 'ws'
import { asLine, MAX_MESSAGE_BYTES, type Transport } from './types.ts'

export const websocket: Transport = {
  kind: 'stream',
  needsPort: false,
  open({ url, authorization, ca, greeting }, { opened, heard, failed }) {
    const headers = authorization ? { authorization } : {}
    const socket = new WebSocket(url, {
      headers,
      ca,
      maxPayload: MAX_MESSAGE_BYTES,
      perMessageDeflate: false,
    })
    socket.on('open', () => {
      if (greeting) socket.send(greeting)
      opened()
    })
    socket.on('message', (bytes: Buffer, isBinary) => heard(isBinary ? bytes : asLine(bytes)))
    socket.on('error', failed).on('close', () => failed(new Error('it closed the connection')))
    return {
      send: (bytes) => void (socket.bufferedAmount === 0 && socket.send(bytes)),
      close: () => socket.terminate(),
    }
  },
}
