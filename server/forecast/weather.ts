import type { Condition } from '../../core/alerts.ts'
import type { ForecastView } from '../../core/view.ts'
import { weatherConditions } from '../../core/weather-conditions.ts'
import type { Shelf } from '../store/types.ts'
import type { Watch } from '../watch/watch.ts'
import type { Forecaster } from './forecaster.ts'
import type { ForecastSettings } from './settings.ts'

/** Joins the weather beyond a site to its watch. The services' code is loaded only where they are turned on. */
export class Weather {
  private forecaster: Forecaster | undefined
  private forecastMph: number | null | undefined

  constructor(
    private readonly watch: Watch,
    private readonly shelf: Shelf,
  ) {}

  /** Starts on these settings, in place of any before them. */
  async use(settings: ForecastSettings | undefined): Promise<void> {
    const { watch, shelf } = this
    const next =
      settings && new (await import('./forecaster.ts')).Forecaster({ settings, clock: watch.clock, shelf })
    this.forecaster?.stop()
    this.forecaster = next
  }

  tick(): void {
    this.forecaster?.tick()
    const gustMph = this.view()?.soon?.gustMph ?? null
    if (gustMph !== this.forecastMph) this.watch.structures.input({ type: 'forecast', gustMph })
    this.forecastMph = gustMph
  }

  conditions(): Condition[] {
    return weatherConditions(this.watch.site, this.view()?.warnings ?? [])
  }

  view(): ForecastView | null {
    return this.forecaster?.view() ?? null
  }

  stop(): void {
    this.forecaster?.stop()
  }
}
