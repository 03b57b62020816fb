/** Follows the packet lengths in an MQTT byte stream. The function it gives is false once a packet declares too many. */
export function packetCap(mostBytes: number): (chunk: Uint8Array) => boolean {
  let bodyLeft = 0
  /** How many bytes of the current packet's header have been read. */
  let headerBytes = 0
  let length = 0
  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      if (bodyLeft > 0) {
        const skipped = Math.min(bodyLeft, chunk.length - at)
        at += skipped
        bodyLeft -= skipped
        continue
      }
      const byte = chunk[at++] ?? 0
      if (headerBytes++ === 0) continue
      length += (byte & 0x7f) * 128 ** (headerBytes - 2)
      if (length > mostBytes || headerBytes > 5) return false
      if (byte < 0x80) [bodyLeft, headerBytes, length] = [length, 0, 0]
    }
    return true
  }
}
