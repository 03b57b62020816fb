import { networkInterfaces } from 'node:os'

function isEverywhere(host: string): boolean {
  return host === '0.0.0.0' || host === '::'
}

export function hostFor(openToNetwork: boolean): string {
  return openToNetwork ? '0.0.0.0' : '127.0.0.1'
}

/** How this machine reaches a server of its own that listens on `host`, as written in a URL. */
export function localHost(host: string): string {
  if (isEverywhere(host)) return '127.0.0.1'
  return host.includes(':') ? `[${host}]` : host
}

/** The address to give to people. For a server on every interface, that is its first on the site's network. */
export function reachableUrl(host: string, port: number, secure: boolean): string {
  const addresses = isEverywhere(host) ? Object.values(networkInterfaces()).flat() : []
  const onNetwork = addresses.find((each) => each?.family === 'IPv4' && !each.internal)?.address
  return `${secure ? 'https' : 'http'}://${onNetwork ?? localHost(host)}:${port}`
}
