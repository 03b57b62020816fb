// Davis Vantage LOOP and LOOP2 packets, through a WeatherLink data logger.
import { xmodemCrc } from './checksums.ts'
import type { PacketProtocol } from './types.ts'
import { sampleOf } from './values.ts'

export const LOOP = { bytes: 99, speedAt: 14, directionAt: 16, lineEndAt: 95, crcAt: 97 }

const WAKE_MS = 500
const RETRY_MS = 4000
/** The 200 packets asked for last 400 s; asking again sooner leaves no gap. */
const RENEW_MS = 300_000

export const davis: PacketProtocol = {
  name: 'davis',
  recognisable: true,
  bauds: [19200],
  longestBytes: LOOP.bytes,
  packetReader: () => (bytes, end) => {
    const start = end - LOOP.bytes
    if (start < 0 || bytes[start] !== 0x4c || bytes.toString('latin1', start, start + 3) !== 'LOO')
      return undefined
    if (xmodemCrc(bytes.subarray(start, end)) !== 0) return undefined
    const speedMph = bytes.readUInt8(start + LOOP.speedAt)
    const degrees = bytes.readUInt16LE(start + LOOP.directionAt)
    const direction = degrees >= 1 && degrees <= 360 ? degrees : undefined
    // A console that has lost its sensor sends 255, or on some firmware 0 with no direction.
    if (speedMph === 255 || (speedMph === 0 && direction === undefined))
      return { source: '', fault: 'The Davis console has no signal from its anemometer.' }
    // LOOP2's gust is left alone: it holds for ten minutes, so it is not the wind now.
    return sampleOf('', { speedMph, direction })
  },
  poller() {
    let wokenMs = -Infinity
    let asked = true
    return (nowMs, silentMs) => {
      const sinceMs = nowMs - wokenMs
      if (!asked && sinceMs >= WAKE_MS) {
        asked = true
        return Buffer.from('LOOP 200\n')
      }
      if (sinceMs < RENEW_MS && Math.min(sinceMs, silentMs) < RETRY_MS) return undefined
      wokenMs = nowMs
      asked = false
      return Buffer.from('\n')
    }
  },
}
