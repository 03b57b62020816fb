import { InputError } from '../../core/errors.ts'
import { davis } from './davis.ts'
import { Decoder, type DecoderSettings } from './decoder.ts'
import { gill } from './gill.ts'
import { json, STATIONS } from './json.ts'
import { modbus, modbusTcp } from './modbus.ts'
import { nmea } from './nmea.ts'
import { number } from './number.ts'
import { t24 } from './t24.ts'
import type { Protocol } from './types.ts'
import { vaisala, vaisalaPolled } from './vaisala.ts'
import { young, youngUv } from './young.ts'

export type { Decoder, DecoderSettings } from './decoder.ts'
export type { Decoded, Sample, SensorSettings, Strike } from './types.ts'

const PROTOCOLS: Protocol[] = [
  nmea,
  gill,
  vaisala,
  vaisalaPolled,
  young,
  youngUv,
  modbus,
  modbusTcp,
  davis,
  t24,
  json,
  ...STATIONS,
  number,
]

export const PROTOCOL_NAMES = ['auto', ...PROTOCOLS.map(({ name }) => name)]

/** Undefined for `auto`. */
export function protocolNamed(name = 'auto'): Protocol | undefined {
  if (!PROTOCOL_NAMES.includes(name))
    throw new InputError(`There is no protocol "${name}". Choose from: ${PROTOCOL_NAMES.join(', ')}.`)
  return PROTOCOLS.find((protocol) => protocol.name === name)
}

/**
 * A streaming decoder: `push` each chunk, then `end`. Each gives samples and faults (`'fault' in decoded`). Keep a gust
 * window for each `source`, since one wire or capture can hold several sensors.
 */
export function createDecoder(settings: DecoderSettings = {}): Decoder {
  const named = protocolNamed(settings.protocol)
  return new Decoder(named ? [named] : PROTOCOLS.filter(({ recognisable }) => recognisable), settings)
}
