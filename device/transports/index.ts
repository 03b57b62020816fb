import { InputError } from '../../core/errors.ts'
import { http } from './http.ts'
import { tcp } from './tcp.ts'
import type { Transport } from './types.ts'
import { udp } from './udp.ts'
import { uploads } from './uploads.ts'
import { REAL_TIME_PATH, weatherLinkLive } from './weatherlink.ts'
import { websocket } from './websocket.ts'

const TRANSPORTS: Record<string, Transport> = {
  'tcp:': tcp,
  'udp:': udp,
  'http:': http,
  'https:': http,
  'ws:': websocket,
  'wss:': websocket,
  'listen:': uploads,
}

/** The error never repeats the text, which may hold a secret. */
export function transportFor(text: string): { url: URL; transport: Transport } {
  const url = URL.canParse(text) ? new URL(text) : undefined
  const transport = url && TRANSPORTS[url.protocol]
  if (url?.protocol.startsWith('mqtt')) throw new InputError('An MQTT source needs its --topic.')
  if (!url?.hostname || !transport || url.hash || url.pathname.includes('@'))
    throw new InputError(
      'Expected a source such as COM3, /dev/ttyUSB0, tcp://HOST:PORT, udp://0.0.0.0:PORT, http://HOST, ws://HOST, ' +
        'listen://0.0.0.0:PORT or mqtt://HOST.',
    )
  if (transport.needsPort && !Number(url.port))
    throw new InputError(`A ${url.protocol}// source needs its port, as in ${url.protocol}//HOST:10110.`)
  return {
    url,
    transport: transport === http && url.pathname === REAL_TIME_PATH ? weatherLinkLive : transport,
  }
}
