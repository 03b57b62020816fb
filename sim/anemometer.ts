// A stand-in anemometer, on a pseudo-terminal, the network or MQTT.
import { connect, type IClientOptions } from 'mqtt'
import { MINUTE_MS } from '../core/time.ts'
import type { SpeedUnit } from '../core/units.ts'
import { openOutlet } from './outlets.ts'
import { openPseudoTerminal, type PseudoTerminal } from './pseudo-terminal.ts'
import { VOICES, type VoiceName } from './voices.ts'
import type { Wind, WindAt } from './wind.ts'

export { hasPseudoTerminals } from './pseudo-terminal.ts'

export interface AnemometerOptions {
  /** From `createWind`. Its time starts when the stand-in does. */
  wind: WindAt
  /** `nmea` on a terminal and `json` on MQTT by default; the device recognises both with no settings. */
  protocol?: VoiceName
  /** For the protocols that carry no unit. m/s by default. */
  unit?: SpeedUnit
  /** 4 by default. */
  rateHz?: number
  /** Lightning strikes this far away at the start, and each minute after. */
  lightningKm?: number
}

export interface Anemometer {
  stop(): Promise<void>
}

const HEARD_BYTES = 32

/** Samples the wind at the sensor's rate. Gives the wind now, and a way to stop. */
function sample(
  { wind, rateHz = 4, lightningKm }: AnemometerOptions,
  onSample: (wind: Wind) => void,
): { now: () => Wind | null; stop: () => void } {
  const startedMs = performance.now()
  const startedAtMs = Date.now()
  const now = (): Wind | null => {
    const elapsedMs = performance.now() - startedMs
    const blowing = wind(elapsedMs)
    if (!blowing || lightningKm === undefined) return blowing
    const timeMs = startedAtMs + Math.floor(elapsedMs / MINUTE_MS) * MINUTE_MS
    return { ...blowing, strike: { timeMs, distanceKm: lightningKm } }
  }
  const timer = setInterval(() => {
    const sampled = now()
    if (sampled) onSample(sampled)
  }, 1000 / rateHz)
  return { now, stop: () => clearInterval(timer) }
}

function speakOn(terminal: Omit<PseudoTerminal, 'path'>, options: AnemometerOptions): Anemometer {
  const voice = VOICES[options.protocol ?? 'nmea'](options.unit ?? 'm/s')
  const send = (bytes: string | Buffer | undefined): void => void (bytes && terminal.write(bytes))
  const sampler = sample(options, (wind) => send(voice.speak?.(wind)))
  let heard = Buffer.alloc(0)
  terminal.onData((bytes) => {
    for (const byte of bytes) {
      heard = Buffer.concat([heard.subarray(-HEARD_BYTES), Buffer.of(byte)])
      const wind = sampler.now()
      if (wind) send(voice.answer?.(heard, wind))
    }
  })
  return {
    async stop() {
      sampler.stop()
      terminal.close()
    },
  }
}

/** Throws an `InputError` where there are no pseudo-terminals. `link` is a steady path to it, as a USB adapter has. */
export function startSerialAnemometer(
  options: AnemometerOptions & { link?: string },
): Anemometer & { path: string } {
  const terminal = openPseudoTerminal(options.link)
  return { ...speakOn(terminal, options), path: terminal.path }
}

/** `source` is the URL that a device is given to read it. */
export async function startNetworkAnemometer(
  options: AnemometerOptions & { source: string },
): Promise<Anemometer> {
  return speakOn(await openOutlet(options.source), options)
}

interface MqttAnemometerOptions extends AnemometerOptions, Pick<IClientOptions, 'username' | 'password'> {
  url: string
  /** Where a device listens with `--topic`. */
  topic: string
  protocol?: 'json' | 'number'
  onError?: (error: Error) => void
}

export function startMqttAnemometer(options: MqttAnemometerOptions): Anemometer {
  const { url, topic, username, password, onError = () => {} } = options
  const voice = VOICES[options.protocol ?? 'json'](options.unit ?? 'm/s')
  const client = connect(url, { username, password, queueQoSZero: false, reconnectOnConnackError: true })
  client.on('error', onError)
  const sampler = sample(options, (wind) => {
    if (client.connected) client.publish(topic, String(voice.speak?.(wind)).trim())
  })
  return {
    stop() {
      sampler.stop()
      return client.endAsync(true)
    },
  }
}
