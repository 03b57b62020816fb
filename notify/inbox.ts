import { MINUTE_MS, SECOND_MS } from '../core/time.ts'
import type { Answer, Replies } from './channel.ts'
import type { Ledger } from './ledger.ts'
import type { Route } from './routes.ts'

/** After a message that asks for an answer. Repeats come sooner than this. */
const LISTEN_MS = 30 * MINUTE_MS
const RETRY_MS = 10 * SECOND_MS
/** Twice the time between any service's signs of life. */
const SILENT_MS = 100 * SECOND_MS
const REMEMBERED = 200

interface Place {
  untilMs: number
  cursor?: string
  /** The ids of the latest answers, since a service may give one again. */
  seen: string[]
}

interface Line {
  controller?: AbortController
  /** While it is open, when to give it up; otherwise, when to open it. */
  dueMs: number
}

/** Fetches the answers that people give through a service, with outbound calls only. One line serves a whole service. */
export class Inbox {
  private readonly places: Record<string, Place>
  private readonly lines = new Map<string, Line>()

  constructor(
    private readonly ledger: Ledger,
    private readonly routes: Route[],
    private readonly nowMs: () => number,
    /** `routes` are all those of the service that it came through. */
    private readonly take: (answer: Answer, routes: Route[]) => void,
  ) {
    this.places = ledger.open('inbox', {})
  }

  expect({ channelName, channel }: Route): void {
    if (!channel.replies) return
    this.placeOf(channelName).untilMs = this.nowMs() + LISTEN_MS
    this.ledger.touch(this.places)
  }

  tick(): void {
    const services = new Map(this.routes.map(({ channelName, channel }) => [channelName, channel.replies]))
    for (const [name, replies] of services) {
      if (!replies) continue
      const routes = this.routesOf(name)
      const wanted =
        this.nowMs() < (this.places[name]?.untilMs ?? -Infinity) ||
        routes.some(({ channel }) => channel.pairing)
      const line = this.lines.get(name) ?? { dueMs: -Infinity }
      this.lines.set(name, line)
      if (line.controller && (!wanted || this.nowMs() >= line.dueMs)) line.controller.abort()
      else if (!line.controller && wanted && this.nowMs() >= line.dueMs) void this.listen(name, replies, line)
    }
  }

  stop(): void {
    for (const { controller } of this.lines.values()) controller?.abort()
  }

  /** A service has gone or changed. If it is still wanted, a new line opens at once. */
  hangUp(name: string): void {
    this.lines.get(name)?.controller?.abort()
    this.lines.delete(name)
  }

  private routesOf(name: string): Route[] {
    return this.routes.filter(({ channelName }) => channelName === name)
  }

  private placeOf(name: string): Place {
    return (this.places[name] ??= { untilMs: 0, seen: [] })
  }

  private async listen(name: string, replies: Replies, line: Line): Promise<void> {
    const place = this.placeOf(name)
    const { signal } = (line.controller = new AbortController())
    line.dueMs = this.nowMs() + SILENT_MS
    let pauseMs = replies.pauseMs
    try {
      for await (const answer of replies.listen(place.cursor, signal)) {
        signal.throwIfAborted()
        line.dueMs = this.nowMs() + SILENT_MS
        if (!answer) continue
        place.cursor = answer.cursor
        if (place.seen.includes(answer.id)) continue
        place.seen = [...place.seen.slice(-REMEMBERED), answer.id]
        this.ledger.touch(this.places)
        this.take(answer, this.routesOf(name))
      }
    } catch {
      // An answer that is not heard leaves its alert repeating and going down the chain, which is the safe side.
      pauseMs = RETRY_MS
    }
    Object.assign(line, { controller: undefined, dueMs: this.nowMs() + pauseMs })
  }
}
