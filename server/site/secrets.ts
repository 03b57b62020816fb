// Reads the files and secrets that a site file points to.
import { createSecureContext } from 'node:tls'
import { InputError, messageOf } from '../../core/errors.ts'
import { brokerLogin } from '../../system/broker-login.ts'
import { readSecret } from '../../system/secret.ts'
import { readTextFile } from '../../system/yaml-file.ts'
import type { RemoteOptions } from '../mqtt/remote-broker.ts'
import { sitePath, type Site } from './load.ts'
import type { BrokerSettings } from './schema.ts'

export function readTls({
  settings: { tls },
  dir,
}: Site): { cert: string; key: string; port: number } | undefined {
  if (!tls) return undefined
  const pair = { cert: readTextFile(sitePath(dir, tls.cert)), key: readTextFile(sitePath(dir, tls.key)) }
  try {
    createSecureContext(pair)
  } catch (error) {
    throw new InputError(
      `${tls.cert} and ${tls.key} are not a PEM certificate and its key (${messageOf(error)}).`,
    )
  }
  return { ...pair, port: tls.mqtt_port }
}

export function readBroker(
  { url, username, password, ca }: BrokerSettings,
  dir: string,
): Pick<RemoteOptions, 'url' | 'username' | 'password' | 'ca'> {
  return {
    url,
    username,
    password: password && readSecret(password, dir),
    ca: ca && readTextFile(sitePath(dir, ca)),
  }
}

/** The broker to use in place of the built-in one, if any. `url` overrides the site file, with credentials from the environment. */
export function remoteBroker(
  { settings, dir }: Site,
  url: string | undefined,
): ReturnType<typeof readBroker> | undefined {
  if (url === undefined) return settings.broker && readBroker(settings.broker, dir)
  return { url, ...brokerLogin() }
}

export function readHeartbeatUrl({ settings: { heartbeat_url: url }, dir }: Site): string | undefined {
  return typeof url === 'object' ? readSecret(url, dir) : url
}
