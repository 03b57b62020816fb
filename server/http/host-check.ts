import { isIP } from 'node:net'
import { hostname } from 'node:os'

export function urlOf(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined
}

/** Host names, from URLs or names. */
export function hostNames(addresses: string[]): string[] {
  return addresses.map((address) =>
    address.includes('//') ? (urlOf(address)?.hostname ?? '') : address.toLowerCase(),
  )
}

/**
 * A request's Host, where that is a local name, an address or one of `names`. Any other can only be a stranger's,
 * pointed at this address to get round the browser's rules.
 */
export function ownHost(header: string | undefined, names: string[]): URL | undefined {
  const host = urlOf(`http://${header}`)
  const name = host?.hostname ?? ''
  const local = !name.includes('.') || /\.(local|lan|home\.arpa|internal|localhost)$/.test(name)
  return local || isIP(name) !== 0 || name === hostname().toLowerCase() || names.includes(name)
    ? host
    : undefined
}
