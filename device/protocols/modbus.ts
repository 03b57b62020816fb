// Modbus RTU cup sensors (Renke RS-FSJT, DFRobot SEN0483 and the like). It only ever reads.
import { InputError } from '../../core/errors.ts'
import { toMph } from '../../core/units.ts'
import { modbusCrc, withModbusCrc } from './checksums.ts'
import type { PacketProtocol } from './types.ts'
import { sampleOf } from './values.ts'

export const READ_REGISTERS = 0x03
const REFUSED = 0x83
const REPLY_BYTES = 7
const REFUSAL_BYTES = 5

export const modbus: PacketProtocol = {
  name: 'modbus',
  recognisable: false,
  bauds: [4800, 9600, 19200],
  longestBytes: REPLY_BYTES,
  packetEndingAt(bytes, end, { address, unit = 'm/s', scale }) {
    const isReply = bytes[end - 6] === READ_REGISTERS && bytes[end - 5] === 2
    if (!isReply && bytes[end - 4] !== REFUSED) return undefined
    const start = end - (isReply ? REPLY_BYTES : REFUSAL_BYTES)
    if (start < 0 || modbusCrc(bytes.subarray(start, end)) !== 0) return undefined
    const source = String(bytes[start])
    if (address !== undefined && Number(address) !== bytes[start]) return undefined
    // Someone who gives --unit mph, meaning the display, would otherwise see less than half the wind.
    if (isReply && unit !== 'm/s' && scale === undefined)
      return {
        source,
        needs: 'unit',
        fault: `Modbus cups count in 0.1 m/s. Leave out --unit, or if these count in ${unit}, add --scale.`,
      }
    if (isReply)
      return sampleOf(source, { speedMph: toMph(bytes.readUInt16BE(start + 3) * (scale ?? 0.1), unit) })
    const code = bytes[start + 2]
    return { source, fault: `The sensor refuses the request (Modbus exception ${code}): check --register.` }
  },
  poller({ address, register = 0 }) {
    if (address !== undefined && !(/^\d+$/.test(address) && Number(address) >= 1 && Number(address) <= 247))
      throw new InputError('A Modbus --address is a number from 1 to 247.')
    let factoryAddress = 2
    return () => {
      // Both are asked for good: to settle on the first that answers might be to settle on a wind vane.
      factoryAddress = factoryAddress === 1 ? 2 : 1
      return withModbusCrc([
        Number(address ?? factoryAddress),
        READ_REGISTERS,
        register >> 8,
        register & 0xff,
        0,
        1,
      ])
    }
  },
}
