import { MINUTE_MS, type Clock } from '../core/time.ts'
import type { ForecastView } from '../core/view.ts'
import type { Shelf } from '../core/shelf.ts'
import { airportFeeds } from './airport.ts'
import { canadaFeeds } from './canada.ts'
import type { Answer } from './feed.ts'
import { meteoAlarmFeeds } from './meteoalarm.ts'
import { neighbourFeeds } from './neighbours.ts'
import { nwsFeeds } from './nws.ts'
import { openMeteoFeeds } from './open-meteo.ts'
import { Poller, type PollerContext } from './poller.ts'
import { ServiceTime } from './service-time.ts'
import type { ForecastSettings } from './settings.ts'

const SERVICES: (typeof openMeteoFeeds)[] = [
  nwsFeeds,
  meteoAlarmFeeds,
  canadaFeeds,
  airportFeeds,
  neighbourFeeds,
  openMeteoFeeds,
]
const DEAD_AFTER_MS = 10 * MINUTE_MS
/** The dead feed's name is kept, or a restart would be announced as its return. */
const DEAD_KEY = 'forecast/dead'

interface ForecasterOptions {
  settings: ForecastSettings
  clock: Clock
  shelf: Shelf
  env?: NodeJS.ProcessEnv
  /** The one that ran until the settings changed. */
  earlier?: Forecaster
  /** Told of each answer and each failure. */
  changed(): void
}

/** Polls the weather services that a site has turned on. */
export class Forecaster {
  private readonly clock: Clock
  readonly time: ServiceTime
  private readonly changed: () => void
  private readonly pollers: Poller[]
  private readonly shelf: Shelf
  private keptDead: string | null
  private wallOffsetMs: number | null = null
  private stopped = false

  constructor({ settings, clock, shelf, env = process.env, earlier, changed }: ForecasterOptions) {
    this.clock = clock
    this.changed = changed
    this.shelf = shelf
    this.keptDead = shelf.get<string | null>(DEAD_KEY) ?? null
    this.time = earlier?.time ?? new ServiceTime(clock, shelf)
    const context: PollerContext = {
      clock,
      shelf,
      time: this.time,
      contact: settings.contact,
      place: settings,
      changed,
    }
    this.pollers = SERVICES.flatMap((feeds) => feeds(settings, env)).map((feed) => new Poller(feed, context))
    for (const poller of this.pollers)
      poller.heardMs =
        earlier?.pollers.find(({ feed }) => feed.id === poller.feed.id)?.heardMs ??
        poller.heardMs - (poller.feed.name === this.keptDead ? DEAD_AFTER_MS : 0)
  }

  /** Starts whatever is due, and never waits for it. */
  tick(): void {
    if (this.stopped) return
    const { monoMs, wallMs } = this.clock()
    // A laptop that has slept looks just like a clock that has stepped, and only a service can say which it was.
    if (Math.abs(wallMs - monoMs - (this.wallOffsetMs ?? wallMs - monoMs)) > MINUTE_MS) {
      for (const poller of this.pollers)
        poller.recheck('Not checked since the computer slept or its clock changed.')
      this.changed()
    }
    this.wallOffsetMs = wallMs - monoMs
    this.time.saveLead()
    for (const poller of this.pollers) poller.tick(monoMs)
    const dead = this.deadFeed()
    if (dead !== this.keptDead) this.shelf.put(DEAD_KEY, (this.keptDead = dead))
  }

  answers(): Answer[] {
    return this.pollers.flatMap((poller) => poller.answer ?? [])
  }

  services(): ForecastView['services'] {
    return this.pollers.map((poller) => poller.status(this.time.nowMs()))
  }

  /** The name of a source of warnings that has had nothing current to say for too long. */
  deadFeed(): string | null {
    const { monoMs } = this.clock()
    const dead = this.pollers.find(({ feed, heardMs }) => feed.warns && monoMs - heardMs >= DEAD_AFTER_MS)
    return dead?.feed.name ?? null
  }

  /** A source that has failed from the start, as for a place that it does not cover, is told of at once. */
  notes(): string[] {
    const failed = this.pollers.some(
      (poller) => poller.feed.warns && !poller.answer && poller.status(this.time.nowMs()).problem,
    )
    return failed || this.deadFeed() ? ['Official warnings are not arriving.'] : []
  }

  stop(): void {
    this.stopped = true
    for (const poller of this.pollers) poller.stop()
  }
}
