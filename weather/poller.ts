import { z } from 'zod'
import { HOUR_MS, MINUTE_MS, SECOND_MS, type Clock } from '../core/time.ts'
import type { ForecastView } from '../core/view.ts'
import { offsetOf, type Place } from '../core/weather/geometry.ts'
import type { Shelf } from '../core/shelf.ts'
import { answerSchema, FeedError, type Answer, type Feed } from './feed.ts'
import { problemOf, requestJson, StatusError } from './request.ts'
import type { ServiceTime } from './service-time.ts'

const TIMEOUT_MS = 20 * SECOND_MS
const LIST_TIMEOUT_MS = MINUTE_MS
/** A corrected position is still the same site, and keeps its warnings. */
const SAME_PLACE_KM = 5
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
  contact: string
  /** An answer that was saved for another place is not used. */
  place: Place
  changed(): void
}

/** Keeps one feed's last good answer, and asks for the next when it is due. */
export class Poller {
  /** On the monotonic clock: since when it has had no current answer. */
  heardMs: number
  private saved: z.infer<typeof savedSchema> | undefined
  private problem: string | null = null
  private lastModified: string | null = null
  private failures = 0
  private dueMs = -Infinity
  /** The service's own request to wait, which nothing brings forward. */
  private notBeforeMs = -Infinity
  private flight: { startedMs: number; controller: AbortController } | null = null

  constructor(
    readonly feed: Feed,
    private readonly context: PollerContext,
  ) {
    this.heardMs = context.clock().monoMs
    const saved = savedSchema.safeParse(context.shelf.get(`forecast/${feed.id}`)).data
    if (!saved || !this.holdsHere(saved.place)) return
    this.saved = saved
    // A computer with no clock battery can boot into the past.
    context.time.set(Math.max(context.time.nowMs(), saved.answeredAtMs))
    this.recheck('Not checked since the restart.')
  }

  private holdsHere(savedPlace: string): boolean {
    const [latitude, longitude, ...scope] = savedPlace.split(',')
    const movedKm = Math.hypot(...offsetOf(this.context.place, Number(latitude), Number(longitude)))
    return movedKm < SAME_PLACE_KM && (this.feed.scope ?? scope.join()) === scope.join()
  }

  get answer(): Answer | undefined {
    return this.saved?.answer
  }

  status(nowMs: number): ForecastView['services'][number] {
    const { saved } = this
    const { name, credit, link, terms } = this.feed
    const stale = nowMs >= (saved?.answer.staleAtMs ?? Infinity) ? 'Its latest issue is out of date.' : null
    return {
      name,
      credit,
      link,
      terms,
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
    const timeoutMs = this.feed.keep ? LIST_TIMEOUT_MS : TIMEOUT_MS
    if (this.flight && monoMs - this.flight.startedMs >= timeoutMs) {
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
    const { time, shelf, contact, place, clock } = this.context
    const { conditional, keep, scope } = this.feed
    const url = await this.feed.url(async (link) => {
      this.lastModified = null
      return (await requestJson(link, { contact, signal })).body
    })
    const ifModifiedSince = conditional ? this.lastModified : null
    const reply = await requestJson(url, { contact, signal, ifModifiedSince, keep })
    signal.throwIfAborted()

    const nowMs = time.corrected(reply.serviceMs)
    const ageMs = reply.cachedMs + Math.max(0, nowMs - reply.serviceMs || 0)
    const answer =
      reply.body === undefined ? this.answer : this.feed.read(reply.body, nowMs, this.answer, ageMs)
    if (!answer) throw new StatusError(304, 0)
    // Only now, so that the clock of a router's sign-in page is never believed.
    time.set(nowMs, reply.serviceMs)
    this.lastModified = reply.lastModified ?? (reply.body === undefined ? this.lastModified : null)
    if (nowMs < (answer.staleAtMs ?? Infinity)) this.heardMs = clock().monoMs
    this.saved = {
      version: 1,
      place: [place.latitude, place.longitude, scope].join(),
      answeredAtMs: nowMs,
      answer,
    }
    shelf.put(`forecast/${this.feed.id}`, this.saved)
  }

  private fail(error: unknown, startedMs: number): void {
    this.problem = problemOf(error)
    if (error instanceof StatusError) {
      this.problem = this.feed.refused?.(error.status) ?? this.problem
      this.notBeforeMs = this.context.clock().monoMs + Math.min(error.retryAfterMs, MAX_RETRY_AFTER_MS)
    }
    this.dueMs = startedMs + Math.min(MINUTE_MS * 2 ** this.failures++, MAX_RETRY_MS, this.feed.everyMs)
    this.context.changed()
  }
}
