import type { Readable } from 'node:stream'

const BYTES_A_TURN = 4096

/**
 * Gives the broker one slice of a connection in each turn of the event loop, so that a flood cannot hold up the others.
 * No time is spent waiting: a real sensor may be on the same connection, and its readings would then arrive old.
 */
export function shareFairly(socket: Readable): void {
  const read = socket.read.bind(socket)
  let resting = false
  // The broker asks for everything with null. The stream's own calls give a size.
  socket.read = (size?: number | null): unknown => {
    if (size !== null) return read(size)
    if (resting) return null
    if (socket.readableLength <= BYTES_A_TURN) return read()
    resting = true
    setImmediate(() => {
      resting = false
      socket.emit('readable')
    })
    return read(BYTES_A_TURN)
  }
}
