import type { RecordedEvent } from '../../core/events.ts'
import { NO_WIND_SPEED } from '../../core/messages.ts'
import { MINUTE_MS, wallTimeOf } from '../../core/time.ts'
import type { Lightning } from '../../core/weather/view.ts'
import { distanceText } from '../../core/weather/words.ts'
import type { Shelf } from '../../core/shelf.ts'
import type { Watch } from '../watch/watch.ts'
import type { WeatherSettings } from '../../weather/settings.ts'

const KEY = 'lightning'
const RECENT_MS = 30 * MINUTE_MS
const MAX_KEPT = 1000
/** Kept, or a restart would be announced as a detector's return. */
const DEAF_KEY = 'lightning/deaf'
/** Time enough for a detector to connect again. */
const DEAF_AFTER_MS = 2 * MINUTE_MS

/** Timed by its arrival, since a station's clock may be wrong. `name` tells a repeat from a new strike. */
interface Strike {
  name: string
  monoMs: number
  distanceKm: number
}

/** Keeps the strikes that the site's sensors report, and calls the hold for those that are near enough. */
export class Strikes {
  settings: WeatherSettings['lightning']
  private strikes: Strike[] | undefined
  /** On the monotonic clock: since when a detector has been in trouble. */
  private troubledMs: number | null = null
  private deaf: boolean | undefined

  constructor(
    private readonly watch: Watch,
    private readonly shelf: Shelf,
  ) {}

  private recent(): Strike[] {
    const { monoMs } = this.watch.clock()
    this.strikes ??= this.shelf.get<Strike[]>(KEY) ?? []
    return (this.strikes = this.strikes.filter((strike) => monoMs - strike.monoMs < RECENT_MS))
  }

  hear({ sensorId, distanceKm, struckAtMs }: RecordedEvent & { type: 'lightning' }): void {
    const { site, clock } = this.watch
    const name = `${sensorId} ${struckAtMs} ${distanceKm}`
    if (this.recent().some((strike) => strike.name === name)) return
    this.strikes = [...this.recent(), { name, monoMs: clock().monoMs, distanceKm }].slice(-MAX_KEPT)
    this.shelf.put(KEY, this.strikes)
    const holdKm = this.settings?.hold
    if (holdKm === undefined || distanceKm > holdKm) return
    const by = `sensor ${this.nameOf(sensorId)}`
    const reason = `a strike within ${distanceText(holdKm, site.units)}`
    this.watch.operate({ type: 'hold', kind: 'lightning', reason, by })
  }

  /** A detector has no wind to fall silent, so nothing else would show its trouble. */
  notes(): string[] {
    return (this.settings?.detectors ?? []).flatMap((id) => {
      const { problems, spoken } = this.watch.structures
      const problem = problems.get(id) ?? (!spoken.has(id) && 'It has not been heard from.')
      // A station with no anemometer says this for as long as it is heard.
      return problem && problem !== NO_WIND_SPEED ? `Lightning detector “${this.nameOf(id)}”: ${problem}` : []
    })
  }

  tick(): void {
    const { monoMs } = this.watch.clock()
    const was = this.isDeaf()
    this.troubledMs = this.notes().length > 0 ? (this.troubledMs ?? monoMs) : null
    this.deaf = this.troubledMs !== null && (was || monoMs - this.troubledMs >= DEAF_AFTER_MS)
    if (this.deaf !== was) this.shelf.put(DEAF_KEY, this.deaf)
  }

  /** Whether a detector's trouble has lasted long enough to tell people of. */
  isDeaf(): boolean {
    return (this.deaf ??= this.shelf.get<boolean>(DEAF_KEY) ?? false)
  }

  private nameOf(sensorId: string): string {
    return this.watch.site.sensors.find(({ id }) => id === sensorId)?.name ?? sensorId
  }

  view(): Lightning | null {
    const { advise: adviseKm = null, hold: holdKm = null } = this.settings ?? {}
    const strikes = this.recent()
    if (strikes.length === 0 && (adviseKm ?? holdKm) === null) return null
    const time = this.watch.clock()
    const shown = (strike: Strike | undefined): Lightning['nearest'] =>
      strike ? { distanceKm: strike.distanceKm, atMs: wallTimeOf(strike.monoMs, time) } : null
    const nearestKm = Math.min(...strikes.map(({ distanceKm }) => distanceKm))
    const nearest = strikes.findLast(({ distanceKm }) => distanceKm === nearestKm)
    return {
      adviseKm,
      holdKm,
      strikes: strikes.length,
      nearest: shown(nearest),
      latest: shown(strikes.at(-1)),
    }
  }
}
