// Broadweigh BW-WSS and Mantracourt T24: a serial base station's packets, or a gateway's ASCII lines.
import { GUST_MS } from '../../core/gust.ts'
import { toMph } from '../../core/units.ts'
import { modbusCrc } from './checksums.ts'
import type { Decoded, LineProtocol, PacketProtocol, SensorSettings } from './types.ts'
import { sampleOf, sensorFault, unitNeeded } from './values.ts'

const PACKET_BYTES = 16
const BODY_BYTES = 11
const KIND = { mask: 0x1f, data: 3, lowBattery: 0x40, error: 0x80 }
const STATUS = { calibratingOrFaulty: 0x03, lowBattery: 0x20 }
const FLOAT = 4
const LOST_MEANS = 3
const ADRIFT = 'Only the tag after --pick arrives, which may be a mean or a load cell. Check --pick.'
const LINE = /^([0-9A-F]{4})=([+-]?\d+(?:\.\d+)?),(\d+),([01]),([01])$/i

interface Report {
  tag: number
  value: number
  failed: boolean
  lowBattery: boolean
  signal: string
}

function windowWarning(windowMs: number | undefined): string | undefined {
  if (windowMs === undefined)
    return 'Its gust window is not stated, so gusts may be under-read. Set it to 3 s, and give --gust-window.'
  return windowMs > GUST_MS
    ? `Its gust is a ${windowMs / 1000} s mean, which under-reads a 3-second gust. Set its gust window to 3 s.`
    : undefined
}

/** The picked tag carries the mean, and the next tag the gust. A mean waits for its gust, so the two make one sample. */
function pairing({ pick = '', unit, gustWindow }: SensorSettings): (report: Report) => Decoded | [] {
  const meanTag = /^(0x)?[0-9A-F]{1,4}$/i.test(pick) ? parseInt(pick, 16) : undefined
  let meanMph: number | undefined
  let sendsMeans = false
  let gustsHeard = 0
  return ({ tag, value, failed, lowBattery, signal }) => {
    const name = tag.toString(16).toUpperCase().padStart(4, '0')
    if (meanTag === undefined) {
      const fault = `Give the data tag of the wind sensor's mean with --pick, as a load cell looks the same. Heard: ${name}.`
      return { source: name, needs: 'field', fault }
    }
    if (tag !== meanTag && tag !== meanTag + 1)
      return { source: name, fault: `The tag ${name} is not the wind sensor's.` }
    if (!unit) return unitNeeded(pick)
    if (tag === meanTag) sendsMeans = true
    else gustsHeard++
    if (failed) return sensorFault(pick, 'an input fault, or calibration')

    // With the tag one too low, the mean would pass for the gust.
    const isAdrift = !sendsMeans && gustsHeard > LOST_MEANS
    const waitingMph = meanMph
    const mph = toMph(value, unit)
    const status = `Battery ${lowBattery ? 'low' : 'good'}, signal ${signal}`
    const sample = (speedMph: number, gustMph: number | undefined, warning: string | undefined): Decoded => ({
      ...sampleOf(pick, { speedMph, gustMph, averaged: true }),
      ...((gustMph === undefined || isAdrift || (gustWindow ?? 0) > GUST_MS) && { missesGusts: true }),
      status,
      warning: [lowBattery && 'Its battery is low.', warning].filter(Boolean).join(' ') || undefined,
    })
    meanMph = tag === meanTag ? mph : undefined
    if (tag !== meanTag) return sample(waitingMph ?? mph, mph, isAdrift ? ADRIFT : windowWarning(gustWindow))
    if (waitingMph === undefined) return []
    const alone = sample(
      Math.max(waitingMph, mph),
      undefined,
      'Only its mean arrives, which under-reads gusts. Check its gust output and --pick.',
    )
    return gustsHeard > 0 ? { ...alone, late: true } : alone
  }
}

export const t24: PacketProtocol & LineProtocol = {
  name: 't24',
  recognisable: false,
  bauds: [115200, 9600, 19200, 38400, 57600],
  longestBytes: PACKET_BYTES,
  packetReader(settings) {
    const pair = pairing(settings)
    return (bytes, end) => {
      const start = end - PACKET_BYTES
      if (bytes[start] !== BODY_BYTES || bytes[start + 1] !== BODY_BYTES) return undefined
      const packet = bytes.subarray(start, end)
      if (modbusCrc(packet) !== 0) return undefined
      const [kind, status] = [packet.readUInt8(3), packet.readUInt8(6)]
      if ((kind & KIND.mask) !== KIND.data || (packet.readUInt8(7) & 7) !== FLOAT) return []
      return pair({
        tag: packet.readUInt16BE(4),
        value: packet.readFloatBE(8),
        failed: Boolean(kind & KIND.error || status & STATUS.calibratingOrFaulty),
        lowBattery: Boolean(kind & KIND.lowBattery || status & STATUS.lowBattery),
        signal: `${packet.readInt8(12) - 45} dBm`,
      })
    }
  },
  lineReader(settings) {
    const pair = pairing(settings)
    return (line) => {
      const [, tag, value, quality, battery, error] = LINE.exec(line) ?? []
      if (tag === undefined) return undefined
      const flags = { failed: error === '1', lowBattery: battery === '1' }
      return [
        pair({ tag: parseInt(tag, 16), value: Number(value), signal: `quality ${quality}`, ...flags }),
      ].flat()
    }
  },
}
