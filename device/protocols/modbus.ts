// Modbus sensors (Renke RS-FSJT, DFRobot SEN0483 and the like), as RTU or TCP. It only ever reads.
import { InputError } from '../../core/errors.ts'
import { toMph } from '../../core/units.ts'
import { modbusCrc, withModbusCrc } from './checksums.ts'
import type { Decoded, PacketProtocol, Poll, SensorSettings } from './types.ts'
import { sampleOf } from './values.ts'

export const READ_REGISTERS = 0x03
const REFUSED = 0x80
const GATEWAY_FAILURES = [0x0a, 0x0b]
/** So that the caller's tick does not stretch the time between requests. */
const TICK_JITTER_MS = 20

/** What goes round the address, the function and its data. */
interface Envelope {
  before: number
  after: number
  isSound: (frame: Buffer) => boolean
  wrap: (body: number[]) => Buffer
  /** All are asked for good: to settle on the first that answers might be to settle on a wind vane. */
  factoryAddresses: number[]
}

function readReply(body: Buffer, { unit = 'm/s', scale, float }: SensorSettings): Decoded {
  const source = String(body[0])
  const code = body.readUInt8(2)
  if (body.readUInt8(1) & REFUSED) {
    const fault = GATEWAY_FAILURES.includes(code)
      ? `The gateway cannot reach the sensor (Modbus exception ${code}): check its wiring and --address.`
      : `The sensor refuses the request (Modbus exception ${code}): check --register and --function.`
    return { source, fault }
  }
  if (float) {
    const words = [body.subarray(3, 5), body.subarray(5, 7)]
    const value = Buffer.concat(float === 'low-first' ? words.reverse() : words).readFloatBE()
    return sampleOf(source, { speedMph: toMph(value * (scale ?? 1), unit) })
  }
  // Someone who gives --unit mph, meaning the display, would otherwise see less than half the wind.
  if (unit !== 'm/s' && scale === undefined)
    return {
      source,
      needs: 'unit',
      fault: `Modbus cups count in 0.1 m/s. Leave out --unit, or if these count in ${unit}, add --scale.`,
    }
  return sampleOf(source, { speedMph: toMph(body.readUInt16BE(3) * (scale ?? 0.1), unit) })
}

function pollerIn({ wrap, factoryAddresses }: Envelope, settings: SensorSettings): Poll {
  const { address, register = 0, function: code = READ_REGISTERS, float, poll = 0 } = settings
  if (address !== undefined && !(/^\d+$/.test(address) && Number(address) >= 1 && Number(address) <= 247))
    throw new InputError('A Modbus --address is a number from 1 to 247.')
  let turn = 0
  let askedMs = -Infinity
  return (nowMs) => {
    if (nowMs - askedMs < poll - TICK_JITTER_MS) return undefined
    askedMs = nowMs
    const asked = Number(address ?? factoryAddresses[turn++ % factoryAddresses.length])
    return wrap([asked, code, register >> 8, register & 0xff, 0, float ? 2 : 1])
  }
}

function modbusIn(name: string, envelope: Envelope): PacketProtocol {
  const { before, after, isSound } = envelope
  return {
    name,
    recognisable: false,
    bauds: [4800, 9600, 19200],
    longestBytes: before + 7 + after,
    packetReader: (settings) => (bytes, end) => {
      const { address, function: code = READ_REGISTERS, float } = settings
      for (const dataBytes of [float ? 4 : 2, 0]) {
        const at = end - after - dataBytes - 3
        const fits = dataBytes
          ? bytes[at + 1] === code && bytes[at + 2] === dataBytes
          : bytes[at + 1] === (code | REFUSED)
        if (at < before || !fits || !isSound(bytes.subarray(at - before, end))) continue
        if (address === undefined || Number(address) === bytes[at])
          return readReply(bytes.subarray(at), settings)
      }
      return undefined
    },
    poller: (settings) => pollerIn(envelope, settings),
  }
}

export const modbus = modbusIn('modbus', {
  before: 0,
  after: 2,
  isSound: (frame) => modbusCrc(frame) === 0,
  wrap: withModbusCrc,
  factoryAddresses: [1, 2],
})

export const modbusTcp = modbusIn('modbus-tcp', {
  before: 6,
  after: 0,
  isSound: (frame) => frame.readUInt32BE(0) === 0x10000 && frame.readUInt16BE(4) === frame.length - 6,
  wrap: (body) => Buffer.from([0, 1, 0, 0, 0, body.length, ...body]),
  factoryAddresses: [1],
})
