import type { Socket } from 'node:net'
import { connect } from 'mqtt'
import { InputError } from '../../core/errors.ts'
import { statusTopic } from '../../core/messages.ts'
import type { Incoming, Link } from './link.ts'

const MOST_UNSENT_BYTES = 1024 * 1024

export interface RemoteOptions {
  url: string
  username?: string
  password?: string
  /** A certificate authority to trust, as PEM. */
  ca?: string
  /** The site whose status is the last will. Left out by a client that only listens. */
  siteId?: string
  topics: string[]
  onMessage: (message: Incoming) => void
  log: (line: string) => void
}

/** The address without its credentials, for messages. */
function brokerName(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined
  if (!parsed?.hostname || !['mqtt:', 'mqtts:', 'ws:', 'wss:'].includes(parsed.protocol)) {
    throw new InputError('A broker is given like mqtt://host:1883, or mqtts://host:8883 for TLS.')
  }
  return `${parsed.protocol}//${parsed.host}`
}

/** Connects in the background, and again for ever. */
export function connectBroker(options: RemoteOptions): Link {
  const { url, username, password, ca, siteId, topics, log } = options
  const name = brokerName(url)
  const status = siteId === undefined ? undefined : statusTopic(siteId)
  const client = connect(url, {
    ...(username === undefined ? {} : { username }),
    ...(password === undefined ? {} : { password }),
    ca,
    keepalive: 5,
    connectTimeout: 5000,
    reconnectOnConnackError: true,
    resubscribe: false,
    queueQoSZero: false,
    // Or it makes a buffer for each 16-bit number, which takes 7 MB.
    writeCache: false,
    will:
      status === undefined
        ? undefined
        : { topic: status, payload: Buffer.from('offline'), retain: true, qos: 1 },
  })
  let connections = 0
  let said = ''
  const say = (line: string): void => {
    if (line !== said) log((said = line))
  }

  const subscribe = (): void => {
    if (topics.length === 0 || !client.connected) return
    client.subscribe(
      [...topics],
      { qos: 0 },
      (error) => error && say(`The broker at ${name} refused a subscription.`),
    )
  }

  client.on('connect', () => {
    connections++
    ;(client.stream as Partial<Socket>).setNoDelay?.(true)
    say(`Connected to the broker at ${name}.`)
    subscribe()
  })
  client.on('error', (error) => say(`Cannot use the broker at ${name} (${error.message}). Still trying.`))
  client.on('message', (topic, payload, { retain }) =>
    options.onMessage({ topic, payload, retained: retain }),
  )
  // An unconfirmed message would be sent on reconnecting, by when it is out of date.
  client.on('close', () =>
    Object.keys(client.outgoing).forEach((id) => client.removeOutgoingMessage(Number(id))),
  )

  return {
    get connected() {
      return client.connected
    },
    get connections() {
      return connections
    },
    async publish(topic, payload, publishOptions = {}) {
      if (!client.connected || client.stream.writableLength > MOST_UNSENT_BYTES) {
        throw new Error('the broker is not connected')
      }
      await client.publishAsync(topic, payload, publishOptions)
    },
    subscribe,
    close: () => client.endAsync(true),
  }
}
