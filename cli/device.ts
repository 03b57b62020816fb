import { readFileSync } from 'node:fs'
import type { Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import { startDevice } from '../device/daemon.ts'
import type { SensorOptions } from '../device/settings.ts'
import { sourceAt } from '../device/sources.ts'
import { brokerLogin } from '../system/broker-login.ts'
import { DEFAULT_DATA_DIR, quantityOption } from './options.ts'
import { addSensorOptions, onlyOnce } from './sensor-options.ts'
import { stopOnSignal } from './signals.ts'

interface Flags extends SensorOptions {
  serial?: string
  source?: string
  broker: string
  site: string
  sensor: string
  data: string
  spool?: number
  ca?: string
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
    .option('--serial <path>', "the sensor's serial port", onlyOnce(String))
    .option(
      '--source <url>',
      'or its address: tcp://, udp://, http://, ws://, listen:// or mqtt://',
      onlyOnce(String),
    )
    .option('--topic <topic>', "the sensor's topic, on an MQTT source", onlyOnce(String))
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
    .action((flags: Flags) => {
      const ca = flags.ca === undefined ? undefined : readCertificate(flags.ca)
      const place = flags.serial ?? flags.source
      if (!place || (flags.serial !== undefined && flags.source !== undefined))
        throw new InputError('Name one sensor: --serial PATH ("hwap ports" lists them), or --source URL.')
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
