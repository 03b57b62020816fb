import { Option, type Command } from 'commander'
import { InputError } from '../core/errors.ts'
import type { SensorOptions } from '../device/settings.ts'
import { credentialsPath } from '../server/access/credentials.ts'
import { isLoopback } from '../server/access/throttle.ts'
import { hostFor, localHost, reachableUrl } from '../server/http/address.ts'
import { withWebhook } from '../notify/settings.ts'
import { startServer, type Server } from '../server/server.ts'
import { findSiteFile, loadSite, type Site } from '../server/site/load.ts'
import { remoteBroker } from '../server/site/secrets.ts'
import { OwnHardware } from './hardware.ts'
import { letHeapGrow } from './heap.ts'
import { DEFAULT_DATA_DIR, portOption } from './options.ts'
import { addSensorOptions, givenSensorFlag, onlyOnce } from './sensor-options.ts'
import { addressOptions, log, surroundings, type AddressFlags } from './server-options.ts'
import { stopOnSignal } from './signals.ts'
import type { Override } from './site-sensors.ts'
import { welcome } from './welcome.ts'

const QUIET_SENSORS = 20

export interface Flags extends AddressFlags, SensorOptions {
  site?: string
  data: string
  mqttPort: number
  broker?: string
  webhook?: string
  serial?: string
  sensor?: string
}

interface Started {
  server: Server
  host: string
  hardware: OwnHardware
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
function deviceHint(site: Site, { server, host, hardware }: Started, flags: Flags): string | undefined {
  const { mqttPort } = server
  const id = site.description.sensors.find((sensor) => !hardware.reads(sensor.id))?.id
  if (id === undefined || mqttPort === undefined) return undefined
  const { hostname } = new URL(reachableUrl(host, mqttPort, false))
  const command = `hwap device --serial PORT --broker mqtt://${hostname}:${mqttPort} --site ${site.description.id} --sensor ${id}`
  const password = `\n  with HWAP_BROKER_PASSWORD set to broker.${id} from ${credentialsPath(flags.data)}`
  return `To connect the sensor "${id}", give it a source in the site file, or run:\n  ${command}${isLoopback(host) ? '' : password}`
}

/** The server, and the sensors that it reads itself. They run until a signal comes. */
export async function startSite(site: Site, flags: Flags, command: Command): Promise<Started> {
  letHeapGrow(site.description.sensors.length > QUIET_SENSORS)
  const { data: dataDir, mqttPort, broker: brokerUrl, webhook } = flags
  const hostFromSite = command.getOptionValueSource('host') === 'default'
  const host = hostFromSite ? hostFor(site.settings.open_to_network) : flags.host
  const hardware = new OwnHardware(overrideOf(site, flags))
  const readSensors = await hardware.prepare(site)
  const server = await startServer({
    ...surroundings({ ...flags, host }),
    site,
    dataDir,
    mqttPort,
    brokerUrl,
    hostFromSite,
    hardware,
    amend: (each) =>
      webhook === undefined ? each : { ...each, settings: withWebhook(each.settings, webhook) },
    mode: 'live',
  })
  hardware.optionsFor = (sensorId) => ({
    broker: remoteBroker(site, brokerUrl) ?? {
      url: `mqtt://${localHost(host)}:${server.mqttPort}`,
      password: server.credentials.broker[sensorId],
    },
    siteId: site.description.id,
    dataDir,
  })
  await readSensors()
  stopOnSignal(async () => {
    await hardware.stop()
    await server.stop()
  })
  return { server, host, hardware }
}

async function serve(flags: Flags, command: Command): Promise<void> {
  const path = flags.site ?? findSiteFile()
  const site = loadSite(path)
  const started = await startSite(site, flags, command)
  const { server, host } = started
  if (path === undefined)
    log(
      `No site file in ${process.cwd()}, so this is the reference goal post's plan, not yours. hwap setup starts one.`,
    )
  else for (const warning of server.warnings) log(`Warning: ${warning}`)
  if (isLoopback(host) && !site.settings.public_url && site.settings.recipients.length > 0)
    log(
      'Phones cannot open the links in alerts until you let the network connect: under Settings, with --host 0.0.0.0, or by public_url in the site file.',
    )
  const hint = deviceHint(site, started, flags)
  if (hint) log(hint)
  await welcome(server, host)
}

export function serveOptions(command: Command): Command {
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
    .option('--serial <path>', 'also read the anemometer on this port', onlyOnce(String))
    .option('--sensor <id>', 'which sensor that is, where the site has several', onlyOnce(String))
  return addSensorOptions(command)
}

export function define(command: Command): void {
  serveOptions(command).action(serve)
}
