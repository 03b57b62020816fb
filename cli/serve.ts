import { existsSync } from 'node:fs'
import { Option, type Command } from 'commander'
import { withWebhook } from '../server/notify/settings.ts'
import { startServer } from '../server/server.ts'
import { loadSite } from '../server/site/load.ts'
import { DEFAULT_DATA_DIR, portOption } from './options.ts'
import { addressOptions, log, surroundings, type AddressFlags } from './server-options.ts'
import { stopOnSignal } from './signals.ts'
import { welcome } from './welcome.ts'

interface Flags extends AddressFlags {
  site?: string
  data: string
  mqttPort: number
  broker?: string
  webhook?: string
}

async function serve(flags: Flags): Promise<void> {
  const path = flags.site ?? (existsSync('site.yaml') ? 'site.yaml' : undefined)
  const site = loadSite(path)
  if (flags.webhook !== undefined) site.settings = withWebhook(site.settings, flags.webhook)
  const { data: dataDir, mqttPort, broker: brokerUrl } = flags
  const server = await startServer({
    ...surroundings(flags),
    site,
    dataDir,
    mqttPort,
    brokerUrl,
    mode: 'live',
  })
  stopOnSignal(server.stop)
  if (path === undefined)
    log("No site file, so this is the reference goal post's plan, not yours. hwap init starts one.")
  await welcome(server, flags.host)
}

export function define(command: Command): void {
  addressOptions(command)
    .option('--site <file>', 'the site file (default: site.yaml, if there is one)')
    .option('--data <folder>', 'where the record and the credentials are kept', DEFAULT_DATA_DIR)
    .addOption(
      new Option('--mqtt-port <number>', "the built-in broker's port")
        .argParser(portOption)
        .default(1883)
        .conflicts('broker'),
    )
    .option('--broker <url>', 'use this MQTT broker in place of the built-in one')
    .option('--webhook <url>', 'also post every alert here, as JSON')
    .action(serve)
}
