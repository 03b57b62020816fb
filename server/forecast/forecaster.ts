import { MINUTE_MS, SECOND_MS, type Clock } from '../../core/time.ts'
import type { ForecastView } from '../../core/view.ts'
import { packageVersion } from '../files/package-root.ts'
import type { Shelf } from '../store/types.ts'
import { airportFeeds } from './airport.ts'
import { combine } from './combine.ts'
import { nwsFeeds } from './nws.ts'
import { openMeteoFeeds } from './open-meteo.ts'
import { Poller, type PollerContext } from './poller.ts'
import { ServiceTime } from './service-time.ts'
import type { ForecastSettings } from './settings.ts'

const SERVICES: (typeof openMeteoFeeds)[] = [nwsFeeds, airportFeeds, openMeteoFeeds]

interface ForecasterOptions {
  settings: ForecastSettings
  clock: Clock
  shelf: Shelf
  env?: NodeJS.ProcessEnv
}

/** Polls the weather services that a site has turned on, and says what they add up to. */
export class Forecaster {
  private readonly clock: Clock
  private readonly time: ServiceTime
  private readonly pollers: Poller[]
  private wallOffsetMs: number | null = null
  private shown: { second: number; view: ForecastView } | null = null
  private stopped = false

  constructor({ settings, clock, shelf, env = process.env }: ForecasterOptions) {
    this.clock = clock
    this.time = new ServiceTime(clock)
    const context: PollerContext = {
      clock,
      shelf,
      time: this.time,
      userAgent: `hwap/${packageVersion()} (${settings.contact})`,
      place: [settings.latitude, settings.longitude, settings.airport].join(),
      changed: () => void (this.shown = null),
    }
    this.pollers = SERVICES.flatMap((feeds) => feeds(settings, env)).map((feed) => new Poller(feed, context))
  }

  /** Starts whatever is due, and never waits for it. */
  tick(): void {
    if (this.stopped) return
    const { monoMs, wallMs } = this.clock()
    // A laptop that has slept looks just like a clock that has stepped, and only a service can say which it was.
    if (Math.abs(wallMs - monoMs - (this.wallOffsetMs ?? wallMs - monoMs)) > MINUTE_MS) {
      for (const poller of this.pollers)
        poller.recheck('Not checked since the computer slept or its clock changed.')
      this.shown = null
    }
    this.wallOffsetMs = wallMs - monoMs
    for (const poller of this.pollers) poller.tick(monoMs)
  }

  view(): ForecastView {
    const nowMs = this.time.nowMs()
    const second = Math.floor(nowMs / SECOND_MS)
    if (this.shown?.second !== second) {
      const answers = this.pollers.flatMap((poller) => poller.answer ?? [])
      const services = this.pollers.map((poller) => poller.status(nowMs))
      this.shown = { second, view: { ...combine(answers, nowMs), services } }
    }
    return this.shown.view
  }

  stop(): void {
    this.stopped = true
    for (const poller of this.pollers) poller.stop()
  }
}
