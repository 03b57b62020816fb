/** Two upper-case hex digits: the XOR of the characters, as NMEA, Gill and Young use. */
export function xorHex(text: string): string {
  let sum = 0
  for (let i = 0; i < text.length; i++) sum ^= text.charCodeAt(i)
  return sum.toString(16).toUpperCase().padStart(2, '0')
}

function reflectedCrc(bytes: Uint8Array, initial: number): number {
  let crc = initial
  for (const byte of bytes) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xa001 : crc >>> 1
  }
  return crc
}

/** Zero over a whole, correct frame. */
export function modbusCrc(bytes: Uint8Array): number {
  return reflectedCrc(bytes, 0xffff)
}

export function withModbusCrc(bytes: number[]): Buffer {
  const crc = modbusCrc(Uint8Array.from(bytes))
  return Buffer.from([...bytes, crc & 0xff, crc >> 8])
}

/** Three characters from 0x40 to 0x7F, DEL included. */
export function vaisalaCrc(text: string): string {
  const crc = reflectedCrc(Buffer.from(text, 'latin1'), 0)
  return String.fromCharCode(...[crc >> 12, crc >> 6, crc].map((bits) => 0x40 | (bits & 0x3f)))
}

/** CRC-16/XMODEM, as Davis uses. Zero over a whole, correct packet. */
export function xmodemCrc(bytes: Uint8Array): number {
  let crc = 0
  for (const byte of bytes) {
    crc ^= byte << 8
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1) & 0xffff
  }
  return crc
}
