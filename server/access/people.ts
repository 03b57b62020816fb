import { Refusal } from '../../core/errors.ts'
import type { SiteEvent } from '../../core/events.ts'
import { SIGN_IN_PREFIX, type Shelf } from '../../core/shelf.ts'
import type { Clock } from '../../core/time.ts'
import type { Person, SignIn } from '../../core/view.ts'
import { LIMITS } from '../limits.ts'
import { completeCredentials, isSecret, newSecret, sha256, type Credentials } from './credentials.ts'

const SCRIPT: Person = { name: 'API token', role: 'responsible' }

interface PeopleOptions {
  credentials: Credentials
  saveCredentials: (credentials: Credentials) => Promise<void>
  /** A further token for scripts. */
  token: string | undefined
  shelf: Shelf
  clock: Clock
  record: (event: SiteEvent) => void
}

/** Who is signed in. A sign-in's id is the hash of its cookie, so neither the store nor a list of them lets anyone in. */
export class People {
  private credentials: Credentials
  private readonly signIns: Map<string, SignIn>

  constructor(private readonly options: PeopleOptions) {
    this.credentials = options.credentials
    this.signIns = new Map(
      [...options.shelf.list<SignIn>(SIGN_IN_PREFIX).values()].map((signIn) => [signIn.id, signIn]),
    )
  }

  get keys(): Credentials['keys'] {
    return this.credentials.keys
  }

  /** Browsers share cookies between ports, so each site's has a name of its own. */
  get cookieName(): string {
    return `hwap-${sha256(this.credentials.linkSecret).slice(0, 8)}`
  }

  list(): SignIn[] {
    return [...this.signIns.values()]
  }

  /** Undefined for a wrong key. */
  signIn(key: string, name: string): { person: Person; cookie: string } | undefined {
    const role = (['responsible', 'crew'] as const).find((each) => isSecret(key, this.keys[each]))
    if (!role) return undefined
    if (this.signIns.size >= LIMITS.signIns)
      throw new Refusal('Too many people are signed in. Revoke some first.')
    const cookie = newSecret()
    const signIn = { id: sha256(cookie), name, role, atMs: this.options.clock().wallMs }
    this.signIns.set(signIn.id, signIn)
    this.options.shelf.put(SIGN_IN_PREFIX + signIn.id, signIn)
    this.options.record({ type: 'sign-in', role, by: name })
    return { person: { name, role }, cookie }
  }

  byCookie(cookie: string): Person | undefined {
    const signIn = this.signIns.get(sha256(cookie))
    return signIn && { name: signIn.name, role: signIn.role }
  }

  byToken(token: string): Person | undefined {
    return isSecret(token, this.credentials.token) || isSecret(token, this.options.token) ? SCRIPT : undefined
  }

  signOut(cookie: string): void {
    this.remove(sha256(cookie))
  }

  /** Also replaces the links that the person had, or they could simply sign in again. */
  async revoke(id: string, by: string): Promise<void> {
    const signIn = this.signIns.get(id)
    if (!signIn) throw new Refusal('That sign-in has ended already.')
    this.remove(id)
    this.options.record({ type: 'sign-in-revoked', name: signIn.name, by })
    await this.replaceLinks(signIn.role)
  }

  /** Crews change from one event to the next, so neither their sign-ins nor their link outlive one. */
  endEvent(): Promise<void> {
    for (const { id, role } of this.list()) if (role === 'crew') this.remove(id)
    return this.replaceLinks('crew')
  }

  /** Makes a broker password for each that lacks one. The broker holds the same list, so it knows them at once. */
  async addLogins(users: string[]): Promise<void> {
    const complete = completeCredentials(this.credentials, users)
    if (complete === this.credentials) return
    Object.assign(this.credentials.broker, complete.broker)
    await this.options.saveCredentials(this.credentials)
  }

  private replaceLinks(upTo: Person['role']): Promise<void> {
    const responsible = upTo === 'responsible' ? newSecret() : this.keys.responsible
    this.credentials = { ...this.credentials, keys: { crew: newSecret(), responsible } }
    return this.options.saveCredentials(this.credentials)
  }

  private remove(id: string): void {
    if (this.signIns.delete(id)) this.options.shelf.put(SIGN_IN_PREFIX + id, undefined)
  }
}
