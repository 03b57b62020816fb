import type { Condition } from '../../core/alerts.ts'
import { SECOND_MS } from '../../core/time.ts'
import { weatherConditions } from '../../core/weather/conditions.ts'
import type { ForecastView } from '../../core/weather/view.ts'
import type { Shelf } from '../../core/shelf.ts'
import type { Watch } from '../watch/watch.ts'
import { combine, forecastInput, type Expectation } from '../../weather/combine.ts'
import type { Forecaster } from '../../weather/forecaster.ts'
import { Strikes } from './lightning.ts'
import { lookoutsOf } from './lookouts.ts'
import { hasServices, type WeatherSettings } from '../../weather/settings.ts'

interface Shown {
  second: number
  view: ForecastView | null
  expected: Expectation | null
}

/** Joins the weather beyond a site to its watch. The services' code is loaded only where they are turned on. */
export class Weather {
  private settings: WeatherSettings | undefined
  private forecaster: Forecaster | undefined
  private readonly strikes: Strikes
  private shown: Shown | null = null
  private given: string | undefined

  constructor(
    private readonly watch: Watch,
    private readonly shelf: Shelf,
  ) {
    this.strikes = new Strikes(watch, shelf)
    watch.on('event', (event) => {
      if (event.type !== 'lightning') return
      // Once the other listeners have had it, so that the record has the strike before its hold.
      queueMicrotask(() => {
        this.strikes.hear(event)
        this.shown = null
      })
    })
  }

  /** Starts on these settings, in place of any before them. What the services have said so far stands. */
  async use(settings: WeatherSettings | undefined): Promise<void> {
    const { watch, shelf } = this
    const services = hasServices(settings) && { settings, ...(await import('../../weather/forecaster.ts')) }
    const earlier = this.forecaster
    earlier?.stop()
    const changed = (): void => void (this.shown = null)
    this.forecaster = services
      ? new services.Forecaster({ settings: services.settings, clock: watch.clock, shelf, earlier, changed })
      : undefined
    this.settings = settings
    this.strikes.settings = settings?.lightning
    changed()
  }

  tick(): void {
    this.forecaster?.tick()
    this.strikes.tick()
    const input = forecastInput(this.now().expected)
    // A structure that has just been added has yet to be told.
    const given = JSON.stringify([input, this.watch.structures.ids])
    if (given !== this.given) this.watch.structures.input(input)
    this.given = given
  }

  conditions(): Condition[] {
    const view = this.view()
    if (!view) return []
    const { site, operations } = this.watch
    // The view may be a second old, and would advise of a strike whose hold has just run out.
    return weatherConditions(
      { ...view, lightning: this.strikes.view() },
      {
        site,
        nowMs: this.nowMs(),
        inEvent: operations.event !== null,
        lightningHold: operations.holds.some(({ kind }) => kind === 'lightning'),
        deadFeed: this.forecaster?.deadFeed() ?? null,
        deafDetectors: this.strikes.isDeaf() ? this.strikes.notes() : [],
      },
    )
  }

  view(): ForecastView | null {
    return this.now().view
  }

  stop(): void {
    this.forecaster?.stop()
  }

  private nowMs(): number {
    return this.forecaster?.time.nowMs() ?? this.watch.clock().wallMs
  }

  private now(): Shown {
    const nowMs = this.nowMs()
    const second = Math.floor(nowMs / SECOND_MS)
    if (this.shown?.second === second) return this.shown
    const { settings, forecaster } = this
    const lightning = this.strikes.view()
    if (!settings && !lightning) return (this.shown = { second, view: null, expected: null })
    const lookouts = lookoutsOf(this.watch, settings?.lookouts)
    const { expected, notes, ...picture } = combine(
      forecaster?.answers() ?? [],
      nowMs,
      settings ?? {},
      lookouts.neighbours,
    )
    const view = {
      ...picture,
      lightning,
      notes: [...notes, ...(forecaster?.notes() ?? []), ...lookouts.notes, ...this.strikes.notes()],
      services: forecaster?.services() ?? [],
    }
    return (this.shown = { second, view, expected })
  }
}
