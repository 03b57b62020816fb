import type { Duplex } from 'node:stream'
import * as ws from 'ws'
import { LIMITS } from '../limits.ts'

/** Public in ws, but missing from its types. */
const { Sender } = ws as unknown as { Sender: { frame: (data: Buffer, options: object) => Buffer[] } }
const WHOLE_TEXT = { fin: true, opcode: 1, mask: false, readOnly: true, rsv1: false }

/** A dashboard's WebSocket, and the connection under it. */
export interface Client {
  socket: ws.WebSocket
  connection: Duplex
}

/** Frames the text once for all, where `send` would do it for each. That holds while nothing is compressed. */
export function broadcast(clients: Iterable<Client>, text: string): void {
  const frame = Buffer.concat(Sender.frame(Buffer.from(text), WHOLE_TEXT))
  for (const { socket, connection } of clients) {
    if (connection.writableLength > LIMITS.socketBacklogBytes) socket.terminate()
    else if (socket.readyState === socket.OPEN) connection.write(frame)
  }
}
