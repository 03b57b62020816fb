import { connect, type IClientOptions, type MqttClient } from 'mqtt'
import { InputError } from '../core/errors.ts'

export const DROPPED_AT_ONCE_MS = 500

export interface BrokerAccess {
  /** `mqtt://`, `mqtts://`, `ws://` or `wss://`. Credentials in it come before the two below. */
  url: string
  username?: string
  password?: string
  /** The certificate, in PEM, that signed the broker's. */
  ca?: string | Buffer
}

interface BrokerClient {
  client: MqttClient
  /** The broker's address with no credentials. */
  address: string
  /** Why it is not connected; null while it is, and during the first attempt. */
  problem(): string | null
}

/** The error never repeats the text, which may hold a password. */
export function parseBrokerUrl(text: string): { address: string; username?: string; password?: string } {
  try {
    const url = new URL(text)
    // An unescaped "/", "#" or "?" in a password ends the host early and leaves the "@" behind it.
    const isWhole = url.host !== '' && !`${url.pathname}${url.search}${url.hash}`.includes('@')
    if (/^(mqtt|ws)s?:$/.test(url.protocol) && isWhole) {
      return {
        address: `${url.protocol}//${url.host}${url.protocol.startsWith('ws') ? url.pathname : ''}`,
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || undefined,
      }
    }
  } catch {
    // Answered below.
  }
  throw new InputError(
    'Expected a broker address such as mqtt://192.168.1.10:1883 or mqtts://user:password@host. ' +
      'In a password, write / # ? % as %2F %23 %3F %25.',
  )
}

function reasonFor(error: Error & { code?: unknown }): string {
  if (error.code === 4 || error.code === 5) return 'it refuses the username or password'
  if (error.code === 'ECONNREFUSED') return 'nothing is listening there'
  if (error.code === 'ENOTFOUND' || error.code === 'EAI_AGAIN') return 'its name is not known on this network'
  if (/CERT|SIGNATURE/.test(String(error.code)))
    return `its certificate is not trusted (${error.code}): see --ca`
  return error.message || String(error.code)
}

/** Connects, and reconnects for ever. `defaultUsername` goes with a password that has none. */
export function connectBroker(
  access: BrokerAccess,
  defaultUsername: string,
  options: IClientOptions = {},
): BrokerClient {
  const { address, username = access.username, password = access.password } = parseBrokerUrl(access.url)
  const client = connect(address, {
    username: username ?? (password === undefined ? undefined : defaultUsername),
    password,
    ca: access.ca,
    keepalive: 5,
    connectTimeout: 5000,
    reconnectPeriod: 1000,
    reconnectOnConnackError: true,
    // A reading held in the client's queue would arrive later looking current.
    queueQoSZero: false,
    resubscribe: false,
    // Or it makes a buffer for each 16-bit number, which takes 7 MB.
    writeCache: false,
    ...options,
  })
  let reason: string | undefined
  client.on('error', (error) => (reason = reasonFor(error)))
  let connectedMs = -Infinity
  client.on('connect', () => {
    reason = 'the connection was lost'
    connectedMs = performance.now()
  })
  client.on('close', () => {
    // A broker has no other way to refuse a topic.
    if (performance.now() - connectedMs < DROPPED_AT_ONCE_MS)
      reason = 'it dropped this device at once, so check --site and --sensor against the site file'
    reason ??= 'it does not answer'
  })
  return {
    client,
    address,
    problem: () =>
      client.connected || !reason ? null : `No connection to the broker at ${address}: ${reason}.`,
  }
}
