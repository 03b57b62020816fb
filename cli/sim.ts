import { Option, type Command } from 'commander'
import { InputError } from '../core/errors.ts'
import { MAX_POSSIBLE_MPH, type SpeedUnit } from '../core/units.ts'
import { parseBrokerUrl } from '../device/broker-client.ts'
import {
  startMqttAnemometer,
  startNetworkAnemometer,
  startSerialAnemometer,
  type Anemometer,
  type AnemometerOptions,
} from '../sim/anemometer.ts'
import { LIGHTNING_VOICES } from '../sim/station-voices.ts'
import { T24_TAG, VOICE_NAMES, type VoiceName } from '../sim/voices.ts'
import { createWind, SCENARIO_NAMES, type ScenarioName } from '../sim/wind.ts'
import { brokerLogin } from '../system/broker-login.ts'
import { numberOption, quantityOption, unitOption } from './options.ts'
import { stopOnSignal } from './signals.ts'

interface Flags {
  scenario?: ScenarioName
  speed?: number
  duration?: number
  seed: number
  turbulence?: number
  protocol?: VoiceName
  unit?: SpeedUnit
  rate: number
  lightning?: number
  link?: string
  source?: string
  broker?: string
  topic: string
}

/** The flags that a device needs to read this protocol, beyond what it finds by listening. */
function deviceFlags({ protocol, unit = 'm/s' }: Flags): string {
  if (protocol === 'young' || protocol === 'number') return ` --unit ${unit}`
  if (protocol === 'ecowitt-gateway') return ' --protocol ecowitt'
  if (protocol?.startsWith('t24'))
    return ` --protocol t24 --pick ${T24_TAG.toString(16).toUpperCase()} --unit ${unit} --gust-window 3s`
  return protocol && /polled|young-uv|modbus|davis|weatherlink|signalk/.test(protocol)
    ? ` --protocol ${protocol}`
    : ''
}

function onTerminal(options: AnemometerOptions, flags: Flags): Anemometer {
  const anemometer = startSerialAnemometer({ ...options, link: flags.link })
  console.log(anemometer.path)
  console.error(
    `Simulated wind, until Ctrl-C. Read it with: hwap serve --serial ${anemometer.path}${deviceFlags(flags)} --data trial-data`,
  )
  return anemometer
}

async function onNetwork(options: AnemometerOptions, flags: Flags, source: string): Promise<Anemometer> {
  const anemometer = await startNetworkAnemometer({ ...options, source })
  console.log(source)
  console.error(`Simulated wind, until Ctrl-C. Read it with: hwap decode ${source}${deviceFlags(flags)}`)
  return anemometer
}

function onBroker(options: AnemometerOptions, flags: Flags, url: string): Anemometer {
  const { protocol = 'json', topic } = flags
  if (protocol !== 'json' && protocol !== 'number')
    throw new InputError('Over MQTT, --protocol is json or number.')
  if (!/^[^+#]+$/.test(topic)) throw new InputError('--topic must be one topic, with no "+" or "#".')
  const given = brokerLogin()
  const { address, username = given.username, password = given.password } = parseBrokerUrl(url)
  const reported = new Set<string>()
  const onError = ({ message }: Error): void => {
    if (!reported.has(message)) console.error(`No connection to ${address} (${message}). Still trying.`)
    reported.add(message)
  }
  console.log(topic)
  console.error(
    `Simulated wind, until Ctrl-C. Read it with: hwap device --source ${address} --topic ${topic}${deviceFlags(flags)} --broker URL`,
  )
  return startMqttAnemometer({ ...options, protocol, url: address, topic, username, password, onError })
}

export function define(command: Command): void {
  command
    .addOption(
      new Option('--scenario <name>', 'storm by default, or steady if --speed is given').choices(
        SCENARIO_NAMES,
      ),
    )
    .option(
      '--speed <speed>',
      'the mean speed, such as 25mph; the highest mean, if it varies',
      quantityOption('speed'),
    )
    .option('--duration <time>', 'how long the scenario takes, such as 40s', quantityOption('duration'))
    .option('--seed <n>', 'the same seed gives the same wind', numberOption(0, 2 ** 31, { whole: true }), 1)
    .option('--turbulence <share>', 'gustiness: 0 for none (default: 0.17)', numberOption(0, 0.5))
    .addOption(new Option('--protocol <name>', 'nmea by default, or json over MQTT').choices(VOICE_NAMES))
    .option('--unit <unit>', 'for young, t24 and number (default: m/s)', unitOption)
    .option('--rate <hz>', 'samples a second', numberOption(0.001, 50), 4)
    .option(
      '--lightning <km>',
      'a strike each minute, this many km away',
      numberOption(0, 40, { whole: true }),
    )
    .addOption(new Option('--link <path>', 'keep a symbolic link to the terminal here').conflicts('broker'))
    .addOption(
      new Option(
        '--source <url>',
        'be the sensor that this URL names, such as tcp://127.0.0.1:10110',
      ).conflicts(['broker', 'link']),
    )
    .option('--broker <url>', 'publish to this MQTT broker, in place of a pseudo-terminal')
    .option('--topic <topic>', 'the topic there', 'sim/wind')
    .action(async (flags: Flags) => {
      const { speed: speedMph, duration: durationMs, seed, turbulence, protocol, unit, broker } = flags
      const scenario = flags.scenario ?? (speedMph === undefined ? 'storm' : 'steady')
      if (scenario === 'storm' && speedMph !== undefined)
        throw new InputError('The storm sets its own speeds: leave out --speed.')
      if ((speedMph ?? 0) > MAX_POSSIBLE_MPH)
        throw new InputError(`--speed can be at most ${MAX_POSSIBLE_MPH} mph.`)
      if (durationMs === 0) throw new InputError('--duration must be above zero.')
      if (flags.lightning !== undefined && !LIGHTNING_VOICES.includes(protocol ?? ''))
        throw new InputError(
          `--lightning needs a --protocol that reports it: ${LIGHTNING_VOICES.join(', ')}.`,
        )
      const wind = createWind({ scenario, speedMph, durationMs, seed, turbulence })
      const options = { wind, protocol, unit, rateHz: flags.rate, lightningKm: flags.lightning }
      const anemometer =
        flags.source !== undefined
          ? await onNetwork(options, flags, flags.source)
          : broker === undefined
            ? onTerminal(options, flags)
            : onBroker(options, flags, broker)
      stopOnSignal(() => anemometer.stop())
    })
}
