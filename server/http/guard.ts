import type { IncomingMessage } from 'node:http'
import { MINUTE_MS, SECOND_MS, type Clock } from '../../core/time.ts'
import type { Person, Role } from '../../core/view.ts'
import type { People } from '../access/people.ts'
import { isLoopback, Throttle } from '../access/throttle.ts'
import { LIMITS } from '../limits.ts'
import { HttpError } from './errors.ts'
import { hostNames, ownHost, urlOf } from './host-check.ts'

/** Decides who may ask, and who may act. */
export class Guard {
  private readonly requests: Throttle
  private readonly failures: Throttle
  private readonly names: string[]

  /** `addresses` are the URLs or names, beyond local ones, by which the site says that it is reached. */
  constructor(
    private readonly people: People,
    addresses: string[],
    clock: Clock,
  ) {
    this.requests = new Throttle(LIMITS.requestsPerAddressPerSecond, SECOND_MS, clock)
    this.failures = new Throttle(LIMITS.failedSignInsPerAddressPerMinute, MINUTE_MS, clock)
    this.names = hostNames(addresses)
  }

  /** Runs before any body is read. */
  admit(request: IncomingMessage): void {
    const address = request.socket.remoteAddress ?? ''
    if (!isLoopback(address) && !this.requests.take(address))
      throw new HttpError(429, 'Too many requests. Slow down.')
    const host = ownHost(request.headers.host, this.names)
    if (!host) {
      throw new HttpError(
        403,
        'This server does not answer to that name. Use its address, or list the name under hosts in the site file.',
      )
    }
    const { origin, upgrade } = request.headers
    if (origin === undefined || (request.method === 'GET' && upgrade === undefined)) return
    const from = urlOf(origin)
    if (!from || (from.host !== host.host && !this.names.includes(from.hostname))) {
      throw new HttpError(403, 'That request came from another site.')
    }
  }

  cookieOf(request: IncomingMessage): string | undefined {
    const prefix = `${this.people.cookieName}=`
    const pairs = request.headers.cookie?.split(/;\s*/) ?? []
    return pairs.find((pair) => pair.startsWith(prefix))?.slice(prefix.length)
  }

  personOf(request: IncomingMessage): Person | undefined {
    const token = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1]
    if (token !== undefined) return this.attempt(request, () => this.people.byToken(token))
    const cookie = this.cookieOf(request)
    return cookie === undefined ? undefined : this.people.byCookie(cookie)
  }

  require(request: IncomingMessage, role: Role): Person {
    const person = this.personOf(request)
    if (!person)
      throw new HttpError(401, 'Sign in first, with the link or QR code from whoever runs the monitor.')
    if (role === 'responsible' && person.role !== role)
      throw new HttpError(403, 'Only the responsible person may do that.')
    return person
  }

  /** Tries a secret, within the limit on wrong guesses. People who are signed in already are never shut out. */
  attempt<T>(request: IncomingMessage, check: () => T | undefined): T | undefined {
    const address = request.socket.remoteAddress ?? ''
    if (this.failures.isSpent(address)) throw new HttpError(429, 'Too many wrong attempts. Wait a minute.')
    const result = check()
    if (result === undefined) this.failures.take(address)
    return result
  }
}
