import { networkInterfaces } from 'node:os'

/** The address to give to people. For a server on every interface, that is its first on the site's network. */
export function reachableUrl(host: string, port: number, secure: boolean): string {
  const everywhere = host === '0.0.0.0' || host === '::'
  const addresses = everywhere ? Object.values(networkInterfaces()).flat() : []
  const onNetwork = addresses.find((each) => each?.family === 'IPv4' && !each.internal)?.address
  const name = everywhere ? (onNetwork ?? '127.0.0.1') : host
  return `${secure ? 'https' : 'http'}://${name.includes(':') ? `[${name}]` : name}:${port}`
}
