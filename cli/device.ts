import { readFileSync } from 'node:fs'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import { PROTOCOL_NAMES } from '../device/protocols/index.ts'
import type { SensorOptions } from '../device/settings.ts'
import { brokerLogin } from '../system/broker-login.ts'
import { DEFAULT_DATA_DIR, numberOption, quantityOption, unitOption } from './options.ts'
import { stopOnSignal } from './signals.ts'

/** What `addSensorOptions` adds. It can be given as it is to `startDevice` as `settings`. */
export type SensorFlags = SensorOptions

interface Flags extends SensorFlags {
  serial?: string
  source?: string
  broker: string
  site: string
  sensor: string
  data: string
  spool?: number
  ca?: string
}

function protocolOption(text: string): string {
  if (PROTOCOL_NAMES.includes(text.toLowerCase())) return text.toLowerCase()
  throw new InvalidArgumentError(`Expected one of: ${PROTOCOL_NAMES.join(', ')}.`)
}

/** Left to itself, commander keeps the last of two and drops the first. */
export function once<T>(parse: (text: string) => T): (text: string, previous: T | undefined) => T {
  return (text, previous) => {
    if (previous === undefined) return parse(text)
    throw new InputError(
      'A sensor option is given twice. For several sensors, give each a source in the site file.',
    )
  }
}

function sensorOptions(): Option[] {
  const whole = { whole: true }
  return [
    new Option('--protocol <name>', `${PROTOCOL_NAMES.join(', ')} (auto)`).argParser(protocolOption),
    new Option('--unit <unit>', 'mph, km/h, m/s or kt, where the sensor does not say').argParser(unitOption),
    new Option('--baud <rate>', 'found by listening if left out').argParser(
      numberOption(300, 921_600, whole),
    ),
    new Option('--parity <parity>', 'of the serial line (none)').choices(['none', 'even', 'odd']),
    new Option('--pick <name>', "one sensor, where a source carries several; for t24, the mean's tag"),
    new Option('--field <path>', 'where the speed is in JSON, such as object.wind.speed'),
    new Option('--gust-field <path>', 'where the gust is in JSON'),
    new Option('--direction-field <path>', 'where the direction is in JSON'),
    new Option('--address <address>', "a polled sensor's address (Modbus: 1 or 2; Vaisala: 0)"),
    new Option('--register <n>', 'the Modbus register of the speed (0)').argParser(
      numberOption(0, 65_535, whole),
    ),
    new Option('--scale <n>', 'm/s, or --unit, per Modbus count (0.1)').argParser(numberOption(0.0001, 100)),
    new Option(
      '--function <n>',
      'Modbus: 3 for holding registers (the default), 4 for input registers',
    ).argParser(numberOption(3, 4, whole)),
    new Option('--float <order>', 'Modbus: the speed is a float in two registers').choices([
      'high-first',
      'low-first',
    ]),
    new Option('--poll <duration>', 'between Modbus or HTTP requests, such as 500ms').argParser(
      quantityOption('duration'),
    ),
    new Option('--gust-window <duration>', 'as set in a t24 sensor, such as 3s').argParser(
      quantityOption('duration'),
    ),
  ]
}

/** The flags that describe a sensor, shared by every command that reads one. */
export function addSensorOptions(command: Command): Command {
  for (const option of sensorOptions()) {
    const parse = option.parseArg?.bind(option) ?? String
    command.addOption(option.argParser(once((text) => parse(text, undefined))).helpGroup('Sensor:'))
  }
  return command
}

export function givenSensorFlag(flags: SensorFlags): string | undefined {
  return sensorOptions().find((option) => option.attributeName() in flags)?.long
}

function readCertificate(path: string): Buffer {
  try {
    const pem = readFileSync(path)
    if (pem.includes('BEGIN CERTIFICATE')) return pem
    throw new Error('it holds no PEM certificate')
  } catch (error) {
    throw new InputError(`--ca ${path} cannot be used: ${messageOf(error)}.`)
  }
}

export function define(command: Command): void {
  command
    .option('--serial <path>', "the sensor's serial port", once(String))
    .option(
      '--source <url>',
      'or its address: tcp://, udp://, http://, ws://, listen:// or mqtt://',
      once(String),
    )
    .option('--topic <topic>', "the sensor's topic, on an MQTT source", once(String))
    .requiredOption('--broker <url>', "the server's broker, such as mqtt://192.168.1.10:1883")
    .option('--site <id>', "the site's id", 'site')
    .option('--sensor <id>', "this sensor's id in the site file", 'tower')
    .option('--data <dir>', 'where the spool is kept', DEFAULT_DATA_DIR)
    .option('--spool <duration>', 'how much the spool holds (default: 24h)', quantityOption('duration'))
    .option('--ca <file>', "the certificate that signed a TLS broker's or source's")
  addSensorOptions(command)
    .addHelpText(
      'after',
      '\nCredentials go in the URL, or in HWAP_BROKER_USERNAME and HWAP_BROKER_PASSWORD\n(for --source: HWAP_SOURCE_USERNAME and HWAP_SOURCE_PASSWORD).',
    )
    .action(async (flags: Flags) => {
      const ca = flags.ca === undefined ? undefined : readCertificate(flags.ca)
      const place = flags.serial ?? flags.source
      if (!place || (flags.serial !== undefined && flags.source !== undefined))
        throw new InputError('Name one sensor: --serial PATH ("hwap ports" lists them), or --source URL.')
      // Loaded late, so that a command that only shares the flags above does not pay for the serial and MQTT libraries.
      const { startDevice } = await import('../device/daemon.ts')
      const { sourceAt } = await import('../device/sources.ts')
      const device = startDevice({
        source: sourceAt(place, flags, { ca, ...brokerLogin('HWAP_SOURCE') }),
        broker: { url: flags.broker, ca, ...brokerLogin() },
        siteId: flags.site,
        sensorId: flags.sensor,
        settings: flags,
        dataDir: flags.data,
        spoolMs: flags.spool,
        log: (line) => console.error(`${new Date().toISOString().slice(0, 19)}Z ${line}`),
      })
      stopOnSignal(() => device.stop())
    })
}
