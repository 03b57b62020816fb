import { readFileSync } from 'node:fs'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import type { DeviceOptions } from '../device/daemon.ts'
import { PROTOCOL_NAMES, type SensorSettings } from '../device/protocols/index.ts'
import { brokerLogin } from '../server/files/broker-login.ts'
import { DEFAULT_DATA_DIR, numberOption, quantityOption, unitOption } from './options.ts'
import { stopOnSignal } from './signals.ts'

/** What `addSensorOptions` adds. It can be given as it is to `startDevice` as `settings`. */
export interface SensorFlags extends SensorSettings {
  baud?: number
}

interface Flags extends SensorFlags {
  serial?: string
  source?: string
  topic?: string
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

/** The flags that describe a sensor, shared by every command that reads one. */
export function addSensorOptions(command: Command): Command {
  const whole = { whole: true }
  const options = [
    new Option('--protocol <name>', PROTOCOL_NAMES.join(', ')).argParser(protocolOption).default('auto'),
    new Option('--unit <unit>', 'mph, km/h, m/s or kt, where the sensor does not say').argParser(unitOption),
    new Option('--baud <rate>', 'found by listening if left out').argParser(
      numberOption(300, 921_600, whole),
    ),
    new Option('--pick <name>', 'one sensor, where a wire or topic carries several'),
    new Option('--field <path>', 'where the speed is in JSON, such as object.wind.speed'),
    new Option('--gust-field <path>', 'where the gust is in JSON'),
    new Option('--direction-field <path>', 'where the direction is in JSON'),
    new Option('--address <address>', "a polled sensor's address (Modbus: 1 or 2; Vaisala: 0)"),
    new Option('--register <n>', 'the Modbus register of the speed (0)').argParser(
      numberOption(0, 65_535, whole),
    ),
    new Option('--scale <n>', 'm/s, or --unit, per Modbus count (0.1)').argParser(numberOption(0.0001, 100)),
  ]
  for (const option of options) command.addOption(option.helpGroup('Sensor:'))
  return command
}

function sourceOf({ serial, baud, source, topic }: Flags, ca: Buffer | undefined): DeviceOptions['source'] {
  if (serial && source === undefined && topic === undefined) return { path: serial, baud }
  if (serial !== undefined || !source || topic === undefined)
    throw new InputError(
      'Name one sensor: --serial PATH ("hwap ports" lists them), or --source URL with --topic TOPIC.',
    )
  return { url: source, topic, ca, ...brokerLogin('HWAP_SOURCE') }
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
    .option('--serial <path>', "the sensor's serial port")
    .option('--source <url>', 'or the MQTT broker that the sensor publishes to')
    .option('--topic <topic>', "the sensor's topic there")
    .requiredOption('--broker <url>', "the server's broker, such as mqtt://192.168.1.10:1883")
    .option('--site <id>', "the site's id", 'site')
    .option('--sensor <id>', "this sensor's id in the site file", 'tower')
    .option('--data <dir>', 'where the spool is kept', DEFAULT_DATA_DIR)
    .option('--spool <duration>', 'how much the spool holds (default: 24h)', quantityOption('duration'))
    .option('--ca <file>', "the certificate that signed an mqtts:// broker's")
  addSensorOptions(command)
    .addHelpText(
      'after',
      '\nCredentials go in the URL, or in HWAP_BROKER_USERNAME and HWAP_BROKER_PASSWORD\n(for --source: HWAP_SOURCE_USERNAME and HWAP_SOURCE_PASSWORD).',
    )
    .action(async (flags: Flags) => {
      const ca = flags.ca === undefined ? undefined : readCertificate(flags.ca)
      const source = sourceOf(flags, ca)
      // Loaded late, so that a command that only shares the flags above does not pay for the serial and MQTT libraries.
      const { startDevice } = await import('../device/daemon.ts')
      const device = startDevice({
        source,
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
