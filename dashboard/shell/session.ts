import type { Action } from '../actions.ts'
import type { Person } from '../../core/view.ts'
import { Api, ApiError } from '../api.ts'

/** Who is using this screen, and the actions taken in their name. */
export class Session {
  person: Person | null = null
  /** From a sign-in link, or from the server itself in a demo. */
  key: string | null = null
  /** Why the last action was refused. */
  refusal: string | null = null
  /** Why the last sign-in failed. */
  problem: string | null = null

  private readonly api = new Api()
  private waiting: ((signedIn: boolean) => void)[] = []
  private linkKey: string | null = null

  constructor(private readonly changed: () => void) {}

  get asking(): boolean {
    return this.waiting.length > 0
  }

  async refresh(): Promise<void> {
    const me = await this.api.get<{ person: Person | null; key?: string }>('/api/me').catch(() => null)
    if (!me) return
    this.person = me.person
    this.key = this.linkKey ?? me.key ?? null
    this.changed()
  }

  /** Someone has opened a sign-in link. */
  offer(key: string): void {
    this.key = this.linkKey = key
    void this.ask()
  }

  ask(): Promise<boolean> {
    this.problem = null
    const answer = new Promise<boolean>((resolve) => this.waiting.push(resolve))
    this.changed()
    return answer
  }

  async signIn(name: string, key: string): Promise<void> {
    try {
      this.person = await this.api.post<Person>('/api/sign-in', { key, name })
      // Forgotten, so that whoever picks the tablet up after a sign-out cannot use it.
      this.key = this.linkKey = null
      this.answer(true)
    } catch (error) {
      this.problem = (error as ApiError).message
      if (this.linkKey && (error as ApiError).status === 401) this.key = this.linkKey = null
      this.changed()
    }
  }

  answer(signedIn: boolean): void {
    for (const resolve of this.waiting.splice(0)) resolve(signedIn)
    this.changed()
  }

  async signOut(): Promise<void> {
    await this.api.post('/api/sign-out').catch((error: ApiError) => this.refuse(error.message))
    await this.refresh()
  }

  async perform(action: Action | null): Promise<boolean> {
    if (!this.person) await this.refresh()
    // A replay served by itself keeps no record, and would play on while a name was typed.
    if (
      !this.person &&
      this.key &&
      !this.linkKey &&
      action?.path === '/api/replay/control' &&
      action.source === 'site'
    )
      await this.signIn('Viewer', this.key)
    if (!this.person && !(await this.ask())) return false
    if (!action) return true
    try {
      await new Api(action.source).post(action.path, action.body)
      this.refuse(null)
      return true
    } catch (error) {
      if (!(error instanceof ApiError)) throw error
      if (error.status === 401) {
        await this.refresh()
        if (!this.person) return this.perform(action)
      }
      this.refuse(error.message)
      return false
    }
  }

  refuse(refusal: string | null): void {
    this.refusal = refusal
    this.changed()
  }
}
