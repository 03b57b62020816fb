// A setting that would be dropped in silence may hide a wrong scale or a wrong sensor, so it is refused.
import { InputError } from '../core/errors.ts'
import type { Parity } from './port.ts'
import { protocolNamed, type SensorSettings } from './protocols/index.ts'

/** What a person tells us of a sensor, and of the way to it. */
export interface SensorOptions extends SensorSettings {
  baud?: number
  parity?: Parity
  topic?: string
}

const JSON_PROTOCOLS = /^(auto|json|tempest|weatherlink|ecowitt|signalk)$/

/** `way` is `serial`, `file`, `mqtt`, or a URL's scheme without its TLS `s`. */
export function checkSettings(settings: SensorOptions, way: string): void {
  const { protocol: name = 'auto', poll } = settings
  const protocol = protocolNamed(name)
  const isModbus = name.startsWith('modbus')
  const uses: [(keyof SensorOptions)[], boolean, string][] = [
    [['baud', 'parity'], way === 'serial', 'a serial port'],
    [['topic'], way === 'mqtt', 'an MQTT source'],
    [['register', 'scale', 'function', 'float'], isModbus, '--protocol modbus or modbus-tcp'],
    [['address'], isModbus || name === 'vaisala-polled', '--protocol modbus, modbus-tcp or vaisala-polled'],
    [['poll'], isModbus || way === 'http', 'Modbus or an http:// source'],
    [['gustWindow'], name === 't24', '--protocol t24'],
    [['field', 'gustField'], JSON_PROTOCOLS.test(name), 'JSON'],
    [
      ['directionField'],
      (settings.field ?? settings.gustField) !== undefined,
      'JSON that is read with --field',
    ],
  ]
  for (const [keys, applies, what] of uses) {
    const given = keys.find((key) => settings[key] !== undefined)
    const flag = given?.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)
    if (flag && !applies) throw new InputError(`--${flag} applies only to ${what}. Leave it out.`)
  }
  if (way === 'mqtt' && name !== 'number' && !JSON_PROTOCOLS.test(name))
    throw new InputError(`MQTT carries JSON or a number, so --protocol ${name} does not apply.`)
  if (protocol?.poller?.(settings) && /^(udp|http|listen)$/.test(way))
    throw new InputError(`A ${name} sensor must be asked, which needs a serial port or tcp://HOST:PORT.`)
  const leastMs = protocol?.web?.leastPollMs ?? 250
  if (poll !== undefined && poll < leastMs)
    throw new InputError(`--poll must be at least ${leastMs / 1000} s here.`)
}
