import type { ReactiveController, ReactiveControllerHost } from 'lit'
import type { ApiError } from '../api.ts'

const REFRESH_MS = 5000

/** An answer from the server, kept fresh while its page is open. One request is out at a time. */
export class Fetched<T> implements ReactiveController {
  /** Null after a failure too, so that an old answer is never taken for a new one. */
  value: T | null = null
  problem: string | null = null
  /** The value is for an earlier question than the one now asked. */
  behind = false

  private timer: ReturnType<typeof setInterval> | undefined
  private fetching = false
  private again = false

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly request: () => Promise<T | null>,
    private readonly changesWithTime: () => boolean = () => true,
  ) {
    host.addController(this)
  }

  hostConnected(): void {
    this.reload()
    this.timer = setInterval(() => {
      if (!this.fetching && (this.problem || this.changesWithTime())) void this.fetch()
    }, REFRESH_MS)
  }

  hostDisconnected(): void {
    clearInterval(this.timer)
  }

  /** The question has changed: an answer still on its way is dropped. */
  reload(): void {
    this.behind = true
    this.again = this.fetching
    if (!this.fetching) void this.fetch()
    this.host.requestUpdate()
  }

  private async fetch(): Promise<void> {
    this.fetching = true
    const answer = await this.request().then(
      (value) => ({ value, problem: null }),
      ({ message }: ApiError) => ({ value: null, problem: message }),
    )
    this.fetching = false
    if (this.again) return this.reload()
    Object.assign(this, answer, { behind: false })
    this.host.requestUpdate()
  }
}
