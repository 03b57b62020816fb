import { z } from 'zod'
import { HOUR_MS, MINUTE_MS, SECOND_MS, type Clock } from '../../core/time.ts'
import type { ForecastView } from '../../core/view.ts'
import type { Shelf } from '../store/types.ts'
import { answerSchema, FeedError, type Answer, type Feed } from './feed.ts'
import { requestJson, StatusError } from './request.ts'
import type { ServiceTime } from './service-time.ts'

const TIMEOUT_MS = 20 * SECOND_MS
const MAX_RETRY_MS = 5 * MINUTE_MS
const MAX_RETRY_AFTER_MS = HOUR_MS

const savedSchema = z.object({
  version: z.literal(1),
  place: z.string(),
  answeredAtMs: z.number(),
  answer: answerSchema,
})

export interface PollerContext {
  clock: Clock
  time: ServiceTime
  shelf: Shelf
  userAgent: string
  /** An answer that was saved for another place is not used. */
  place: string
  changed(): void
}

/** Keeps one feed's last good answer, and asks for the next when it is due. */
export class Poller {
  private saved: z.infer<typeof savedSchema> | undefined
  private problem: string | null = null
  private lastModified: string | null = null
  private failures = 0
  private dueMs = -Infinity
  /** The service's own request to wait, which nothing brings forward. */
  private notBeforeMs = -Infinity
  private flight: { startedMs: number; controller: AbortController } | null = null

  constructor(
    private readonly feed: Feed,
    private readonly context: PollerContext,
  ) {
    const saved = savedSchema.safeParse(context.shelf.get(`forecast/${feed.id}`)).data
    if (saved?.place !== context.place) return
    this.saved = saved
    // A computer with no clock battery can boot into the past.
    context.time.set(Math.max(context.time.nowMs(), saved.answeredAtMs))
    this.recheck('Not checked since the restart.')
  }

  get answer(): Answer | undefined {
    return this.saved?.answer
  }

  status(nowMs: number): ForecastView['services'][number] {
    const { saved } = this
    const stale = nowMs >= (saved?.answer.staleAtMs ?? Infinity) ? 'Its latest issue is out of date.' : null
    return {
      name: this.feed.name,
      credit: this.feed.credit,
      ageMin: saved ? Math.floor(Math.max(0, nowMs - saved.answeredAtMs) / MINUTE_MS) : null,
      problem: this.problem ?? saved?.answer.flaw ?? stale,
    }
  }

  /** For when the answer's age is in doubt. */
  recheck(reason: string): void {
    this.problem ??= reason
    this.dueMs = -Infinity
  }

  tick(monoMs: number): void {
    if (this.flight && monoMs - this.flight.startedMs >= TIMEOUT_MS) {
      this.fail(new FeedError('The service did not answer in time.'), this.flight.startedMs)
      this.stop()
    }
    if (!this.flight && monoMs >= Math.max(this.dueMs, this.notBeforeMs)) void this.poll(monoMs)
  }

  stop(): void {
    this.flight?.controller.abort()
    this.flight = null
  }

  private async poll(startedMs: number): Promise<void> {
    const flight = (this.flight = { startedMs, controller: new AbortController() })
    try {
      await this.ask(flight.controller.signal)
      this.problem = null
      this.failures = 0
      this.dueMs = startedMs + this.feed.everyMs
      this.context.changed()
    } catch (error) {
      if (this.flight === flight) this.fail(error, startedMs)
    }
    if (this.flight === flight) this.flight = null
  }

  private async ask(signal: AbortSignal): Promise<void> {
    const { time, shelf, userAgent, place } = this.context
    const headers: Record<string, string> = { 'user-agent': userAgent }
    const url = await this.feed.url(async (link) => {
      this.lastModified = null
      return (await requestJson(link, { headers, signal })).body
    })
    if (this.feed.conditional && this.lastModified) headers['if-modified-since'] = this.lastModified
    const reply = await requestJson(url, { headers, signal })
    signal.throwIfAborted()

    const nowMs = time.corrected(reply.serviceMs)
    const answer = reply.body === undefined ? this.answer : this.feed.read(reply.body, nowMs, this.answer)
    if (!answer) throw new StatusError(304, 0)
    // Only now, so that the clock of a router's sign-in page is never believed.
    time.set(nowMs)
    this.lastModified = reply.lastModified ?? (reply.body === undefined ? this.lastModified : null)
    this.saved = { version: 1, place, answeredAtMs: nowMs, answer }
    shelf.put(`forecast/${this.feed.id}`, this.saved)
  }

  private fail(error: unknown, startedMs: number): void {
    // No outside error's text is passed on: it could quote the address, which holds the key.
    if (error instanceof FeedError) this.problem = error.message
    else if (error instanceof z.ZodError) this.problem = 'The reply is not in the expected form.'
    else this.problem = 'The service cannot be reached. Check the internet connection.'
    if (error instanceof StatusError) {
      this.problem = this.feed.refused?.(error.status) ?? this.problem
      this.notBeforeMs = this.context.clock().monoMs + Math.min(error.retryAfterMs, MAX_RETRY_AFTER_MS)
    }
    this.dueMs = startedMs + Math.min(MINUTE_MS * 2 ** this.failures++, MAX_RETRY_MS, this.feed.everyMs)
    this.context.changed()
  }
}
