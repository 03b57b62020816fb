import { Option, type Command } from 'commander'
import { InputError } from '../core/errors.ts'
import { credentialsPath } from '../server/access/credentials.ts'
import { isLoopback } from '../server/access/throttle.ts'
import { localHost, reachableUrl } from '../server/http/address.ts'
import { withWebhook } from '../server/notify/settings.ts'
import { startServer, type Server } from '../server/server.ts'
import { findSiteFile, loadSite, type Site } from '../server/site/load.ts'
import { remoteBroker } from '../server/site/secrets.ts'
import { siteWarnings } from '../server/site/warnings.ts'
import { addSensorOptions, givenSensorFlag, once, type SensorFlags } from './device.ts'
import { letHeapGrow } from './heap.ts'
import { DEFAULT_DATA_DIR, portOption } from './options.ts'
import { addressOptions, log, surroundings, type AddressFlags } from './server-options.ts'
import { stopOnSignal } from './signals.ts'
import { ownSensors, startSensors, type Override, type OwnSensor } from './site-sensors.ts'
import { welcome } from './welcome.ts'

const QUIET_SENSORS = 20

interface Flags extends AddressFlags, SensorFlags {
  site?: string
  data: string
  mqttPort: number
  broker?: string
  webhook?: string
  serial?: string
  sensor?: string
}

function sensorOf({ description: { sensors } }: Site, { sensor }: Flags): string {
  const ids = sensors.map(({ id }) => id)
  const id = sensor ?? (ids.length === 1 ? ids[0] : undefined)
  if (id !== undefined && ids.includes(id)) return id
  throw new InputError(`Say which sensor is on that port, with --sensor and one of: ${ids.join(', ')}.`)
}

function overrideOf(site: Site, flags: Flags): Override | undefined {
  if (flags.serial !== undefined)
    return { sensorId: sensorOf(site, flags), place: flags.serial, settings: flags }
  const stray = flags.sensor === undefined ? givenSensorFlag(flags) : '--sensor'
  if (stray)
    throw new InputError(`${stray} goes with --serial. A sensor in the site file takes its settings there.`)
  return undefined
}

/** How to connect the first sensor that this process does not read itself. */
function deviceHint(site: Site, { mqttPort }: Server, flags: Flags, own: OwnSensor[]): string | undefined {
  const id = site.description.sensors.find(
    (sensor) => !own.some(({ sensorId }) => sensorId === sensor.id),
  )?.id
  if (id === undefined || mqttPort === undefined) return undefined
  const { hostname } = new URL(reachableUrl(flags.host, mqttPort, false))
  const command = `hwap device --serial PORT --broker mqtt://${hostname}:${mqttPort} --site ${site.description.id} --sensor ${id}`
  const password = `\n  with HWAP_BROKER_PASSWORD set to broker.${id} from ${credentialsPath(flags.data)}`
  return `To connect the sensor "${id}", give it a source in the site file, or run:\n  ${command}${isLoopback(flags.host) ? '' : password}`
}

async function serve(flags: Flags): Promise<void> {
  const path = flags.site ?? findSiteFile()
  const site = loadSite(path)
  letHeapGrow(site.description.sensors.length > QUIET_SENSORS)
  const hasRecipients = site.settings.recipients.length > 0
  if (flags.webhook !== undefined) site.settings = withWebhook(site.settings, flags.webhook)
  const own = await ownSensors(site, overrideOf(site, flags))
  const { data: dataDir, mqttPort, broker: brokerUrl } = flags
  const server = await startServer({
    ...surroundings(flags),
    site,
    dataDir,
    mqttPort,
    brokerUrl,
    mode: 'live',
  })
  const devices = await startSensors(own, (sensorId) => ({
    broker: remoteBroker(site, brokerUrl) ?? {
      url: `mqtt://${localHost(flags.host)}:${server.mqttPort}`,
      password: server.credentials.broker[sensorId],
    },
    siteId: site.description.id,
    dataDir,
  }))
  stopOnSignal(async () => {
    await Promise.all(devices.map((device) => device.stop()))
    await server.stop()
  })
  if (path === undefined)
    log(
      `No site file in ${process.cwd()}, so this is the reference goal post's plan, not yours. hwap init starts one.`,
    )
  else
    for (const warning of siteWarnings(site.description, site.settings.recipients)) log(`Warning: ${warning}`)
  if (isLoopback(flags.host) && !site.settings.public_url && hasRecipients)
    log(
      'Phones cannot open the links in alerts until you add --host 0.0.0.0, or public_url in the site file.',
    )
  const hint = deviceHint(site, server, flags, own)
  if (hint) log(hint)
  await welcome(server, flags.host)
}

export function define(command: Command): void {
  addressOptions(command)
    .option('--site <file>', 'the site file (default: site.yaml or site.yml, if there is one)')
    .option('--data <folder>', 'where the record and the credentials are kept', DEFAULT_DATA_DIR)
    .addOption(
      new Option('--mqtt-port <number>', "the built-in broker's port")
        .argParser(portOption)
        .default(1883)
        .conflicts('broker'),
    )
    .option('--broker <url>', 'use this MQTT broker in place of the built-in one')
    .option('--webhook <url>', 'also post every alert here, as JSON')
    .option('--serial <path>', 'also read the anemometer on this port', once(String))
    .option('--sensor <id>', 'which sensor that is, where the site has several', once(String))
    .action(serve)
  addSensorOptions(command)
}
