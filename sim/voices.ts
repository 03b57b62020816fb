// What each kind of sensor would send for a given wind.
import { fromMph, round, type SpeedUnit } from '../core/units.ts'
import { modbusCrc, vaisalaCrc, withModbusCrc, xmodemCrc, xorHex } from '../device/protocols/checksums.ts'
import { LOOP } from '../device/protocols/davis.ts'
import { ETX, STX } from '../device/protocols/gill.ts'
import { READ_REGISTERS } from '../device/protocols/modbus.ts'
import { STATION_VOICES } from './station-voices.ts'
import type { Wind } from './wind.ts'

interface Voice {
  /** What it sends unasked, at each sample. */
  speak?: (wind: Wind) => string | Buffer | undefined
  /** What it answers, given the last bytes that it heard. */
  answer?: (heard: Buffer, wind: Wind) => string | Buffer | undefined
}

const padded = (value: number, width: number, decimals = 0): string =>
  value.toFixed(decimals).padStart(width, '0')
const signed = (value: number): string => `${value < 0 ? '-' : '+'}${padded(Math.abs(value), 6, 2)}`
const mps = ({ speedMph }: Wind): number => fromMph(speedMph, 'm/s')
const degrees = ({ directionDeg }: Wind): string => padded(Math.round(directionDeg) % 360, 3)
const endsWith = (heard: Buffer, text: string): boolean => heard.toString('latin1').endsWith(text)

/** In Gill's axes: +U is wind from the south, and +V from the east. */
function components(wind: Wind): string[] {
  const radians = (wind.directionDeg * Math.PI) / 180
  return [signed(-mps(wind) * Math.cos(radians)), signed(mps(wind) * Math.sin(radians))]
}

const nmeaLine = (body: string): string => `$${body}*${xorHex(body)}\r\n`
const gillLine = (body: string): string => `${STX}${body}${ETX}${xorHex(body)}\r\n`
const youngLine = (body: string): string => `${body}*${xorHex(body)}\r`

function vaisalaLine(wind: Wind, withCrc: boolean): string {
  const speed = `${mps(wind).toFixed(1)}M`
  const body = `0${withCrc ? 'r' : 'R'}1,Dm=${degrees(wind)}D,Sm=${speed}`
  return `${body}${withCrc ? vaisalaCrc(body) : ''}\r\n`
}

function modbusAnswer(heard: Buffer, wind: Wind): Buffer | undefined {
  const request = heard.subarray(-8)
  if (request.length < 8 || request[0] !== 1 || modbusCrc(request) !== 0) return undefined
  if (request[1] !== READ_REGISTERS || request.readUInt16BE(2) !== 0) return withModbusCrc([1, 0x83, 2])
  const count = Math.round(mps(wind) * 10)
  return withModbusCrc([1, READ_REGISTERS, 2, count >> 8, count & 0xff])
}

function modbusTcpAnswer(heard: Buffer, wind: Wind): Buffer | undefined {
  const request = heard.subarray(-12)
  if (request.length < 12 || request.readUInt32BE(2) !== 6) return undefined
  const body = modbusAnswer(withModbusCrc([...request.subarray(6)]), wind)?.subarray(0, -2)
  return body && Buffer.from([...request.subarray(0, 5), body.length, ...body])
}

export const T24_TAG = 0x25df

function t24Packet(tag: number, value: number): Buffer {
  const packet = Buffer.from([11, 11, 1, 3, tag >> 8, tag & 0xff, 0, 4, 0, 0, 0, 0, 0xf0, 100])
  packet.writeFloatBE(value, 8)
  return withModbusCrc([...packet])
}

const t24Line = (tag: number, value: number): Buffer =>
  Buffer.from(`${tag.toString(16).toUpperCase()}=${value.toFixed(3)},100,0,0\r`)

const t24 =
  (frame: (tag: number, value: number) => Buffer) =>
  (unit: SpeedUnit): Voice => ({
    speak: ({ speedMph }) =>
      Buffer.concat([T24_TAG, T24_TAG + 1].map((tag) => frame(tag, fromMph(speedMph, unit)))),
  })

function davis(): Voice {
  let packetsLeft = 0
  return {
    answer(heard) {
      if (!endsWith(heard, '\n')) return undefined
      // A bare line feed wakes the console, and cancels a running LOOP.
      packetsLeft = Number(/LOOP (\d+)\n$/.exec(heard.toString('latin1'))?.[1] ?? 0)
      return packetsLeft > 0 ? '\x06' : '\n\r'
    },
    speak(wind) {
      if (packetsLeft === 0) return undefined
      packetsLeft--
      const packet = Buffer.alloc(LOOP.bytes)
      packet.write('LOO')
      packet.writeUInt8(Math.round(wind.speedMph), LOOP.speedAt)
      packet.writeUInt16LE(Number(degrees(wind)) || 360, LOOP.directionAt)
      packet.write('\n\r', LOOP.lineEndAt)
      packet.writeUInt16BE(xmodemCrc(packet.subarray(0, LOOP.crcAt)), LOOP.crcAt)
      return packet
    },
  }
}

const talker =
  (speak: (wind: Wind, unit: SpeedUnit) => string) =>
  (unit: SpeedUnit): Voice => ({
    speak: (wind) => speak(wind, unit),
  })

/** The unit applies to the formats that do not carry one. */
export const VOICES = {
  nmea: talker((wind) => nmeaLine(`WIMWV,${degrees(wind)},R,${padded(mps(wind), 6, 2)},M,A`)),
  gill: talker((wind) => gillLine(`Q,${degrees(wind)},${padded(mps(wind), 6, 2)},M,00,`)),
  'gill-uv': talker((wind) => gillLine(`Q,${components(wind).join(',')},M,00,`)),
  vaisala: talker((wind) => vaisalaLine(wind, false)),
  'vaisala-crc': talker((wind) => vaisalaLine(wind, true)),
  'vaisala-polled': (): Voice => ({
    answer(heard, wind) {
      const withCrc = endsWith(heard, '0r1Goe\r\n')
      return withCrc || endsWith(heard, '0R1\r\n') ? vaisalaLine(wind, withCrc) : undefined
    },
  }),
  young: talker((wind, unit) =>
    youngLine(`0 ${padded(fromMph(wind.speedMph, unit), 5, 1)} ${degrees(wind)} 00`),
  ),
  'young-uv': talker((wind) => youngLine(`0 ${components(wind).join(' ')} 00`)),
  modbus: (): Voice => ({ answer: modbusAnswer }),
  'modbus-tcp': (): Voice => ({ answer: modbusTcpAnswer }),
  davis,
  t24: t24(t24Packet),
  't24-ascii': t24(t24Line),
  tempest: talker(STATION_VOICES.tempest),
  weatherlink: talker(STATION_VOICES.weatherlink),
  ecowitt: talker(STATION_VOICES.ecowitt),
  'ecowitt-gateway': talker(STATION_VOICES['ecowitt-gateway']),
  signalk: talker(STATION_VOICES.signalk),
  json: talker(
    (wind) =>
      `${JSON.stringify({ speedMph: round(wind.speedMph, 2), directionDeg: Number(degrees(wind)) })}\n`,
  ),
  number: talker((wind, unit) => `${fromMph(wind.speedMph, unit).toFixed(2)}\r\n`),
}

export type VoiceName = keyof typeof VOICES
export const VOICE_NAMES = Object.keys(VOICES) as VoiceName[]
