import { InputError } from '../core/errors.ts'
import { parseBrokerUrl, type BrokerAccess } from './broker-client.ts'
import { startMqttSource, type MqttSourceOptions } from './mqtt-source.ts'
import { NetworkSource, type NetworkSourceOptions } from './network-source.ts'
import type { DecoderSettings } from './protocols/index.ts'
import { SerialSource, type SerialSourceOptions } from './serial-source.ts'
import { checkSettings, type SensorOptions } from './settings.ts'
import type { Hooks, Source } from './source.ts'
import { transportFor } from './transports/index.ts'

export type SourceOptions = SerialSourceOptions | MqttSourceOptions | NetworkSourceOptions

/** From a serial path or a URL. With a topic, `ws://` is MQTT over a WebSocket. */
export function sourceAt(
  place: string,
  { baud, parity, topic }: SensorOptions,
  access: Omit<BrokerAccess, 'url'> = {},
): SourceOptions {
  if (!/^[a-z]+:\/\/|^[\w.-]+:\d+$/i.test(place)) return { path: place, baud, parity }
  return { url: place, ...access, ...(topic !== undefined && /^(mqtt|ws)/i.test(place) && { topic }) }
}

export function checkSource(source: SourceOptions, settings: SensorOptions): void {
  if ('path' in source) return checkSettings(settings, 'serial')
  if (!('topic' in source))
    return checkSettings(settings, transportFor(source.url).url.protocol.replace(/(?<=http|ws)s:|:/, ''))
  parseBrokerUrl(source.url)
  if (!/^(?=.)((\+|[^/+#]*)\/)*(\+|#|[^/+#]*)$/.test(source.topic))
    throw new InputError(
      `"${source.topic}" is not a topic: "+" stands for one whole level, and "#" only for the last.`,
    )
  checkSettings(settings, 'mqtt')
}

export function startSource(source: SourceOptions, settings: DecoderSettings, hooks: Hooks): Source {
  if ('path' in source) return new SerialSource(source, settings, hooks).start()
  if ('topic' in source) return startMqttSource(source, settings, hooks)
  return new NetworkSource(source, settings, hooks).start()
}
