import type { Command } from 'commander'
import { InputError } from '../core/errors.ts'
import { parseBrokerUrl } from '../device/broker-client.ts'
import { readTextFile } from '../system/yaml-file.ts'
import { startFleet } from '../server/fleet/server.ts'
import { systemClock } from '../server/watch/clock.ts'
import { brokerLogin } from '../system/broker-login.ts'
import { portOption } from './options.ts'
import { log, type AddressFlags } from './server-options.ts'
import { stopOnSignal } from './signals.ts'

interface Flags extends AddressFlags {
  broker: string
  ca?: string
  allowHost?: string[]
}

async function fleet({ broker: written, ca: caPath, host, port, allowHost }: Flags): Promise<void> {
  const given = brokerLogin()
  const { address: url, username = given.username, password = given.password } = parseBrokerUrl(written)
  const ca = caPath === undefined ? undefined : readTextFile(caPath)
  if (ca !== undefined && !/^(mqtts|wss):/.test(url))
    throw new InputError('--ca is for a broker with TLS, whose address starts mqtts:// or wss://.')
  if (ca?.includes('BEGIN CERTIFICATE') === false)
    throw new InputError(`--ca ${caPath} holds no PEM certificate.`)
  const server = await startFleet({
    broker: { url, username, password, ca },
    host,
    port,
    hosts: allowHost,
    password: process.env.HWAP_FLEET_PASSWORD,
    clock: systemClock,
    log,
  })
  stopOnSignal(server.stop)
  console.log(`Fleet page:  ${server.url}`)
}

export function define(command: Command): void {
  command
    .requiredOption('--broker <url>', "the company's broker, such as mqtts://broker.example.com:8883")
    .option('--ca <file>', "the certificate that signed an mqtts:// broker's")
    .option('--host <address>', 'where to listen; 0.0.0.0 lets other screens in', '127.0.0.1')
    .option('--port <number>', "the page's port", portOption, 8090)
    .option('--allow-host <name...>', 'public host names that the page also answers to')
    .addHelpText(
      'after',
      '\nCredentials go in the URL, or in HWAP_BROKER_USERNAME and HWAP_BROKER_PASSWORD.\nSet HWAP_FLEET_PASSWORD to make the page ask for a password.',
    )
    .action(fleet)
}
